#include "analysis/sequence/steps.h"

#include "analysis/sequence/script.h"
#include "analysis/solver/hold.h"
#include "base/decimal.h"
#include "base/quantity.h"
#include "engine/sequencer.h"

#include <glib/gi18n-lib.h>

/* New settings give their exposure within two pictures, of at most eight fields each. */
#define MAX_SETTLING_EXPOSURES 16
/* Pulses are a whole number of these steps long, so that their width reads as a round time. */
#define WIDTH_STEPS_PER_SECOND 10000
#define DIGITS 4

static const CcdSeconds stays = {0, 1};

static CcdIndex setting_named(const CcdScript *script, const char *name)
{
    return ccd_device_index(script->setup->device, CCD_LIST_SETTINGS, name);
}

static gint64 field_at(const CcdScript *script, CcdTicks time)
{
    return ccd_script_locate(script, time).point.field;
}

static CcdTicks ticks_of(const CcdScript *script, CcdSeconds time)
{
    return ccd_ticks_from_seconds(time, ccd_timeline_ticks_per_second(script->timeline));
}

static CcdFigures figures_of(const CcdShutter *shutter)
{
    CcdFigures figures = {0};

    ccd_figures_measure(shutter->parameters, shutter->values, &figures, NULL);
    return figures;
}

static CcdTicks field_ticks_of(const CcdShutter *shutter)
{
    const CcdFieldShape shape = figures_of(shutter).shape;

    return ccd_field_shape_clocks(&shape) * shape.ticks_per_clock;
}

/* The mode for that use which takes the fewest changes, or NULL. */
static const CcdDriveMode *mode_for(const CcdShutter *base, CcdModeUse use)
{
    const CcdDriveMode *best = NULL;

    for (gint32 i = 0; i < base->scheme.mode_count; i++) {
        const CcdDriveMode *const mode = &base->scheme.modes[i];
        if (mode->use == use &&
            (best == NULL || ccd_shutter_count_changes(base, mode->settings) <
                                 ccd_shutter_count_changes(base, best->settings)))
            best = mode;
    }
    return best;
}

/* A part that has no mode for the use stays in its own. NULL on failure. */
static CcdShutter *shutter_for(CcdScript *script, CcdModeUse use)
{
    const CcdDriveMode *const mode = use != CCD_USE_NONE ? mode_for(script->base, use) : NULL;
    g_autofree gint32 *values = ccd_shutter_values_with(script->base, mode ? mode->settings : NULL);

    return script->error ? NULL : ccd_shutter_new(script->base->parameters, values, &script->error);
}

/* Writes the shutter's mode, with `point` and then `more` over it. Either may be NULL. */
static void write_point(CcdScript *script, const CcdShutter *shutter, const CcdShutterPoint *point,
                        const CcdNamedValue *more, const char *label)
{
    const CcdDevice *const device = shutter->device;
    g_autofree gint32 *values = ccd_shutter_values_with(shutter, NULL);

    if (point != NULL)
        ccd_shutter_point_apply(point, values);
    for (const CcdNamedValue *named = more; named != NULL && named->setting != NULL; named++)
        values[setting_named(script, named->setting)] = named->value;

    /* These two pins are moved at exact places, never along with a write. */
    const CcdIndex shade = ccd_shutter_mechanical_pin(device).setting;
    if (shade != CCD_NONE)
        values[shade] = script->written[shade];
    if (shutter->scheme.bias.setting != NULL) {
        const CcdIndex bias = setting_named(script, shutter->scheme.bias.setting);
        values[bias] = script->written[bias];
    }
    ccd_script_write(script, values, label);
}

/* The first write of a step. One field with no readout clears what a focus mode has left. */
static void enter_mode(CcdScript *script, const CcdShutter *shutter, const CcdShutterPoint *point,
                       const CcdNamedValue *more, const char *label)
{
    if (script->leaves_charge && shutter->scheme.pause[0].setting != NULL) {
        write_point(script, shutter, point, shutter->scheme.pause, _("Flush what autofocus left"));
        script->field++;
    }
    script->leaves_charge = FALSE;
    write_point(script, shutter, point, more, label);
}

