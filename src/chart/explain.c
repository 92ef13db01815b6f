#include "chart/explain.h"

#include "analysis/checks/trigger_plan.h"
#include "analysis/sequence/steps.h"
#include "chart/captions.h"
#include "chart/view/measure.h"
#include "chart/view/times.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>

static void add_source(GString *text, const char *source)
{
    if (source != NULL && *source != '\0')
        g_string_append_printf(text, " · %s", source);
}

static void add_parameter(GString *text, const CcdModel *model, CcdIndex index)
{
    const CcdParameters *parameters = model->setup->parameters;
    const CcdParameter *parameter = &model->setup->device->parameters[index];
    g_autofree char *value =
        ccd_format_parameter(parameter, ccd_parameters_value(parameters, index));

    ccd_add_line(text, "%s: %s (%s)", parameter->label, value,
                 ccd_basis_label(ccd_parameters_basis(parameters, index)));
    add_source(text, ccd_parameters_source(parameters, index));
}

static void explain_signal(GString *text, const CcdSignal *signal)
{
    ccd_add_line(text, "%s%s%s", signal->name, *signal->help ? ": " : "", signal->help);
    if (signal->rise_ns > 0 && signal->fall_ns > 0) {
        g_autofree char *rise = ccd_format_duration(signal->rise_ns * 1e-9, 3);
        g_autofree char *fall = ccd_format_duration(signal->fall_ns * 1e-9, 3);

        ccd_add_line(text, _("It typically rises in %s and falls in %s."), rise, fall);
    }
}

static void explain_cause(GString *text, const CcdDevice *device, const CcdOrigin *origin)
{
    if (origin->cause == CCD_CAUSE_PATTERN && origin->item != CCD_NONE) {
        const CcdPattern *pattern = &device->patterns[origin->item];

        ccd_add_line(text, "%s", pattern->label);
        add_source(text, pattern->source);
    } else if (origin->cause == CCD_CAUSE_FORCED && origin->item != CCD_NONE) {
        const CcdPinState *state = &device->states[origin->item];

        ccd_add_line(text, "%s (%s)", state->label, ccd_basis_label(state->basis));
        add_source(text, state->source);
    } else if (origin->cause == CCD_CAUSE_EVENT) {
        ccd_add_line(text, "%s", _("An event takes effect here."));
    } else if (origin->cause == CCD_CAUSE_RASTER) {
        ccd_add_line(text, "%s", _("A line or a field starts here."));
    }
}

/* A thumbnail, or a sliver of a long sequence, does not carry its basis. */
static gboolean exposure_is_assumed(const CcdModel *model, const CcdTarget *target)
{
    CcdExposure exposure;

    return target->basis == CCD_BASIS_ASSUMED ||
           (ccd_exposure_next(model->timeline, target->span.end - 1, &exposure) &&
            ccd_exposure_is_assumed(model, &exposure));
}

static void explain_edge(GString *text, const CcdModel *model, const CcdTarget *target)
{
    const CcdDevice *device = model->setup->device;
    const CcdEdge *edge = &target->edge;
    gboolean assumed = target->basis == CCD_BASIS_ASSUMED;
    gboolean time_assumed =
        assumed || model->assumptions.line->len + model->assumptions.frame_rate->len > 0;
    g_autofree char *position = ccd_caption_of_position(model, edge->time);
    g_autofree char *time = ccd_caption_of_ticks(model, edge->time, 7);

    ccd_add_line(text,
                 edge->after > edge->before ? _("%s rises at %s%s (%s%s): %s")
                                            : _("%s falls at %s%s (%s%s): %s"),
                 device->signals[target->signal].name, assumed ? "≈ " : "", position,
                 time_assumed ? "≈ " : "", time,
                 edge->origin.cause == CCD_CAUSE_RECORDED ? _("recorded")
                                                          : ccd_basis_label(target->basis));
    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        if (edge->origin.parameters[role] != CCD_NONE)
            add_parameter(text, model, edge->origin.parameters[role]);
    }
    explain_cause(text, device, &edge->origin);
}

static void add_span(GString *text, const CcdModel *model, CcdSpan span)
{
    g_autofree char *start = ccd_caption_of_position(model, span.start);
    g_autofree char *end = ccd_caption_of_position(model, span.end);

    ccd_add_line(text, _("From %s to %s"), start, end);
}

