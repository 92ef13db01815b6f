#include "support/rig.h"

#include "analysis/checks/serial_rules.h"
#include "files/settings_file.h"

static CcdSetup *parse(const char *device, const char *members, va_list arguments)
    G_GNUC_PRINTF(2, 0);

static CcdSetup *parse(const char *device, const char *members, va_list arguments)
{
    g_autofree char *filled = g_strdup_vprintf(members, arguments);
    g_autofree char *text = g_strdup_printf("{'device': '%s', %s}", device, filled);
    g_autoptr(GError) error = NULL;
    CcdSetup *const setup =
        ccd_settings_file_parse(g_strdelimit(text, "'", '"'), "test", NULL, NULL, NULL, &error);

    g_assert_no_error(error);
    return setup;
}

CcdSetup *rig_setup(const char *device, const char *members, ...)
{
    va_list arguments;

    va_start(arguments, members);
    CcdSetup *const setup = parse(device, members, arguments);
    va_end(arguments);
    return setup;
}

CcdTimeline *rig_timeline(const char *device, const char *members, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, members);
    g_autoptr(CcdSetup) setup = parse(device, members, arguments);
    va_end(arguments);

    CcdTimeline *const timeline = ccd_timeline_new(setup, &error);
    g_assert_no_error(error);
    return timeline;
}

CcdModel *rig_model(const char *device, const char *members, ...)
{
    g_autoptr(GError) error = NULL;
    va_list arguments;

    va_start(arguments, members);
    g_autoptr(CcdSetup) setup = parse(device, members, arguments);
    va_end(arguments);

    CcdModel *const model = ccd_model_new(setup, NULL, &error);
    g_assert_no_error(error);
    return model;
}

static CcdIndex index_of(const CcdTimeline *timeline, CcdDeviceList list, const char *name)
{
    return ccd_device_index(ccd_timeline_device(timeline), list, name);
}

static const CcdSignal *signal_of(const CcdTimeline *timeline, const char *name)
{
    return &ccd_timeline_device(timeline)->signals[index_of(timeline, CCD_LIST_SIGNALS, name)];
}

const CcdTrace *rig_trace(const CcdTimeline *timeline, const char *signal)
{
    return ccd_timeline_trace(timeline, index_of(timeline, CCD_LIST_SIGNALS, signal));
}

gint32 rig_parameter(const CcdTimeline *timeline, const char *name)
{
    return (gint32)ccd_parameters_value(ccd_timeline_parameters(timeline),
                                        index_of(timeline, CCD_LIST_PARAMETERS, name));
}

gint32 rig_value_at(const CcdTimeline *timeline, const char *setting, CcdTicks time)
{
    return ccd_timeline_values_at(timeline, time)[index_of(timeline, CCD_LIST_SETTINGS, setting)];
}

CcdTicks rig_time(const CcdTimeline *timeline, gint64 field, gint64 line, gint64 clock)
{
    return ccd_raster_time(ccd_timeline_raster(timeline), (CcdRasterPoint){field, line, clock});
}

CcdSpan rig_fields(const CcdTimeline *timeline, gint64 first, gint64 end)
{
    return (CcdSpan){rig_time(timeline, first, 0, 0), rig_time(timeline, end, 0, 0)};
}

gint64 rig_clocks(const CcdTimeline *timeline, CcdTicks ticks)
{
    const CcdTicks clock =
        ccd_raster_locate(ccd_timeline_raster(timeline), 0).shape->ticks_per_clock;

    g_assert_cmpint(ticks % clock, ==, 0);
    return ticks / clock;
}

CcdTicks rig_arrival(const CcdTimeline *timeline, const char *signal, CcdLevel level, CcdTicks time)
{
    CcdEdge edge = {0};

    g_assert_true(ccd_trace_next_arrival(rig_trace(timeline, signal), time - 1, level, &edge));
    return edge.time;
}

gint64 rig_pulses(const CcdTimeline *timeline, const char *signal, CcdSpan span)
{
    return ccd_trace_count_arrivals(rig_trace(timeline, signal), span,
                                    signal_of(timeline, signal)->active);
}

const char *rig_state(const CcdTimeline *timeline, const char *signal, CcdSpan span)
{
    const CcdActivity activity = ccd_trace_activity(rig_trace(timeline, signal), span);

    return activity.edges > 0 ? "ACT" : signal_of(timeline, signal)->level_names[activity.first];
}

CcdSpan rig_exposure(const CcdTimeline *timeline, CcdTicks time)
{
    CcdExposure exposure = {0};

    g_assert_true(ccd_exposure_next(timeline, time, &exposure));
    return (CcdSpan){exposure.start.time, exposure.end.time};
}

CcdDiagnostics *rig_findings(const CcdTimeline *timeline)
{
    CcdDiagnostics *const found = ccd_diagnostics_new();

    ccd_diagnostics_merge(found, ccd_timeline_diagnostics(timeline));
    ccd_serial_diagnose(timeline, found);
    return found;
}

gboolean rig_reports(const CcdTimeline *timeline, const char *code)
{
    g_autoptr(CcdDiagnostics) found = rig_findings(timeline);

    return ccd_diagnostics_find(found, code) != NULL;
}