static CcdShutterPoint no_pulses(CcdShutter *shutter)
{
    const CcdShutterRange *const range = &shutter->scheme.ranges[0];

    return ccd_shutter_point(shutter, range, range->coarse.minimum, range->fine.minimum);
}

/* In another mode, the exposure stays as near as it can to the one at the start. */
static void run_fields(CcdScript *script, CcdModeUse use, gint32 fields, const char *label)
{
    g_autoptr(CcdShutter) shutter = shutter_for(script, use);

    if (shutter == NULL)
        return;

    const CcdDriveMode *const mode = mode_for(script->base, use);
    const gboolean changes_mode = mode && ccd_shutter_count_changes(script->base, mode->settings);
    const CcdShutterPoint point =
        ccd_solver_nearest_fast(shutter, figures_of(script->base).exposure_ticks);

    script->leaves_charge = script->leaves_charge && use != CCD_USE_FOCUS;
    enter_mode(script, shutter, changes_mode ? &point : NULL, NULL, label);
    script->leaves_charge = use == CCD_USE_FOCUS;
    script->field += fields;
}

/* The first exposure from `earliest` on that has the point's length and begins a picture. */
static gboolean await_exposure(CcdScript *script, const CcdShutterPoint *point, CcdTicks earliest,
                               CcdExposure *exposure)
{
    CcdTicks time = MAX(earliest, ccd_script_time(script, (CcdRasterPoint){script->field, 0, 0}));
    const CcdTicks from = time;

    for (int i = 0; i < MAX_SETTLING_EXPOSURES && script->error == NULL &&
                    ccd_exposure_next(script->timeline, time, exposure);
         i++, time = exposure->end.time) {
        if (exposure->start.time >= from &&
            exposure->end.time - exposure->start.time == point->exposure_ticks &&
            ccd_script_locate(script, exposure->readout.first.time).shape->starts_frame)
            return TRUE;
    }
    ccd_script_fail(script, _("the %s does not settle to this exposure"),
                    script->setup->device->name);
    return FALSE;
}

/* The readout that ends the picture which `first` begins. */
static CcdReadout last_readout(const CcdScript *script, const CcdReadout *first)
{
    CcdReadout last = *first;
    gint32 fields = ccd_script_locate(script, first->first.time).shape->fields_per_picture;

    for (CcdReadout next; fields > 1 && ccd_readout_next(script->timeline, last.last.time, &next);
         fields--)
        last = next;
    return last;
}

/* The exposure that is running at `time`. The next step may act once its picture is out. */
static CcdSpan finish_picture(CcdScript *script, CcdTicks time)
{
    CcdExposure exposure;

    if (!ccd_exposure_next(script->timeline, time, &exposure)) {
        ccd_script_fail(script, "%s", _("its picture is never read out"));
        return (CcdSpan){0};
    }
    script->field = field_at(script, last_readout(script, &exposure.readout).first.time) + 1;
    return (CcdSpan){exposure.start.time, exposure.end.time};
}

static CcdSpan refuse_reach(CcdScript *script, const CcdSolution *solution)
{
    g_autofree char *end = ccd_format_duration(solution->nearest.exposure_s, DIGITS);

    ccd_script_fail(script,
                    solution->reach == CCD_REACH_TOO_SHORT ? _("the shortest exposure is about %s")
                                                           : _("the longest exposure is about %s"),
                    end);
    return (CcdSpan){0};
}