/* Whether the settings that take over at `time` give another exposure in the same raster. */
static gboolean changes_exposure_alone(const CcdModel *model, CcdTicks time)
{
    CcdFigures figures[2];

    for (int after = 0; after < 2; after++) {
        if (!ccd_figures_measure(model->setup->parameters,
                                 ccd_timeline_values_at(model->timeline, time - 1 + after),
                                 &figures[after], NULL) ||
            !figures[after].reads_out)
            return FALSE;
    }
    return figures[0].exposure_ticks != figures[1].exposure_ticks &&
           figures[0].shape.fields_per_picture == figures[1].shape.fields_per_picture &&
           ccd_field_shape_clocks(&figures[0].shape) == ccd_field_shape_clocks(&figures[1].shape);
}

/* Most events can change a picture until its readout. A trigger, or a new shutter setting, cannot
 * change an exposure that has begun. */
static gboolean comes_too_late(const CcdModel *model, guint event, const CcdExposure *exposure)
{
    const CcdTicks effective = ccd_timeline_outcome(model->timeline, event)->effective;

    if (exposure->readout.first.time < effective)
        return TRUE;
    if (exposure->start.time >= effective)
        return FALSE;
    if (ccd_event_is_trigger(model->setup, event))
        return TRUE;
    return exposure->readout.first.time < ccd_place_of(model, effective).line.end &&
           changes_exposure_alone(model, effective);
}

gboolean ccd_event_first_picture(const CcdModel *model, guint event, CcdExposure *exposure)
{
    const CcdTimeline *timeline = model->timeline;
    const CcdOutcome *outcome = ccd_timeline_outcome(timeline, event);
    CcdReadout before;

    if (outcome->fate != CCD_FATE_APPLIED ||
        ccd_event_changes_nothing(model->setup, timeline, event))
        return FALSE;

    /* From the readout before, since a mechanical shutter may have ended the exposure already. */
    gboolean has_before = ccd_readout_previous(timeline, outcome->effective, &before);

    if (!ccd_exposure_next(timeline, has_before ? before.last.time : 0, exposure))
        return FALSE;

    if (comes_too_late(model, event, exposure))
        return ccd_exposure_next(timeline, exposure->readout.last.time, exposure);
    return TRUE;
}

static void explain_event(GString *text, const CcdModel *model, guint event)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, event);
    g_autofree char *name = ccd_caption_of_event(model, event);
    g_autofree char *sent = ccd_caption_of_position(model, outcome->sent);
    g_autofree char *effective = ccd_caption_of_position(model, outcome->effective);
    CcdExposure picture;

    ccd_add_line(text, "%s", name);
    ccd_add_line(text, _("Sent at %s."), sent);
    if (ccd_event_changes_nothing(model->setup, model->timeline, event))
        ccd_add_line(text, "%s", _("It changes nothing: its values are already in force."));
    else if (outcome->fate == CCD_FATE_APPLIED)
        ccd_add_line(text, _("Takes effect at %s."), effective);
    else if (outcome->fate == CCD_FATE_OVERWRITTEN)
        ccd_add_line(text, "%s", _("A later write replaces it before it takes effect."));
    else if (outcome->fate == CCD_FATE_IGNORED)
        ccd_add_line(text, _("Ignored: %s"), outcome->reason);
    else
        ccd_add_line(text, "%s", _("It never takes effect, since its latch point does not come."));

    const CcdFlash *flash = ccd_flashes_of_event(model->flashes, event);
    g_autofree char *advice =
        flash ? ccd_flash_describe(flash, model->figures.ticks_per_second) : NULL;

    if (advice != NULL)
        ccd_add_line(text, "%s.", advice);
    if (ccd_event_first_picture(model, event, &picture))
        ccd_add_line(text, _("The first picture to show it is read out in field %ld."),
                     (long)ccd_place_of(model, picture.readout.first.time).point.field);
}

