/* SETUP, which most commands take: [FILE] [--device ID] [--set …] [--param …] [--params FILE]. */
#pragma once

#include "analysis/model.h"
#include "cli/command.h"

/* Start it zeroed, with g_auto. */
typedef struct {
    char *file;
    char *device;
    GStrv settings;
    GStrv parameters;
    char *parameter_file;
    char *pins; /* For the commands that list CCD_PINS_ENTRY */
} CcdSetupOptions;

#define CCD_PINS_ENTRY(options)                                                                    \
    {                                                                                              \
        "pins", 0, 0, G_OPTION_ARG_STRING, &(options)->pins,                                       \
            N_("The sensor’s pins (default), or the inputs of its inverting drivers"),             \
            "sensor|driver"                                                                        \
    }

gboolean ccd_setup_options_want_driver(const CcdSetupOptions *options);

void ccd_setup_options_clear(CcdSetupOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdSetupOptions, ccd_setup_options_clear)

/* As ccd_call_parse(), with SETUP besides the command's own options. */
gboolean ccd_setup_options_parse(CcdSetupOptions *options, CcdCall *call, const GOptionEntry *own,
                                 GError **error);

/* Each of these overrides those before it: FILE, --params, --param and --set. `chart`, if not NULL,
 * is the ID of a datasheet chart, which then replaces all of FILE but its parameters. */
CcdSetup *ccd_setup_options_load(const CcdSetupOptions *options, CcdCall *call, const char *chart,
                                 GError **error);

/* Loads the setup and works it out, for the position `at` (NULL for time 0). */
CcdModel *ccd_setup_options_model(const CcdSetupOptions *options, CcdCall *call, const char *chart,
                                  const char *at, GError **error);

/* Refuses an output that is one of the files read, by whatever name. FILE itself is allowed with
 * `may_be_file`. */
gboolean ccd_setup_options_check_output(const CcdSetupOptions *options, const CcdDevice *device,
                                        const char *output, gboolean may_be_file, GError **error);

/* Resolves the value of an option such as --to. Leaves `time` alone when `text` is NULL. */
gboolean ccd_option_position(const char *option, const char *text, const CcdTimeline *timeline,
                             CcdTicks *time, GError **error);