static CcdSpan expose_by_shutter(CcdScript *script, CcdShutter *shutter,
                                 const CcdShutterPoint *point)
{
    CcdExposure exposure;
    CcdReadout before;

    enter_mode(script, shutter, point, NULL, _("Set the exposure"));
    if (!await_exposure(script, point, 0, &exposure))
        return (CcdSpan){0};

    /* A slow shutter would start again at its readout, and hold the next step up. */
    const CcdTicks last = last_readout(script, &exposure.readout).first.time;
    if (ccd_readout_previous(script->timeline, last, &before) &&
        field_at(script, last) > field_at(script, before.first.time) + 1) {
        const CcdShutterPoint off = no_pulses(shutter);

        script->field = field_at(script, last);
        write_point(script, shutter, &off, NULL, _("End the slow shutter"));
    }
    return finish_picture(script, exposure.start.time);
}

static CcdSpan expose_by_hold(CcdScript *script, CcdShutter *shutter, const CcdHoldPlan *plan)
{
    const CcdShutterPoint off = no_pulses(shutter);
    CcdExposure exposure;

    enter_mode(script, shutter, &plan->start, NULL, _("Start the exposure"));
    if (!await_exposure(script, &plan->start, 0, &exposure))
        return (CcdSpan){0};
    script->field = field_at(script, exposure.readout.first.time);
    write_point(script, shutter, &plan->start, shutter->scheme.hold, _("Hold the readout"));
    script->field += plan->release->at.point.field;
    write_point(script, shutter, &off, NULL, _("Release the readout"));
    return finish_picture(script, exposure.start.time);
}

static void pulse_low(CcdScript *script, const char *pin, CcdRasterPoint at, gint32 least_clocks,
                      const char *label)
{
    const CcdTicks clock =
        ccd_script_locate(script, ccd_script_time(script, at)).shape->ticks_per_clock;
    const gint64 second = ccd_timeline_ticks_per_second(script->timeline);
    CcdSeconds width = stays;

    /* Twice the least, since a pin is sampled only once in that time. */
    ccd_seconds_reduce(2 * clock * least_clocks * WIDTH_STEPS_PER_SECOND / second + 1,
                       WIDTH_STEPS_PER_SECOND, &width);
    ccd_script_set_pin(script, at, (CcdAssignment){setting_named(script, pin), 0}, width, label);
}

/* The pin acts a little after its fall, so that is measured and allowed for. */
static void end_by_pin(CcdScript *script, const CcdTriggerScheme *trigger, CcdTicks fired,
                       CcdTicks wanted, CcdTicks field_ticks)
{
    const CcdTicks trial = fired + wanted + field_ticks;
    CcdExposure exposure;

    pulse_low(script, trigger->end_pin, ccd_script_locate(script, trial).point, trigger->low_clocks,
              _("End the exposure"));
    if (script->error != NULL || !ccd_exposure_next(script->timeline, trial, &exposure))
        return;

    const CcdRasterPlace place = ccd_script_locate(script, trial);
    const CcdTicks line = place.line.end - place.line.start;
    const CcdTicks excess = exposure.end.time - exposure.start.time - wanted;
    ccd_script_move_last(
        script, ccd_script_locate(script, trial - ccd_scale(excess, 1, line) * line).point);
}

static CcdSpan expose_by_trigger(CcdScript *script, CcdShutter *shutter, CcdSeconds target)
{
    const CcdDevice *const device = shutter->device;
    const CcdTicks field_ticks = field_ticks_of(shutter);
    /* Near a whole field the nearest setting turns the shutter off, and triggers with it. */
    const gboolean by_pin = ticks_of(script, target) > field_ticks * 7 / 8;
    const CcdNamedValue select = shutter->scheme.ends_by_pin;
    const CcdNamedValue ending[] = {{select.setting, by_pin ? select.value : !select.value}, {0}};
    CcdSolution solution;

    ccd_solver_solve(shutter, target, &solution, NULL);
    if (solution.reach == CCD_REACH_TOO_SHORT)
        return refuse_reach(script, &solution);

    const CcdShutterPoint point =
        by_pin ? ccd_solver_nearest_fast(shutter, field_ticks / 2) : solution.nearest;
    enter_mode(script, shutter, &point, ending, _("Get ready for the trigger"));

    const CcdState state = {device, shutter->parameters, script->written, NULL};
    const CcdTriggerScheme trigger = device->sequencer->trigger_scheme(&state);
    const CcdRasterPoint at = ccd_script_mid_field(script, script->field);
    const CcdTicks fired = ccd_script_time(script, at);

    pulse_low(script, trigger.pin, at, trigger.low_clocks, _("Trigger"));
    if (by_pin)
        end_by_pin(script, &trigger, fired, ticks_of(script, target), field_ticks);

    const CcdSpan picture = finish_picture(script, fired);
    /* Its lines run on into the next field, and no write should come before they are out. */
    script->field += 2;
    return picture;
}