char *ccd_explain_target(const CcdModel *model, const CcdView *view, const CcdTarget *target)
{
    static const char *const controls[CCD_CONTROL_DIVIDER + 1] = {
        [CCD_CONTROL_FILL] = N_("Show this chart alone, or both again (V)"),
        [CCD_CONTROL_VOLTS] = N_("Draw the clocks as they are at the sensor’s pins and gates, and "
                                 "check them against its waveform limits (U)"),
        [CCD_CONTROL_DRIVER_PINS] = N_("Show the inputs of the inverting drivers, which an FPGA "
                                       "drives, in place of the sensor’s pins (Shift+U)"),
        [CCD_CONTROL_SWITCH] = N_("Compare the two setups in the other chart (C)"),
        [CCD_CONTROL_DIVIDER] = N_("Drag to share the height. Shift+V resets it."),
    };
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *detail = NULL;

    if (target->explain != NULL)
        return target->explain(model, target);
    switch (target->kind) {
    case CCD_TARGET_SIGNAL_NAME:
    case CCD_TARGET_SIGNAL:
        explain_signal(text, &model->setup->device->signals[target->signal]);
        break;
    case CCD_TARGET_EDGE:
        explain_edge(text, model, target);
        break;
    case CCD_TARGET_EXPOSURE:
        detail = ccd_caption_of_duration(model, ccd_length_of(target->span),
                                         exposure_is_assumed(model, target));
        ccd_add_line(text, _("Exposure: %s"), detail);
        add_span(text, model, target->span);
        break;
    case CCD_TARGET_FIGURE:
        return target->figure < CCD_FIGURE_COUNT
                   ? ccd_explain_figure_in_view(model, view, target->figure)
                   : NULL;
    case CCD_TARGET_CURSOR:
        return ccd_cursor_readout_text(view, model);
    case CCD_TARGET_MEASUREMENT:
        if (target->index >= view->measurement_count)
            return NULL;
        detail = ccd_measurement_text(&view->measurements[target->index], model);
        g_string_append(text, view->measurements[target->index].label);
        ccd_add_line(text, "%s", detail);
        add_span(text, model, target->span);
        break;
    case CCD_TARGET_FOLD:
        ccd_add_line(text, "%s", _("Folded: every row goes on as it does at both sides."));
        add_span(text, model, target->span);
        break;
    case CCD_TARGET_EVENT:
        if (target->index < ccd_timeline_event_count(model->timeline))
            explain_event(text, model, target->index);
        break;
    case CCD_TARGET_CONTROL:
        return controls[target->control] != NULL ? g_strdup(_(controls[target->control])) : NULL;
    case CCD_TARGET_NONE:
    case CCD_TARGET_PLOT:
    case CCD_TARGET_BAR:
    case CCD_TARGET_CAPTURED:
    case CCD_TARGET_PARAMETER:
        break;
    }
    return text->len > 0 ? g_strdup(text->str) : NULL;
}

static void add_bounds(GString *text, const CcdExposure *exposure)
{
    static const char *const starts[] = {
        [CCD_BOUND_READOUT] = N_("It starts at the readout before."),
        [CCD_BOUND_SHUTTER_PULSE] = N_("It starts when the last shutter pulse ends."),
        [CCD_BOUND_MECHANICAL_SHUTTER] = N_("It starts when the mechanical shutter opens."),
        [CCD_BOUND_HOLD] =
            N_("It starts when sleep, standby or reset stops emptying the photodiodes."),
        [CCD_BOUND_TIME_ZERO] =
            N_("Nothing empties the photodiodes, so it is counted from time 0."),
    };

    ccd_add_line(text, "%s", _(starts[exposure->started_by]));
    ccd_add_line(text, "%s",
                 exposure->ended_by == CCD_BOUND_READOUT
                     ? _("It ends at the readout pulse.")
                     : _("It ends when the mechanical shutter closes."));
}

static void work_exposure(GString *text, const CcdFigures *figures, const char *clock,
                          const char *value)
{
    gint32 line = figures->shape.clocks_per_line;
    long lines = (long)(figures->exposure_clocks / line);
    g_autofree char *rest = ccd_format_number(figures->exposure_clocks - (double)(lines * line), 9);
    g_autofree char *clocks = ccd_format_number(figures->exposure_clocks, 15);

    add_bounds(text, &figures->exposure);
    if (ccd_field_shape_is_even(&figures->shape))
        ccd_add_line(text, _("%ld × %d + %s = %s clocks"), lines, line, rest, clocks);
    ccd_add_line(text, _("%s clocks ÷ %s → %s"), clocks, clock, value);
}

