/* One command of `ccd-timing`. Each has its own file, and a line in meson.build. */
#pragma once

#include "base/diagnostics.h"
#include "base/error.h"

/* What the argument "-" becomes. */
#define CCD_STANDARD_INPUT "/dev/stdin"

typedef struct CcdCommand CcdCommand;

/* One run of a command. main() prints what it leaves here, and checks that the write succeeded. */
typedef struct {
    const CcdCommand *command;
    GStrv arguments;          /* From its name on; once parsed, only what is not an option */
    gboolean json;            /* Whether --json was given */
    gboolean finished;        /* --help was given, and there is no more to do */
    gboolean fault;           /* The command worked and found a fault, so the exit status is 1 */
    GString *out;             /* For standard output */
    CcdDiagnostics *messages; /* For standard error */
} CcdCall;

struct CcdCommand {
    const char *name;
    const char *synopsis; /* What follows the name */
    const char *summary;  /* One line, marked with N_() */
    const char *details;  /* Likewise, but of any length; may be NULL */
    const char *examples; /* Whole command lines, each ending in a newline */
    gboolean has_json;
    guint max_arguments;
    gboolean (*run)(CcdCall *call, GError **error);
};

/* Each is defined in the file of its name. */
extern const CcdCommand ccd_command_devices;
extern const CcdCommand ccd_command_describe;
extern const CcdCommand ccd_command_report;
extern const CcdCommand ccd_command_config;
extern const CcdCommand ccd_command_export;
extern const CcdCommand ccd_command_check;
extern const CcdCommand ccd_command_solve;
extern const CcdCommand ccd_command_encode;
extern const CcdCommand ccd_command_decode;
extern const CcdCommand ccd_command_inspect;
extern const CcdCommand ccd_command_compare;
extern const CcdCommand ccd_command_simulate;

/* Reads the options in either list (each may be NULL), --help and --json. FALSE means that the
 * command should return FALSE at once: with an error, or with none after --help. */
gboolean ccd_call_parse(CcdCall *call, const GOptionEntry *shared, const GOptionEntry *own,
                        GError **error);

/* Turns "-" into CCD_STANDARD_INPUT. `*path` may be NULL. */
void ccd_option_allow_standard_input(char **path);

/* Sets an error that also says where the command's help is. Returns FALSE. */
gboolean ccd_call_fail(const CcdCall *call, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Puts the option and its value before an error that something else has set. Returns FALSE. */
gboolean ccd_option_blame(const char *option, const char *value, GError **error);