static CcdSpan expose_electronically(CcdScript *script, CcdModeUse use, CcdSeconds target)
{
    g_autoptr(CcdShutter) shutter = shutter_for(script, use);
    CcdSolution solution;

    if (shutter == NULL || !ccd_solver_solve(shutter, target, &solution, &script->error))
        return (CcdSpan){0};
    if (solution.reach == CCD_REACH_WITHIN)
        return expose_by_shutter(script, shutter, &solution.nearest);
    if (solution.reach == CCD_REACH_TOO_SHORT)
        return refuse_reach(script, &solution);
    if (shutter->scheme.ends_by_pin.setting != NULL)
        return expose_by_trigger(script, shutter, target);

    g_autoptr(CcdHoldPlan) plan = ccd_hold_plan_new(shutter, target, &script->error);
    return plan ? expose_by_hold(script, shutter, plan) : refuse_reach(script, &solution);
}

/* Gives the time from which an exposure may start. */
static CcdTicks start_bias_control(CcdScript *script, const CcdShutterScheme *scheme)
{
    if (scheme->bias.setting == NULL)
        return 0;

    const CcdRasterPoint at = ccd_script_mid_field(script, script->field);
    const CcdAssignment on = {setting_named(script, scheme->bias.setting), scheme->bias.value};
    ccd_script_set_pin(script, at, on, stays, _("Start bias control"));
    return ccd_script_time(script, at) + ticks_of(script, scheme->bias_lead);
}

static void read_in_the_dark(CcdScript *script, CcdShutter *still)
{
    const CcdShutterPoint off = no_pulses(still);

    if (still->scheme.sweep_fields > 0) {
        write_point(script, still, &off, still->scheme.pause, _("Sweep before the readout"));
        script->field += still->scheme.sweep_fields;
    }
    write_point(script, still, &off, NULL, _("Read the still out"));
}

/* Shutter pulses in the preview's mode start the exposure, and the mechanical shutter ends it. */
static CcdSpan expose_mechanically(CcdScript *script, CcdAssignment open, CcdSeconds target)
{
    g_autoptr(CcdShutter) preview = shutter_for(script, CCD_USE_PREVIEW);
    g_autoptr(CcdShutter) still = shutter_for(script, CCD_USE_STILL);
    CcdExposure exposure;

    if (still == NULL)
        return (CcdSpan){0};

    /* The first quarter of the field has shutter pulses, to drain all old charge. A short exposure
     * ends an eighth of a field before the readout would come. */
    const CcdTicks field_ticks = field_ticks_of(preview);
    const CcdTicks wanted = ticks_of(script, target);
    const CcdShutterPoint point =
        ccd_solver_nearest_fast(preview, MIN(wanted + field_ticks / 8, field_ticks * 3 / 4));
    const CcdShutterScheme *const scheme = &preview->scheme;

    enter_mode(script, preview, &point, NULL, _("Set the start of the exposure"));
    if (!await_exposure(script, &point, start_bias_control(script, scheme), &exposure))
        return (CcdSpan){0};

    const CcdRasterPoint closing = ccd_script_locate(script, exposure.start.time + wanted).point;
    script->field = field_at(script, exposure.readout.first.time);
    if (closing.field >= script->field)
        write_point(script, preview, &point, scheme->pause, _("Hold the readout"));
    ccd_script_set_pin(script, closing, (CcdAssignment){open.setting, !open.value}, stays,
                       _("Close the shutter"));
    script->field = closing.field + 1;
    read_in_the_dark(script, still);

    const CcdSpan picture = finish_picture(script, exposure.start.time);
    const CcdRasterPoint end = {script->field, 0, 0};
    if (picture.start != exposure.start.time || picture.end != ccd_script_time(script, closing))
        ccd_script_fail(script, _("the %s cannot make a still of this length"),
                        still->device->name);
    ccd_script_set_pin(script, end, open, stays, _("Open the shutter"));
    if (scheme->bias.setting != NULL)
        ccd_script_set_pin(
            script, end,
            (CcdAssignment){setting_named(script, scheme->bias.setting), !scheme->bias.value},
            stays, _("End bias control"));
    return picture;
}