static void work_frame_rate(GString *text, const CcdFigures *figures, const char *clock,
                            const char *value)
{
    const CcdFieldShape *shape = &figures->shape;
    long field = (long)ccd_field_shape_clocks(shape);
    long frame = (long)(figures->frame_ticks / shape->ticks_per_clock);

    for (gint32 i = 0; i < shape->section_count && !ccd_field_shape_is_even(shape); i++) {
        const CcdSection *section = &shape->sections[i];

        if (section->lines > 0)
            ccd_add_line(text, _("%s: %ld clocks"), section->label,
                         (long)(section->lines * section->clocks));
    }
    if (!ccd_field_shape_is_even(shape))
        ccd_add_line(text, _("In all: %ld clocks"), field);
    else if (shape->short_lines > 0)
        ccd_add_line(text, _("One field: %d × %d + %d × %d = %ld clocks"), shape->full_lines,
                     shape->clocks_per_line, shape->short_lines, shape->short_line_clocks, field);
    else
        ccd_add_line(text, _("One field: %d × %d = %ld clocks"), shape->full_lines,
                     shape->clocks_per_line, field);
    if (frame % field == 0 && (frame > field || ccd_field_shape_is_even(shape)))
        ccd_add_line(text, _("One frame: %ld × %ld = %ld clocks"), frame / field, field, frame);
    else if (frame != field)
        ccd_add_line(text, _("One frame, whose fields differ in length: %ld clocks"), frame);
    ccd_add_line(text, _("%s ÷ %ld clocks → %s"), clock, frame, value);
}

static void work_line(GString *text, const CcdModel *model, const char *clock, const char *value)
{
    const CcdFieldShape *shape = &model->figures.shape;
    g_autofree char *oscillator =
        ccd_format_frequency((double)ccd_parameters_oscillator_hz(model->setup->parameters), 9);
    g_autofree char *divider =
        ccd_format_number((double)shape->ticks_per_clock / CCD_TICKS_PER_OSCILLATOR, 6);
    g_autofree char *clocks = ccd_format_number(ccd_line_figure_clocks(model, shape), 9);

    ccd_add_line(text, _("Pixel clock: %s ÷ %s = %s"), oscillator, divider, clock);
    ccd_add_line(text, _("%s clocks ÷ %s → %s"), clocks, clock, value);
}

/* Takes the caption. */
static char *line_of(CcdFigureCaption taken)
{
    g_auto(CcdFigureCaption) caption = taken;

    return g_strdup_printf("%s: %s (%s)", caption.label, caption.value, caption.detail);
}

char *ccd_figure_text(const CcdModel *model, CcdFigure figure)
{
    return line_of(ccd_caption_of_figure(model, figure));
}

char *ccd_figure_text_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure)
{
    return line_of(ccd_caption_in_view(model, view, figure));
}

char *ccd_explain_figure(const CcdModel *model, CcdFigure figure)
{
    const CcdFigures *figures = &model->figures;
    const GArray *const assumed[] = {model->assumptions.exposure, model->assumptions.frame_rate,
                                     model->assumptions.line};
    g_auto(CcdFigureCaption) caption = ccd_caption_of_figure(model, figure);
    g_autofree char *clock = ccd_format_frequency(figures->pixel_clock_hz, 9);
    GString *text = g_string_new(NULL);

    ccd_add_line(text, "%s: %s", caption.label, caption.value);
    if (figure == CCD_FIGURE_LINE)
        work_line(text, model, clock, caption.value);
    else if (figure == CCD_FIGURE_FRAME_RATE && figures->reads_out)
        work_frame_rate(text, figures, clock, caption.value);
    else if (figures->reads_out && figures->exposure_ticks > 0)
        work_exposure(text, figures, clock, caption.value);
    else
        ccd_add_line(text, "%s", caption.detail);
    if (assumed[figure]->len > 0)
        ccd_add_line(text, "\n%s", _("It rests on what is assumed here:"));
    for (guint i = 0; i < assumed[figure]->len; i++)
        add_parameter(text, model, g_array_index(assumed[figure], CcdIndex, i));
    return g_string_free(text, FALSE);
}

char *ccd_explain_figure_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure)
{
    g_autofree char *steady = ccd_explain_figure(model, figure);
    CcdExposure exposure;

    if (!ccd_figure_is_of_selection(model, view, figure, &exposure))
        return g_steal_pointer(&steady);

    g_autofree char *selected = ccd_figure_text_in_view(model, view, figure);
    GString *text = g_string_new(selected);

    if (figure == CCD_FIGURE_EXPOSURE) {
        add_bounds(text, &exposure);
        add_span(text, model, (CcdSpan){exposure.start.time, exposure.end.time});
    }
    ccd_add_line(text, _("It is measured on the picture that is read out in field %ld."),
                 (long)ccd_place_of(model, exposure.readout.first.time).point.field);
    ccd_add_line(text, "\n%s\n%s", _("With the settings left alone:"), steady);
    return g_string_free(text, FALSE);
}
