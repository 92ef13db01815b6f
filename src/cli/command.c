#include "cli/command.h"

#include <glib/gi18n-lib.h>

gboolean ccd_call_fail(const CcdCall *call, GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *advice =
        g_strdup_printf(_("See “ccd-timing %s --help”."), call->command->name);

    return ccd_fail(error, CCD_ERROR_SYNTAX, "%s\n%s", problem, advice);
}

gboolean ccd_option_blame(const char *option, const char *value, GError **error)
{
    g_autofree char *excerpt = ccd_text_excerpt(value);

    g_prefix_error(error, "%s %s: ", option, excerpt);
    return FALSE;
}

gboolean ccd_option_refuse(const char *option, const char *value, GError **error,
                           const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(CCD_ERROR, CCD_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return ccd_option_blame(option, value, error);
}

static void append_help(CcdCall *call, GOptionContext *context)
{
    const CcdCommand *command = call->command;
    g_autofree char *options = g_option_context_get_help(context, TRUE, NULL);
    /* GLib's own usage line comes first, and has no place for a command's name. */
    const char *after_usage = strstr(options, "\n\n");

    g_string_append_printf(call->out, "%s\n  ccd-timing %s %s\n\n%s\n", _("Usage:"), command->name,
                           _(command->synopsis), _(command->summary));
    if (command->details)
        g_string_append_printf(call->out, "\n%s\n", _(command->details));
    g_string_append_printf(call->out, "%s%s\n%s", after_usage ? after_usage + 1 : options,
                           _("Examples:"), command->examples);
}

static void keep_values(CcdCall *call, const GOptionEntry *entry)
{
    if (entry->arg == G_OPTION_ARG_NONE)
        return;

    gpointer value = *(gpointer *)entry->arg_data;
    g_ptr_array_add(call->values, value);
    if (entry->arg == G_OPTION_ARG_STRING_ARRAY || entry->arg == G_OPTION_ARG_FILENAME_ARRAY) {
        for (GStrv text = value; text != NULL && *text != NULL; text++)
            g_ptr_array_add(call->values, *text);
    }
}

static gboolean parse_lists(CcdCall *call, const GOptionEntry *const *lists, gsize count,
                            GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) problem = NULL;

    /* GLib's --help would exit without checking that its text was written. */
    g_option_context_set_help_enabled(context, FALSE);
    for (gsize i = 0; i < count; i++) {
        if (lists[i])
            g_option_context_add_main_entries(context, lists[i], GETTEXT_PACKAGE);
    }
    if (!g_option_context_parse_strv(context, &call->arguments, &problem))
        return ccd_call_fail(call, error, "%s", problem->message);
    for (gsize i = 0; i < count; i++) {
        for (const GOptionEntry *entry = lists[i]; entry && entry->long_name; entry++)
            keep_values(call, entry);
    }
    if (call->finished)
        append_help(call, context);
    return !call->finished;
}

static gboolean take_arguments(CcdCall *call, GStrv given, GError **error)
{
    g_strfreev(call->arguments);
    call->arguments = g_new0(char *, given ? g_strv_length(given) + 1 : 1);
    for (guint i = 0; given && given[i]; i++) {
        g_autofree char *excerpt = ccd_text_excerpt(given[i]);

        if (i == call->command->max_arguments)
            return ccd_call_fail(call, error, _("The argument “%s” is one too many."), excerpt);
        call->arguments[i] = g_strdup(g_str_equal(given[i], "-") ? CCD_STANDARD_INPUT : given[i]);
    }
    return TRUE;
}

static gboolean check_setup(CcdCall *call, GError **error)
{
    call->setup.file = call->arguments[0];
    if (call->setup.pins && !ccd_call_wants_driver(call) &&
        g_ascii_strcasecmp(call->setup.pins, "sensor") != 0)
        return ccd_call_fail(call, error, _("--pins must be sensor or driver."));
    return call->setup.file || call->setup.device ||
           ccd_call_fail(call, error, _("Name a settings file, or a part with --device."));
}

