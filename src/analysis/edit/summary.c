#include "analysis/edit/summary.h"

#include "analysis/edit/setting_text.h"
#include "analysis/edit/wording.h"
#include "base/quantity.h"
#include "device/electrical.h"
#include "engine/meaning.h"
#include "trace/trace_mismatch.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Further groups of signals are only counted. */
#define MAX_SIGNAL_CLAUSES 2

#define FIGURE_DIGITS 4

/* In a sequence, this many exposures from the first difference on are compared. */
#define MAX_EXPOSURES_COMPARED 4

typedef struct {
    const CcdModel *before;
    const CcdModel *after;
    CcdTimeline *steady[2]; /* Of the settings in force before and after, left alone */
    CcdEditCause cause;
    GPtrArray *clauses;
    gboolean leads_to_figures; /* The first clause is the reason why the figures moved */
    CcdEditSummary summary;
} Edit;

static void add(Edit *edit, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void add(Edit *edit, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(edit->clauses, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static gboolean is_assumed(const GArray *parameters)
{
    return parameters->len > 0;
}

static gboolean same_raster(const CcdFigures *a, const CcdFigures *b)
{
    return a->shape.ticks_per_clock == b->shape.ticks_per_clock &&
           a->shape.clocks_per_line == b->shape.clocks_per_line &&
           ccd_field_shape_clocks(&a->shape) == ccd_field_shape_clocks(&b->shape) &&
           a->frame_ticks == b->frame_ticks && a->reads_out == b->reads_out;
}

/* Parts mark the pins that merely show a setting or carry a word as inputs. */
static gboolean is_input(const Edit *edit, CcdIndex signal)
{
    return edit->after->setup->device->signals[signal].group == CCD_GROUP_INPUT;
}

static void drop_inputs(const Edit *edit, GArray *changes)
{
    for (guint i = changes->len; i-- > 0 && changes->len > 1;) {
        if (is_input(edit, g_array_index(changes, CcdSignalChange, i).signal))
            g_array_remove_index(changes, i);
    }
}

static CcdTicks detail_of(const Edit *edit, const CcdSignalChange *change)
{
    const CcdFieldShape *const shape = &edit->after->figures.shape;
    const CcdTicks line = shape->clocks_per_line * shape->ticks_per_clock;
    const gboolean moved = change->kind == CCD_SIGNAL_DELAYED ||
                           change->kind == CCD_SIGNAL_RISE_MOVED ||
                           change->kind == CCD_SIGNAL_FALL_MOVED;
    const CcdTicks distance = moved ? ABS(change->amount) : 0;

    if (edit->after->setup->device->signals[change->signal].pixel_rate ||
        (moved && distance < line))
        return distance + 2 * shape->ticks_per_clock;
    return 0;
}

static void add_signals(Edit *edit, CcdSignalChangeKind last)
{
    g_autoptr(GArray) changes = ccd_signal_changes_find(edit->steady[0], edit->steady[1], last);

    drop_inputs(edit, changes);
    if (changes->len == 0)
        return;
    if (edit->summary.signal == CCD_NONE) {
        const CcdSignalChange *const first = &g_array_index(changes, CcdSignalChange, 0);
        edit->summary.signal = first->signal;
        edit->summary.time = first->time;
        edit->summary.detail_ticks = detail_of(edit, first);
        edit->leads_to_figures = first->kind == CCD_SIGNAL_SHUTTER_COUNT;
    }
    for (int i = 0; i < MAX_SIGNAL_CLAUSES && changes->len > 0; i++)
        g_ptr_array_add(edit->clauses, ccd_wording_take_changes(changes, edit->steady[1]));
    if (changes->len > 0 && last == CCD_SIGNAL_RESHAPED)
        add(edit,
            g_dngettext(GETTEXT_PACKAGE, "%u more signal changes", "%u more signals change",
                        changes->len),
            changes->len);
}

/* Enough of them to tell the new value from the old. */
static int digits_to_tell(double was, double now)
{
    return MAX(FIGURE_DIGITS, (int)ceil(log10(now / fabs(now - was))) + 1);
}

static void add_raster(Edit *edit)
{
    const CcdFigures *const was = &edit->before->figures;
    const CcdFigures *const now = &edit->after->figures;
    const CcdAssumptions *const assumptions = &edit->after->assumptions;

    if (now->pixel_clock_hz != was->pixel_clock_hz) {
        g_autofree char *rate = ccd_format_frequency(
            now->pixel_clock_hz, digits_to_tell(was->pixel_clock_hz, now->pixel_clock_hz));
        add(edit, _("the pixel clock runs at %s"), rate);
    } else if (now->shape.clocks_per_line != was->shape.clocks_per_line) {
        g_autofree char *clocks =
            ccd_wording_mark(ccd_format_lines_and_clocks(0, now->shape.clocks_per_line),
                             is_assumed(assumptions->line));
        add(edit, _("a line takes %s"), clocks);
    }
    if (now->reads_out && was->reads_out && now->frame_rate_hz != was->frame_rate_hz) {
        g_autofree char *rate = ccd_wording_mark(
            ccd_format_number(now->frame_rate_hz,
                              digits_to_tell(was->frame_rate_hz, now->frame_rate_hz)),
            is_assumed(assumptions->frame_rate));
        add(edit,
            now->frame_rate_hz > was->frame_rate_hz ? _("the frame rate rises to %s fps")
                                                    : _("the frame rate falls to %s fps"),
            rate);
    } else if (now->field_rate_hz != was->field_rate_hz) {
        /* With no readout, nothing tells what a field's length rests on. */
        g_autofree char *time =
            ccd_wording_mark(ccd_format_duration(1 / now->field_rate_hz, FIGURE_DIGITS),
                             !now->reads_out || is_assumed(assumptions->frame_rate));
        add(edit, _("a field takes %s"), time);
    }
}

static void add_picture(Edit *edit)
{
    const CcdSensorOutput *const was = &edit->before->output;
    const CcdSensorOutput *const now = &edit->after->output;

    if (!edit->before->figures.reads_out || !edit->after->figures.reads_out)
        return;
    if (now->lines != was->lines && now->lines == 0) {
        add(edit, "%s",
            now->assumed ? _("no usable line comes out (≈ assumed)")
                         : _("no usable line comes out"));
    } else if (now->lines != was->lines) {
        g_autofree char *lines =
            ccd_wording_mark(ccd_format_lines_and_clocks(now->lines, 0), now->assumed);
        add(edit, _("the picture has %s"), lines);
    }
}

static void add_exposure(Edit *edit)
{
    const CcdFigures *const was = &edit->before->figures;
    const CcdFigures *const now = &edit->after->figures;

    if (!was->reads_out || !now->reads_out || now->exposure_s == was->exposure_s)
        return;
    if (now->exposure_ticks == 0) {
        add(edit, "%s", _("no light is collected"));
        return;
    }

    const gboolean assumed = ccd_shutter_count_is_cut(edit->steady[0]) ||
                             ccd_shutter_count_is_cut(edit->steady[1]) ||
                             ccd_exposure_change_is_assumed(edit->before, edit->after);
    g_autofree char *time =
        ccd_wording_mark(ccd_format_duration(fabs(now->exposure_s - was->exposure_s), 3), assumed);
    if (was->exposure_ticks == 0)
        add(edit, _("the exposure is %s"), time);
    else
        add(edit,
            now->exposure_s > was->exposure_s ? _("the exposure is %s longer")
                                              : _("the exposure is %s shorter"),
            time);
}

/* Where most rows change, the readout is the place to see it: the new one, or else the lost one. */
static void point_at_readout(Edit *edit)
{
    const int side = edit->after->figures.reads_out;
    const CcdFigures *const figures = side == 1 ? &edit->after->figures : &edit->before->figures;
    const CcdDevice *const device = edit->after->setup->device;
    const CcdEdge *const first = &figures->exposure.readout.first;

    edit->summary.signal = 0;
    edit->summary.time = first->time;
    for (CcdIndex i = (CcdIndex)(device->signal_count - 1); figures->reads_out && i >= 0; i--) {
        if (device->signals[i].role == CCD_ROLE_READOUT &&
            ccd_trace_level_at(ccd_timeline_trace(edit->steady[side], i), first->time) ==
                device->signals[i].active)
            edit->summary.signal = i;
    }
}

static CcdTimeline *steady_timeline(const CcdModel *model)
{
    return model->setup->events->len == 0
               ? ccd_timeline_ref(model->timeline)
               : ccd_figures_timeline(model->setup->parameters, model->values, NULL);
}

/* Of the settings in force, left alone. */
static void add_steady_changes(Edit *edit)
{
    const CcdFigures *const was = &edit->before->figures;
    const CcdFigures *const now = &edit->after->figures;

    if (was->reads_out != now->reads_out)
        add(edit, "%s", now->reads_out ? _("the readout resumes") : _("nothing is read out"));
    add_raster(edit);
    if (edit->clauses->len > 0)
        point_at_readout(edit);
    add_signals(edit, same_raster(was, now) ? CCD_SIGNAL_RESHAPED : CCD_SIGNAL_STARTS);
    add_picture(edit);
    add_exposure(edit);
    if (edit->clauses->len > 0 && edit->summary.signal == CCD_NONE)
        point_at_readout(edit);
}

static gboolean start_differs(const Edit *edit)
{
    const gsize size = ccd_device_values_size(edit->after->setup->device);

    return memcmp(edit->before->setup->values, edit->after->setup->values, size) != 0 ||
           !ccd_parameters_equal(edit->before->setup->parameters, edit->after->setup->parameters);
}

/* A word is on the wire, and a pin's change can matter, no sooner than this. */
static CcdTicks first_edited_time(const Edit *edit)
{
    const CcdModel *const models[] = {edit->before, edit->after};
    CcdTicks time = CCD_TICKS_HORIZON;

    if (start_differs(edit))
        return 0;
    for (int i = 0; i < 2; i++) {
        const CcdTimeline *const timeline = models[i]->timeline;
        for (guint k = edit->cause.first_event; k < ccd_timeline_event_count(timeline); k++) {
            const CcdTicks sent = ccd_timeline_outcome(timeline, k)->sent;
            time = MIN(time, ccd_raster_locate(ccd_timeline_raster(timeline), sent).field.start);
        }
    }
    return MAX(time - edit->after->first_frame_ticks, 0);
}

static CcdSpan sequence_span(const Edit *edit)
{
    const CcdSpan a = ccd_timeline_last_cycle(edit->before->timeline);
    const CcdSpan b = ccd_timeline_last_cycle(edit->after->timeline);

    return (CcdSpan){first_edited_time(edit),
                     MAX(a.start, b.start) + (a.end - a.start) + (b.end - b.start)};
}

static CcdTicks first_difference(const Edit *edit, CcdIndex signal, CcdSpan span)
{
    return ccd_trace_first_mismatch(ccd_timeline_trace(edit->before->timeline, signal),
                                    ccd_timeline_trace(edit->after->timeline, signal),
                                    (CcdTraceRelation){0}, span);
}

static long field_at(const CcdModel *model, CcdTicks time)
{
    return (long)ccd_raster_locate(ccd_timeline_raster(model->timeline), time).point.field;
}

/* Two that end in different fields are not the same picture, so their difference means nothing.
 * `was` may be NULL. */
static void add_exposure_in_sequence(Edit *edit, const CcdExposure *was, const CcdExposure *now)
{
    const long field = field_at(edit->after, now->end.time);
    const gboolean same = was != NULL && field == field_at(edit->before, was->end.time);
    const CcdTicks ticks =
        now->end.time - now->start.time - (same ? was->end.time - was->start.time : 0);
    g_autofree char *time = ccd_wording_mark(
        ccd_format_duration(ccd_ticks_to_seconds(ABS(ticks), edit->after->figures.ticks_per_second),
                            3),
        ccd_exposure_is_assumed(edit->after, now) ||
            (same && ccd_exposure_is_assumed(edit->before, was)));

    if (!same)
        add(edit, _("the exposure that ends in field %ld lasts %s"), field, time);
    else
        add(edit,
            ticks > 0 ? _("the exposure that ends in field %ld is %s longer")
                      : _("the exposure that ends in field %ld is %s shorter"),
            field, time);
}

/* Steps are there for their main picture. Returns whether its exposure changed. */
static gboolean add_main_exposure(Edit *edit)
{
    const CcdSpan was = edit->before->main_exposure;
    const CcdSpan now = edit->after->main_exposure;
    CcdExposure exposure;

    if (now.end == now.start || now.end - now.start == was.end - was.start ||
        !ccd_exposure_next(edit->after->timeline, now.end - 1, &exposure))
        return FALSE;
    add_exposure_in_sequence(edit, NULL, &exposure);
    return TRUE;
}

static void add_changed_exposure(Edit *edit)
{
    const CcdTimeline *const timeline = edit->after->timeline;
    CcdExposure was = {.end.time = edit->summary.time - 1};
    CcdExposure now = was;

    for (int i = 0; i < MAX_EXPOSURES_COMPARED &&
                    ccd_exposure_next(edit->before->timeline, was.end.time, &was) &&
                    ccd_exposure_next(timeline, now.end.time, &now);
         i++) {
        if (now.end.time - now.start.time != was.end.time - was.start.time) {
            add_exposure_in_sequence(edit, &was, &now);
            return;
        }
    }
}

/* The outputs, or else the inputs, that differ anywhere in the sequence. */
static gboolean add_sequence_changes(Edit *edit, gboolean inputs)
{
    const CcdDevice *const device = edit->after->setup->device;
    const CcdSpan span = sequence_span(edit);
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(CcdIndex));

    edit->summary.time = span.end;
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdTicks time =
            is_input(edit, i) == inputs ? first_difference(edit, i, span) : span.end;
        if (time < span.end)
            g_array_append_val(signals, i);
        if (time < edit->summary.time) {
            edit->summary.time = time;
            edit->summary.signal = i;
        }
    }
    if (signals->len == 0)
        return FALSE;

    g_autofree char *names = ccd_wording_of_signals(device, signals);
    add(edit,
        g_dngettext(GETTEXT_PACKAGE, "%s changes from field %ld on", "%s change from field %ld on",
                    signals->len),
        names, field_at(edit->after, edit->summary.time));
    if (!edit->cause.is_of_steps || !add_main_exposure(edit))
        add_changed_exposure(edit);
    return TRUE;
}

static char *why_event_does_nothing(const Edit *edit)
{
    if (edit->cause.event < 0)
        return NULL;

    const CcdOutcome *const outcome =
        ccd_timeline_outcome(edit->after->timeline, (guint)edit->cause.event);
    switch (outcome->fate) {
    case CCD_FATE_IGNORED:
        return g_strdup(_("the part ignores this event"));
    case CCD_FATE_OVERWRITTEN:
        return g_strdup(_("a later write replaces it before it is latched"));
    case CCD_FATE_PENDING:
        return g_strdup(_("it is never latched"));
    case CCD_FATE_APPLIED:
        break;
    }
    if (edit->cause.event_moved &&
        ccd_timeline_outcome(edit->before->timeline, (guint)edit->cause.event)->effective ==
            outcome->effective)
        return g_strdup(_("it takes effect at the same moment"));
    return NULL;
}

static char *why_setting_does_nothing(const Edit *edit)
{
    const CcdSetup *const setup = edit->after->setup;
    const CcdSetting *const setting = &setup->device->settings[edit->cause.setting];
    g_autofree char *from = ccd_setting_value_label(setting, edit->cause.values[0]);
    g_autofree char *to = ccd_setting_value_label(setting, edit->cause.values[1]);
    gboolean inactive = FALSE;

    if (g_str_equal(from, to))
        return g_strdup_printf(_("both values mean “%s”"), to);

    char *const caption =
        ccd_setting_caption(setup->parameters, edit->after->values, edit->cause.setting, &inactive);
    if (inactive || (edit->after->figures.reads_out && ccd_shutter_count_is_cut(edit->steady[1])))
        return caption;
    g_free(caption);
    return NULL;
}

static char *why_parameter_does_nothing(const Edit *edit)
{
    const CcdIndex index = edit->cause.parameter;

    if (ccd_parameters_value(edit->before->setup->parameters, index) ==
        ccd_parameters_value(edit->after->setup->parameters, index))
        return g_strdup(_("the number is the same"));

    const CcdElectrical *const electrical = edit->after->setup->device->electrical;
    for (CcdIndex i = 0; i < electrical->network_count; i++) {
        if (electrical->networks[i].driver_ohms.parameter == index ||
            electrical->networks[i].driver_edge_ns.parameter == index)
            return g_strdup(_("it shapes only the volts at the pins"));
    }
    return edit->after->setup->device->parameters[index].unit == CCD_UNIT_VOLTS
               ? g_strdup(_("it sets a voltage"))
               : NULL;
}

static char *why_nothing_changed(const Edit *edit)
{
    char *reason = why_event_does_nothing(edit);

    if (reason == NULL && edit->cause.setting != CCD_NONE)
        reason = why_setting_does_nothing(edit);
    if (reason == NULL && edit->cause.parameter != CCD_NONE)
        reason = why_parameter_does_nothing(edit);
    return reason;
}

static const char *note_on_checks(const Edit *edit)
{
    const CcdDiagnostics *const found = edit->after->diagnostics;

    for (guint i = 0; i < ccd_diagnostics_length(found); i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(found, i);
        if (finding->severity == CCD_SEVERITY_NOTE ||
            ccd_diagnostics_find(edit->before->diagnostics, finding->code) != NULL)
            continue;
        return finding->severity == CCD_SEVERITY_ERROR ? _("; the checks find a new error")
                                                       : _("; the checks give a new warning");
    }
    return "";
}

static char *join_clauses(const Edit *edit)
{
    if (edit->leads_to_figures && edit->clauses->len == 2)
        return g_strdup_printf(_("%s, so %s"), (char *)edit->clauses->pdata[0],
                               (char *)edit->clauses->pdata[1]);
    return ccd_wording_list(edit->clauses, _(", and "));
}

/* With events, what was found for the settings in force has to be looked for in the sequence. */
static void find_place_in_sequence(Edit *edit)
{
    const CcdSpan span = sequence_span(edit);
    const CcdTicks time = first_difference(edit, edit->summary.signal, span);

    edit->summary.time = time < span.end ? time : edit->after->at;
}

static char *describe_effect(Edit *edit)
{
    const gboolean has_events =
        edit->before->setup->events->len + edit->after->setup->events->len > 0;

    /* The settings in force also differ when the moment follows an event that moves, and they say
     * nothing of the picture that a step takes. */
    if (!has_events ||
        (!edit->cause.is_of_steps && (edit->cause.setting != CCD_NONE || start_differs(edit))))
        add_steady_changes(edit);
    if (has_events && edit->clauses->len > 0)
        find_place_in_sequence(edit);
    else if (has_events && !add_sequence_changes(edit, FALSE))
        add_sequence_changes(edit, TRUE);

    const gboolean only_inputs = edit->clauses->len == 1 && is_input(edit, edit->summary.signal);
    if (edit->clauses->len > 0 && !only_inputs)
        return join_clauses(edit);

    g_autofree char *reason = why_nothing_changed(edit);
    if (reason == NULL && !only_inputs && !has_events) {
        g_autofree char *mode =
            ccd_meaning_of_mode(edit->after->setup->parameters, edit->after->values);
        return g_strdup_printf(_("no edge depends on it with these settings (%s)"), mode);
    }
    add(edit, "%s", only_inputs ? _("no other edge moves") : _("no edge moves"));

    g_autofree char *verdict = ccd_wording_list(edit->clauses, _(", and "));
    return reason != NULL ? g_strdup_printf("%s (%s)", verdict, reason) : g_steal_pointer(&verdict);
}

CcdEditSummary ccd_edit_summarise(const CcdModel *before, const CcdModel *after)
{
    g_autoptr(GPtrArray) clauses = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(CcdTimeline) steady_before = steady_timeline(before);
    g_autoptr(CcdTimeline) steady_after = steady_timeline(after);
    Edit edit = {.before = before,
                 .after = after,
                 .steady = {steady_before, steady_after},
                 .cause = ccd_wording_of_cause(before->setup, after->setup),
                 .clauses = clauses,
                 .summary.signal = CCD_NONE};
    g_autofree char *cause = edit.cause.text;

    if (cause != NULL) {
        g_autofree char *effect = describe_effect(&edit);
        edit.summary.sentence =
            g_strdup_printf(_("%s: %s%s."), cause, effect, note_on_checks(&edit));
    }
    return edit.summary;
}

void ccd_edit_summary_clear(CcdEditSummary *summary)
{
    g_clear_pointer(&summary->sentence, g_free);
}