static gboolean offers(const CcdShutter *base, CcdStepKind kind)
{
    if (kind == CCD_STEP_FOCUS)
        return mode_for(base, CCD_USE_FOCUS) != NULL;
    return kind != CCD_STEP_TRIGGER || base->device->sequencer->trigger_scheme != NULL;
}

gboolean ccd_sequence_offers(const CcdSetup *setup, CcdStepKind kind)
{
    g_autoptr(CcdShutter) base = ccd_shutter_new(setup->parameters, setup->values, NULL);

    return base != NULL && offers(base, kind);
}

static CcdSpan run_step(CcdScript *script, const CcdSequenceStep *step)
{
    const CcdAssignment open = ccd_shutter_mechanical_pin(script->setup->device);

    if (!offers(script->base, step->kind)) {
        ccd_script_fail(script, _("the %s cannot do this kind of step"),
                        script->setup->device->name);
    } else if (ccd_step_kind_counts_fields(step->kind)) {
        run_fields(script, step->kind == CCD_STEP_FOCUS ? CCD_USE_FOCUS : CCD_USE_PREVIEW,
                   step->fields, ccd_step_kind_label(step->kind));
    } else if (step->kind == CCD_STEP_TRIGGER) {
        g_autoptr(CcdShutter) shutter = shutter_for(script, CCD_USE_STILL);
        return shutter ? expose_by_trigger(script, shutter, step->exposure) : (CcdSpan){0};
    } else if (step->kind == CCD_STEP_STILL && open.setting != CCD_NONE) {
        return expose_mechanically(script, open, step->exposure);
    } else {
        return expose_electronically(
            script, step->kind == CCD_STEP_STILL ? CCD_USE_STILL : CCD_USE_NONE, step->exposure);
    }
    return (CcdSpan){0};
}

static gboolean run_steps(CcdScript *script, const GArray *steps, CcdSpan *pictures)
{
    const CcdDriveMode *const focus = mode_for(script->base, CCD_USE_FOCUS);

    script->leaves_charge = focus && ccd_shutter_count_changes(script->base, focus->settings) == 0;
    for (guint i = 0; i < steps->len; i++) {
        const CcdSequenceStep *const step = &g_array_index(steps, CcdSequenceStep, i);

        script->step = (gint32)i + 1;
        const CcdSpan picture = run_step(script, step);
        if (pictures != NULL)
            pictures[i] = picture;
        /* A last preview runs on, and a part stays ready for more triggers. */
        if (i + 1 == steps->len && step->kind != CCD_STEP_PREVIEW && step->kind != CCD_STEP_TRIGGER)
            enter_mode(script, script->base, NULL, NULL, _("Back to the starting settings"));
        if (script->error != NULL) {
            g_prefix_error(&script->error, _("step %u (%s): "), i + 1,
                           ccd_step_kind_names[step->kind]);
            return FALSE;
        }
    }
    return TRUE;
}

