/* The setup that a call names. */
#include "base/paths.h"
#include "cli/command.h"
#include "device/driver_pins.h"
#include "device/value_text.h"
#include "files/catalog.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>

static gboolean names_a_part(const char *file)
{
    g_autoptr(CcdDeviceRef) device =
        g_file_test(file, G_FILE_TEST_EXISTS) ? NULL : ccd_catalog_open(file, NULL);

    return device != NULL;
}

static CcdSetup *open_base(const CcdCall *call, GError **error)
{
    const CcdSetupOptions *const options = &call->setup;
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

static CcdSetup *open_chart(const CcdSetup *base, const char *id, const CcdCall *call,
                            GError **error)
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

static gboolean apply_overrides(const CcdCall *call, CcdSetup *setup, GError **error)
{
    const CcdSetupOptions *const options = &call->setup;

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

CcdSetup *ccd_call_setup(const CcdCall *call, const char *chart, GError **error)
{
    g_autoptr(CcdSetup) base = open_base(call, error);
    g_autoptr(CcdSetup) setup =
        base && chart ? open_chart(base, chart, call, error) : g_steal_pointer(&base);

    return setup && apply_overrides(call, setup, error) ? g_steal_pointer(&setup) : NULL;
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

CcdModel *ccd_call_model(const CcdCall *call, const char *chart, const char *at, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_call_setup(call, chart, error);

    if (!setup)
        return NULL;

    const gboolean wants_driver = ccd_call_wants_driver(call);
    g_autoptr(CcdSetup) driven = wants_driver ? ccd_setup_with_driver_pins(setup, error) : NULL;

    if (wants_driver && !driven) {
        ccd_option_blame("--pins", call->setup.pins, error);
        return NULL;
    }

    g_autoptr(CcdModel) model = ccd_model_new(driven ? driven : setup, NULL, error);
    CcdTicks time = 0;

    if (!model) {
        blame_sources(&call->setup, error);
        return NULL;
    }
    if (!at)
        return g_steal_pointer(&model);
    if (!ccd_option_position("--at", at, model->timeline, &time, error))
        return NULL;

    CcdModel *later = ccd_model_new_at(model, time, error);

    if (!later)
        blame_sources(&call->setup, error);
    return later;
}

gboolean ccd_check_not_input(const char *input, const char *output, GError **error)
{
    return output == NULL || !ccd_path_is_same_file(input, output) ||
           ccd_fail(error, CCD_ERROR_IO,
                    _("%s: writing here would overwrite the input “%s”. Choose another name."),
                    output, input);
}

gboolean ccd_call_check_output(const CcdCall *call, const CcdDevice *device, const char *output,
                               gboolean may_be_file, GError **error)
{
    if (may_be_file && !ccd_check_not_input(call->setup.file, output, NULL))
        return ccd_check_not_input(call->capture.file, output, error);
    return ccd_check_not_input(call->setup.file, output, error) &&
           ccd_check_not_input(call->setup.parameter_file, output, error) &&
           ccd_check_not_input(device->path, output, error) &&
           ccd_check_not_input(call->capture.file, output, error);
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
