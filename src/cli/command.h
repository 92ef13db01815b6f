/* One command of `ccd-timing`. Each has its own file, and a line in meson.build. */
#pragma once

#include "base/json_build.h"
#include "compare/capture_results.h"

/* What the argument "-" becomes. */
#define CCD_STANDARD_INPUT "/dev/stdin"

typedef struct CcdCommand CcdCommand;

/* SETUP, which most commands take: [FILE] [--device ID] [--set …] [--param …] [--params FILE]. */
typedef struct {
    const char *file;
    const char *device;
    GStrv settings;
    GStrv parameters;
    const char *parameter_file;
    const char *pins; /* For the commands that list CCD_PINS_ENTRY */
} CcdSetupOptions;

/* The options of every command that reads a capture: --capture, --map and the reader's own. */
typedef struct {
    const char *file; /* NULL without --capture */
    GStrv maps;
    const char *separator;
    const char *decimal;
    const char *time_unit;
    const char *sample_rate;
    GStrv thresholds;
    gboolean split_vectors;
    const char *times[CCD_CAPTURE_TIME_COUNT]; /* For the command's own options to fill */
} CcdCaptureArguments;

/* One run of a command. main() prints what it leaves here, and checks that the write succeeded. */
typedef struct {
    const CcdCommand *command;
    GStrv arguments;   /* From its name on; once parsed, only what is not an option */
    GPtrArray *values; /* Owns the text of every option, so that no command frees any */
    CcdSetupOptions setup;
    CcdCaptureArguments capture;
    gboolean finished;        /* --help was given, and there is no more to do */
    gboolean fault;           /* The command worked and found a fault, so the exit status is 1 */
    json_object *json;        /* With --json, the result for the command to fill; otherwise NULL */
    GString *out;             /* Or else for standard output */
    CcdDiagnostics *messages; /* For standard error */
} CcdCall;

/* The options that commands share. */
typedef enum {
    CCD_TAKES_SETUP = 1 << 0,
    CCD_TAKES_CAPTURE = 1 << 1, /* --capture, with the reader's options */
    CCD_TAKES_READER = 1 << 2,  /* Those alone */
    CCD_TAKES_JSON = 1 << 3,
} CcdSharedOptions;

/* For a command's own list, where it has its place in the help. */
#define CCD_PINS_ENTRY(call)                                                                       \
    {                                                                                              \
        "pins", 0, 0, G_OPTION_ARG_STRING, &(call)->setup.pins,                                    \
            N_("The sensor’s pins (default), or the inputs of its inverting drivers"),             \
            "sensor|driver"                                                                        \
    }
#define CCD_CAPTURE_FROM_ENTRY(call)                                                               \
    {                                                                                              \
        "from", 0, 0, G_OPTION_ARG_STRING, &(call)->capture.times[CCD_CAPTURE_FROM],               \
            N_("Leave out the capture up to here, counted from its start"), N_("POS")              \
    }

struct CcdCommand {
    const char *name;
    const char *synopsis; /* What follows the name */
    const char *summary;  /* One line, marked with N_() */
    const char *details;  /* Likewise, but of any length; may be NULL */
    const char *examples; /* Whole command lines, each ending in a newline */
    CcdSharedOptions takes;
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

/* Reads the command's `own` options (may be NULL), the shared ones and --help. FALSE means that the
 * command should return FALSE at once: with an error, or with none after --help. */
gboolean ccd_call_parse(CcdCall *call, const GOptionEntry *own, GError **error);

/* Sets an error that also says where the command's help is. Returns FALSE. */
gboolean ccd_call_fail(const CcdCall *call, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Puts the option and its value before an error that something else has set. Returns FALSE. */
gboolean ccd_option_blame(const char *option, const char *value, GError **error);

/* Refuses the value of an option, for this reason. Returns FALSE. */
gboolean ccd_option_refuse(const char *option, const char *value, GError **error,
                           const char *format, ...) G_GNUC_PRINTF(4, 5);

/* setup_options.c. Each of these overrides those before it: FILE, --params, --param and --set.
 * `chart`, if not NULL, is the ID of a datasheet chart, which then replaces all of FILE but its
 * parameters. */
CcdSetup *ccd_call_setup(const CcdCall *call, const char *chart, GError **error);

/* Loads the setup and works it out, for the position `at` (NULL for time 0). */
CcdModel *ccd_call_model(const CcdCall *call, const char *chart, const char *at, GError **error);

static inline gboolean ccd_call_wants_driver(const CcdCall *call)
{
    return call->setup.pins && g_ascii_strcasecmp(call->setup.pins, "driver") == 0;
}

/* Refuses an output that is one of the files read, by whatever name. FILE itself is allowed with
 * `may_be_file`. The second is for one input. Any path may be NULL. */
gboolean ccd_call_check_output(const CcdCall *call, const CcdDevice *device, const char *output,
                               gboolean may_be_file, GError **error);
gboolean ccd_check_not_input(const char *input, const char *output, GError **error);

/* Resolves the value of an option such as --to. Leaves `time` alone when `text` is NULL. */
gboolean ccd_option_position(const char *option, const char *text, const CcdTimeline *timeline,
                             CcdTicks *time, GError **error);

/* capture_options.c. Reads the file, with progress on a terminal. */
CcdCapture *ccd_call_read_capture(const CcdCall *call, GError **error);

/* Results with the maps and times that were given, and no capture yet. NULL, with `error` as it is,
 * for a NULL model. */
CcdCaptureResults *ccd_call_request(const CcdCall *call, CcdModel *model, GError **error);

/* Reads the file and runs the steps. Warnings go to the call's messages. Fails if any step but the
 * decoding does. */
gboolean ccd_call_run_capture(CcdCall *call, CcdCaptureResults *results, CcdCaptureSteps steps,
                              GError **error);

/* job.c. Progress for a long job: shown on a terminal, and cancelled by Ctrl+C or a request to
 * stop, so that the job can clear away its partial file. One job runs at a time. */
typedef struct CcdJob CcdJob;

CcdJob *ccd_job_begin(void);
const CcdProgress *ccd_job_progress(const CcdJob *job);

/* If a signal cancelled the job, the program now ends by that signal, as shells expect. */
void ccd_job_end(CcdJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdJob, ccd_job_end)
