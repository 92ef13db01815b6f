#include "cli/setup_options.h"

#include "base/paths.h"
#include "device/driver_pins.h"
#include "device/value_text.h"
#include "files/catalog.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>

void ccd_setup_options_clear(CcdSetupOptions *options)
{
    g_free(options->file);
    g_free(options->device);
    g_strfreev(options->settings);
    g_strfreev(options->parameters);
    g_free(options->parameter_file);
    g_free(options->pins);
}

gboolean ccd_setup_options_want_driver(const CcdSetupOptions *options)
{
    return options->pins && g_ascii_strcasecmp(options->pins, "driver") == 0;
}

gboolean ccd_setup_options_parse(CcdSetupOptions *options, CcdCall *call, const GOptionEntry *own,
                                 GError **error)
{
    const GOptionEntry entries[] = {
        {"device", 'd', 0, G_OPTION_ARG_FILENAME, &options->device,
         N_("The part, if no FILE names it"), N_("ID")},
        {"set", 's', 0, G_OPTION_ARG_STRING_ARRAY, &options->settings,
         N_("Set a register field or an input pin"), N_("NAME=VALUE")},
        {"param", 'p', 0, G_OPTION_ARG_STRING_ARRAY, &options->parameters, N_("Set a parameter"),
         N_("NAME=VALUE")},
        {"params", 0, 0, G_OPTION_ARG_FILENAME, &options->parameter_file,
         N_("Take the parameters of another settings file"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, own, error))
        return FALSE;
    if (options->pins && !ccd_setup_options_want_driver(options) &&
        g_ascii_strcasecmp(options->pins, "sensor") != 0)
        return ccd_call_fail(call, error, _("--pins must be sensor or driver."));
    options->file = g_strdup(call->arguments[0]);
    if (!options->file && !options->device)
        return ccd_call_fail(call, error, _("Name a settings file, or a part with --device."));
    return TRUE;
}

static gboolean names_a_part(const char *file)
{
    g_autoptr(CcdDeviceRef) device =
        g_file_test(file, G_FILE_TEST_EXISTS) ? NULL : ccd_catalog_open(file, NULL);

    return device != NULL;
}

static CcdSetup *open_base(const CcdSetupOptions *options, CcdCall *call, GError **error)
{
    g_autoptr(CcdDeviceRef) device = NULL;

    if (options->device) {
        device = ccd_catalog_open(options->device, error);
        if (!device) {
            g_prefix_error(error, "--device: ");
            return NULL;
        }
    }
    if (options->file && !device && names_a_part(options->file)) {
        ccd_call_fail(call, error, _("There is no file “%s”. For the part, give --device %s."),
                      options->file, options->file);
        return NULL;
    }
    if (options->file)
        return ccd_settings_file_read(options->file, device, call->messages, error);
    return ccd_setup_new(device);
}

static CcdSetup *open_chart(const CcdSetup *base, const char *id, CcdCall *call, GError **error)
{
    const CcdDevice *device = base->device;
    CcdIndex index = ccd_device_find(device, CCD_LIST_CHARTS, id, error);

    if (index == CCD_NONE) {
        g_prefix_error(error, _("--chart takes v, h, both or the ID of a datasheet chart: "));
        return NULL;
    }

    const CcdChartPreset *chart = &device->charts[index];
    g_autoptr(CcdSetup) setup =
        ccd_settings_file_parse(chart->document, chart->id, NULL, device, call->messages, error);

    if (!setup || !ccd_parameters_take(setup->parameters, base->parameters, error))
        return NULL;
    if (!setup->title)
        setup->title = g_strdup(chart->title);
    return g_steal_pointer(&setup);
}

static gboolean apply_overrides(const CcdSetupOptions *options, CcdCall *call, CcdSetup *setup,
                                GError **error)
{
    if (options->parameter_file &&
        !ccd_settings_file_take_parameters(setup, options->parameter_file, call->messages, error))
        return FALSE;
    for (char **text = options->parameters; text && *text; text++) {
        if (!ccd_parameters_assign(setup->parameters, *text, error))
            return ccd_option_blame("--param", *text, error);
    }
    for (char **text = options->settings; text && *text; text++) {
        CcdAssignment assignment;

        if (!ccd_assignment_parse(setup->device, *text, &assignment, error) ||
            !ccd_setup_set(setup, assignment.setting, assignment.value, error))
            return ccd_option_blame("--set", *text, error);
    }
    return TRUE;
}

CcdSetup *ccd_setup_options_load(const CcdSetupOptions *options, CcdCall *call, const char *chart,
                                 GError **error)
{
    g_autoptr(CcdSetup) base = open_base(options, call, error);

    if (!base)
        return NULL;

    g_autoptr(CcdSetup) setup =
        chart ? open_chart(base, chart, call, error) : g_steal_pointer(&base);

    if (!setup || !apply_overrides(options, call, setup, error))
        return NULL;
    return g_steal_pointer(&setup);
}

/* Values that are each in range can still clash, and then any of their sources may be to blame. */
static void blame_sources(const CcdSetupOptions *options, GError **error)
{
    g_autoptr(GString) sources = g_string_new(NULL);

    if (options->file)
        g_string_append_printf(sources, " %s", options->file);
    if (options->parameter_file)
        g_string_append_printf(sources, " --params %s", options->parameter_file);
    for (char **text = options->parameters; text && *text; text++)
        g_string_append_printf(sources, " --param %s", *text);
    if (sources->len > 0)
        g_prefix_error(error, "%s: ", sources->str + 1);
}

CcdModel *ccd_setup_options_model(const CcdSetupOptions *options, CcdCall *call, const char *chart,
                                  const char *at, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_options_load(options, call, chart, error);

    if (!setup)
        return NULL;

    const gboolean wants_driver = ccd_setup_options_want_driver(options);
    g_autoptr(CcdSetup) driven = wants_driver ? ccd_setup_with_driver_pins(setup, error) : NULL;

    if (wants_driver && !driven) {
        ccd_option_blame("--pins", options->pins, error);
        return NULL;
    }

    g_autoptr(CcdModel) model = ccd_model_new(driven ? driven : setup, NULL, error);
    CcdTicks time = 0;

    if (!model) {
        blame_sources(options, error);
        return NULL;
    }
    if (!at)
        return g_steal_pointer(&model);
    if (!ccd_option_position("--at", at, model->timeline, &time, error))
        return NULL;

    CcdModel *later = ccd_model_new_at(model, time, error);

    if (!later)
        blame_sources(options, error);
    return later;
}

gboolean ccd_setup_options_check_output(const CcdSetupOptions *options, const CcdDevice *device,
                                        const char *output, gboolean may_be_file, GError **error)
{
    if (may_be_file && ccd_path_is_same_file(options->file, output))
        return TRUE;

    const char *inputs[] = {options->file, options->parameter_file, device->path};

    for (gsize i = 0; i < G_N_ELEMENTS(inputs); i++) {
        if (ccd_path_is_same_file(inputs[i], output))
            return ccd_fail(
                error, CCD_ERROR_IO,
                _("%s: writing here would overwrite the input “%s”. Choose another name."), output,
                inputs[i]);
    }
    return TRUE;
}

gboolean ccd_option_position(const char *option, const char *text, const CcdTimeline *timeline,
                             CcdTicks *time, GError **error)
{
    CcdPosition position;

    if (!text)
        return TRUE;
    if (ccd_position_parse(text, &position, error) &&
        ccd_timeline_resolve(timeline, &position, time, error))
        return TRUE;
    return ccd_option_blame(option, text, error);
}
