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

void ccd_option_allow_standard_input(char **path)
{
    if (g_strcmp0(*path, "-") == 0) {
        g_free(*path);
        *path = g_strdup(CCD_STANDARD_INPUT);
    }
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

static GOptionContext *new_context(const GOptionEntry *const *lists, gsize count)
{
    GOptionContext *context = g_option_context_new(NULL);

    /* GLib's --help would exit without checking that its text was written. */
    g_option_context_set_help_enabled(context, FALSE);
    for (gsize i = 0; i < count; i++) {
        if (lists[i])
            g_option_context_add_main_entries(context, lists[i], GETTEXT_PACKAGE);
    }
    return context;
}

gboolean ccd_call_parse(CcdCall *call, const GOptionEntry *shared, const GOptionEntry *own,
                        GError **error)
{
    const CcdCommand *command = call->command;
    g_auto(GStrv) remaining = NULL;
    const GOptionEntry json[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &call->json, N_("Print JSON, for scripts"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry common[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &call->finished, N_("Show this help"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &remaining, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry *lists[] = {shared, own, command->has_json ? json : NULL, common};
    g_autoptr(GOptionContext) context = new_context(lists, G_N_ELEMENTS(lists));
    g_autoptr(GError) problem = NULL;

    if (!g_option_context_parse_strv(context, &call->arguments, &problem))
        return ccd_call_fail(call, error, "%s", problem->message);
    if (call->finished) {
        append_help(call, context);
        return FALSE;
    }

    g_strfreev(call->arguments);
    call->arguments = remaining ? g_steal_pointer(&remaining) : g_new0(char *, 1);
    if (g_strv_length(call->arguments) > command->max_arguments) {
        g_autofree char *extra = ccd_text_excerpt(call->arguments[command->max_arguments]);

        return ccd_call_fail(call, error, _("The argument “%s” is one too many."), extra);
    }
    for (GStrv argument = call->arguments; *argument; argument++)
        ccd_option_allow_standard_input(argument);
    return TRUE;
}