/* Without --capture, an option that only a capture needs is a mistake. */
static gboolean check_no_capture(const CcdCall *call, const GOptionEntry *reader, GError **error)
{
    const char *const *const times = call->capture.times;

    for (; reader->long_name; reader++) {
        if (reader->arg == G_OPTION_ARG_NONE ? *(gboolean *)reader->arg_data
                                             : *(gpointer *)reader->arg_data != NULL) {
            g_autofree char *name = g_strconcat("--", reader->long_name, NULL);
            return ccd_call_fail(call, error, _("%s needs --capture."), name);
        }
    }
    return !(times[CCD_CAPTURE_START] || times[CCD_CAPTURE_FROM]) ||
           ccd_call_fail(call, error, _("%s needs --capture."),
                         times[CCD_CAPTURE_START] ? "--start" : "--from");
}

gboolean ccd_call_parse(CcdCall *call, const GOptionEntry *own, GError **error)
{
    const CcdSharedOptions takes = call->command->takes;
    gboolean wants_json = FALSE;
    GStrv remaining = NULL;
    const GOptionEntry setup[] = {
        {"device", 'd', 0, G_OPTION_ARG_FILENAME, &call->setup.device,
         N_("The part, if no FILE names it"), N_("ID")},
        {"set", 's', 0, G_OPTION_ARG_STRING_ARRAY, &call->setup.settings,
         N_("Set a register field or an input pin"), N_("NAME=VALUE")},
        {"param", 'p', 0, G_OPTION_ARG_STRING_ARRAY, &call->setup.parameters, N_("Set a parameter"),
         N_("NAME=VALUE")},
        {"params", 0, 0, G_OPTION_ARG_FILENAME, &call->setup.parameter_file,
         N_("Take the parameters of another settings file"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry capture[] = {
        {"capture", 'c', 0, G_OPTION_ARG_FILENAME, &call->capture.file,
         N_("A VCD, CSV, sigrok or FST file; text may be in gzip"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry reader[] = {
        {"map", 'm', 0, G_OPTION_ARG_FILENAME_ARRAY, &call->capture.maps,
         N_("The channel that shows a pin; !CHANNEL inverts"), N_("PIN=CHANNEL")},
        {"threshold", 0, 0, G_OPTION_ARG_STRING_ARRAY, &call->capture.thresholds,
         N_("Volts between levels: 1.4, -4:7 or CH2=1.4"), N_("VOLTS")},
        {"separator", 0, 0, G_OPTION_ARG_STRING, &call->capture.separator,
         N_("The mark between a table's cells"), N_("MARK")},
        {"decimal", 0, 0, G_OPTION_ARG_STRING, &call->capture.decimal,
         N_("The decimal sign: point or comma"), N_("SIGN")},
        {"time-unit", 0, 0, G_OPTION_ARG_STRING, &call->capture.time_unit,
         N_("The unit of times that are bare numbers"), N_("UNIT")},
        {"sample-rate", 0, 0, G_OPTION_ARG_STRING, &call->capture.sample_rate,
         N_("The rate of samples that have no times"), N_("RATE")},
        {"split-vectors", 0, 0, G_OPTION_ARG_NONE, &call->capture.split_vectors,
         N_("Make a channel of each bit of a vector"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry json[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &wants_json, N_("Print JSON, for scripts"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry common[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &call->finished, N_("Show this help"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &remaining, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry *const lists[] = {takes & CCD_TAKES_SETUP ? setup : NULL,
                                         own,
                                         takes & CCD_TAKES_CAPTURE ? capture : NULL,
                                         takes & (CCD_TAKES_CAPTURE | CCD_TAKES_READER) ? reader
                                                                                        : NULL,
                                         takes & CCD_TAKES_JSON ? json : NULL,
                                         common};

    if (!parse_lists(call, lists, G_N_ELEMENTS(lists), error) ||
        !take_arguments(call, remaining, error))
        return FALSE;
    call->json = wants_json ? json_object_new_object() : NULL;
    return (!(takes & CCD_TAKES_SETUP) || check_setup(call, error)) &&
           (!(takes & CCD_TAKES_CAPTURE) || call->capture.file ||
            check_no_capture(call, reader, error));
}