static const CcdEvent *event_at(const CcdSetup *setup, guint index)
{
    return setup->events->pdata[index];
}

gboolean ccd_sequence_write_events(CcdSetup *setup, CcdSpan *pictures, GError **error)
{
    g_auto(CcdScript) script = {0};
    guint raw_count = 0;

    while (raw_count < setup->events->len && event_at(setup, raw_count)->step == 0)
        raw_count++;
    if (setup->steps->len == 0) {
        script.setup = ccd_setup_copy(setup);
        g_ptr_array_set_size(script.setup->events, (gint)raw_count);
    } else if (setup->steps->len > CCD_MAX_SEQUENCE_STEPS) {
        ccd_script_fail(&script, _("a sequence holds at most %d steps"), CCD_MAX_SEQUENCE_STEPS);
    } else if (ccd_script_start(&script, setup, raw_count)) {
        run_steps(&script, setup->steps, pictures);
        ccd_script_sort(&script, raw_count);
    }
    if (script.error != NULL) {
        g_propagate_error(error, g_steal_pointer(&script.error));
        return FALSE;
    }

    for (guint i = raw_count; i < setup->events->len; i++) {
        if (event_at(setup, i)->step == 0)
            g_ptr_array_add(script.setup->events, ccd_event_ref(setup->events->pdata[i]));
    }
    g_ptr_array_unref(setup->events);
    setup->events = g_ptr_array_ref(script.setup->events);
    return TRUE;
}

static guint next_step_event(const CcdSetup *setup, guint index)
{
    while (index < setup->events->len && event_at(setup, index)->step == 0)
        index++;
    return index;
}

gboolean ccd_sequence_is_current(const CcdSetup *setup, CcdSpan *pictures)
{
    g_autoptr(CcdSetup) fresh = ccd_setup_copy(setup);
    guint own = next_step_event(setup, 0);

    if (!ccd_sequence_write_events(fresh, pictures, NULL))
        return FALSE;
    for (guint i = next_step_event(fresh, 0); i < fresh->events->len;
         i = next_step_event(fresh, i + 1), own = next_step_event(setup, own + 1)) {
        if (own == setup->events->len ||
            !ccd_event_acts_alike(event_at(setup, own), event_at(fresh, i)))
            return FALSE;
    }
    return own == setup->events->len;
}

/* Cancelling a write that still waits for its latch point is a change too. */
static gboolean may_cancel_a_write(const CcdTimeline *timeline, const CcdOutcome *outcome)
{
    const CcdTicks field =
        ccd_raster_locate(ccd_timeline_raster(timeline), outcome->sent).field.start;
    CcdReadout before;
    const CcdTicks since = ccd_readout_previous(timeline, field, &before) ? before.first.time : 0;

    for (guint i = 0; i < ccd_timeline_event_count(timeline); i++) {
        const CcdOutcome *const other = ccd_timeline_outcome(timeline, i);
        if (other->fate == CCD_FATE_OVERWRITTEN && other->sent >= since &&
            other->sent <= outcome->sent)
            return TRUE;
    }
    return FALSE;
}

gboolean ccd_event_changes_nothing(const CcdSetup *setup, const CcdTimeline *timeline, guint index)
{
    const CcdEvent *const event = event_at(setup, index);
    const CcdOutcome *const outcome = ccd_timeline_outcome(timeline, index);
    const gsize size = ccd_device_values_size(setup->device);
    const gint32 *const before = ccd_timeline_values_at(timeline, outcome->sent - 1);
    g_autofree gint32 *after = g_memdup2(before, size);

    if (event->has_word)
        ccd_word_decode(setup->parameters, event->word, after);
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        after[event->assignments[i].setting] = event->assignments[i].value;
    return outcome->fate == CCD_FATE_APPLIED && memcmp(before, after, size) == 0 &&
           !may_cancel_a_write(timeline, outcome);
}
