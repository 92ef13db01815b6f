#include "config.h"

#include "base/output_file.h"
#include "base/startup.h"
#include "cli/command.h"
#include "cli/table.h"

#include <glib/gi18n-lib.h>

typedef enum {
    STATUS_OK,
    STATUS_FAULT,
    STATUS_BAD_INPUT,
} Status;

/* In the order of the help text. */
static const CcdCommand *const commands[] = {
    &ccd_command_devices, &ccd_command_describe, &ccd_command_report,  &ccd_command_config,
    &ccd_command_export,  &ccd_command_check,    &ccd_command_solve,   &ccd_command_encode,
    &ccd_command_decode,  &ccd_command_inspect,  &ccd_command_compare, &ccd_command_simulate,
};

static void append_help(GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);

    g_string_append_printf(out, "%s\n  ccd-timing %s\n  ccd-timing --version\n\n%s\n", _("Usage:"),
                           _("COMMAND [OPTION…]"),
                           _("Works out the waveforms and figures of CCD timing generators."));
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        ccd_table_add(table, commands[i]->name, _(commands[i]->summary));
    ccd_table_append(table, _("Commands:"), out);
    g_string_append_printf(
        out, "\n%s\n",
        _("“ccd-timing COMMAND --help” gives a command’s options and examples.\n"
          "The exit status is 1 for a fault found, and 2 for bad input or a failed write."));
}

static const CcdCommand *find_command(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(commands) + 1] = {NULL};
    guint place = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        names[i] = commands[i]->name;
    return ccd_name_parse(names, name, _("there is no command “%s”"), &place, error)
               ? commands[place]
               : NULL;
}

static gboolean dispatch(CcdCall *call, const char *const *words, GError **error)
{
    static const char *const help_words[] = {"--help", "-h", "help", NULL};

    if (!words[0]) {
        g_autoptr(GString) help = g_string_new(NULL);

        append_help(help);
        return ccd_fail(error, CCD_ERROR_SYNTAX, "%s\n\n%s", _("A command is needed."),
                        g_strchomp(help->str));
    }
    if (g_str_equal(words[0], "--version")) {
        g_string_append(call->out, "ccd-timing " CCD_VERSION "\n");
        return TRUE;
    }

    gboolean wants_help = g_strv_contains(help_words, words[0]);

    if (wants_help && !words[1]) {
        append_help(call->out);
        return TRUE;
    }

    const char *asking_for_help[] = {words[1], "--help", NULL};

    call->arguments = g_strdupv((char **)(wants_help ? asking_for_help : words));
    call->command = find_command(call->arguments[0], error);
    return call->command && (call->command->run(call, error) || (call->finished && !*error));
}

/* JSON is UTF-8 in every locale; text for people is in the terminal's character set. */
static gboolean write_result(const CcdCall *call, GError **error)
{
    const char *charset = NULL;
    g_autofree char *converted = call->json ? ccd_json_to_text(call->json) : NULL;

    if (!call->json && call->out->len == 0)
        return TRUE;
    if (!call->json && !g_get_charset(&charset))
        converted =
            g_convert_with_fallback(call->out->str, -1, charset, "UTF-8", "?", NULL, NULL, NULL);

    const char *text = converted ? converted : call->out->str;

    return ccd_output_file_save("-", text, strlen(text), error);
}

static void print_message(const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);

    g_printerr("ccd-timing: %s\n", valid);
}

int main(int argc, char **argv)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(CcdDiagnostics) messages = ccd_diagnostics_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    CcdCall call = {.values = values, .out = out, .messages = messages};

    ccd_startup();
    g_set_prgname("ccd-timing");

    gboolean ok = dispatch(&call, (const char *const *)argv + MIN(argc, 1), &error) &&
                  write_result(&call, &error);

    g_strfreev(call.arguments);
    json_object_put(call.json);
    for (guint i = 0; i < ccd_diagnostics_length(messages); i++)
        print_message(ccd_diagnostics_get(messages, i)->message);
    if (!ok) {
        print_message(error->message);
        return STATUS_BAD_INPUT;
    }
    return call.fault ? STATUS_FAULT : STATUS_OK;
}
