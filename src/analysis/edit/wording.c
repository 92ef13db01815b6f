#include "analysis/edit/wording.h"

#include "analysis/edit/setting_text.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>

/* Longer lists are cut short, so that a sentence fits in three lines of a side panel. */
#define MAX_SIGNAL_NAMES 4
#define MAX_CAUSES 2

char *ccd_wording_mark(char *number, gboolean assumed)
{
    g_autofree char *plain = number;

    return g_strconcat(assumed ? "≈ " : "", plain, NULL);
}

char *ccd_wording_list(const GPtrArray *items, const char *before_last)
{
    GString *const text = g_string_new(NULL);

    for (guint i = 0; i < items->len; i++) {
        if (i > 0)
            g_string_append(text, i + 1 < items->len ? ", " : before_last);
        g_string_append(text, items->pdata[i]);
    }
    return g_string_free(text, FALSE);
}

char *ccd_wording_of_signals(const CcdDevice *device, const GArray *signals)
{
    const guint named = signals->len <= MAX_SIGNAL_NAMES ? signals->len : MAX_SIGNAL_NAMES - 1;
    const guint rest = signals->len - named;
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; i < named; i++)
        g_ptr_array_add(names, g_strdup(device->signals[g_array_index(signals, CcdIndex, i)].name));
    if (rest > 0)
        g_ptr_array_add(names, g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u more signal",
                                                           "%u more signals", rest),
                                               rest));
    return ccd_wording_list(names, _(" and "));
}

/* In the largest unit of the raster that goes into it, or else as a time. */
static char *distance_text(const CcdTimeline *timeline, const CcdFieldShape *shape, CcdTicks ticks)
{
    const CcdTicks clock = shape->ticks_per_clock;

    if (ticks % clock == 0)
        return ccd_field_shape_format_clocks(shape, ticks / clock);
    if (2 * ticks == clock)
        return g_strdup(_("half a pixel"));
    if (4 * ticks == clock)
        return g_strdup(_("a quarter of a pixel"));
    return ccd_format_duration(ccd_ticks_to_seconds(ticks, ccd_timeline_ticks_per_second(timeline)),
                               3);
}

static char *move_text(const CcdSignalChange *change, const char *names, guint count,
                       const CcdTimeline *after)
{
    const CcdRasterPlace place = ccd_raster_locate(ccd_timeline_raster(after), change->time);
    g_autofree char *distance =
        ccd_wording_mark(distance_text(after, place.shape, ABS(change->amount)), change->assumed);
    g_autofree char *when =
        g_strdup_printf(change->amount > 0 ? _("%s later") : _("%s earlier"), distance);

    if (change->kind == CCD_SIGNAL_DELAYED)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s comes %s", "%s come %s", count),
                               names, when);
    return g_strdup_printf(change->kind == CCD_SIGNAL_RISE_MOVED
                               ? g_dngettext(GETTEXT_PACKAGE, "%s rises %s", "%s rise %s", count)
                               : g_dngettext(GETTEXT_PACKAGE, "%s falls %s", "%s fall %s", count),
                           names, when);
}

static char *count_text(const CcdSignalChange *change, const char *names)
{
    const gulong size = (gulong)ABS(change->amount);
    g_autofree char *number = ccd_wording_mark(g_strdup_printf("%lu", size), change->assumed);

    if (change->kind == CCD_SIGNAL_SHUTTER_COUNT)
        return g_strdup_printf(
            change->amount > 0
                ? g_dngettext(GETTEXT_PACKAGE, "%s more %s pulse", "%s more %s pulses", size)
                : g_dngettext(GETTEXT_PACKAGE, "%s %s pulse fewer", "%s fewer %s pulses", size),
            number, names);

    g_autofree char *pulses = g_strdup_printf(
        change->amount > 0
            ? g_dngettext(GETTEXT_PACKAGE, "%s more pulse on %s", "%s more pulses on %s", size)
            : g_dngettext(GETTEXT_PACKAGE, "%s pulse fewer on %s", "%s fewer pulses on %s", size),
        number, names);
    if (change->fields == 1)
        return g_strdup_printf(_("%s in each field"), pulses);
    return g_strdup_printf(_("%s in %ld fields"), pulses, (long)change->fields);
}

/* For the kinds that have no number. */
static char *state_text(const CcdSignalChange *change, const char *names, guint count,
                        const CcdSignal *signal)
{
    switch (change->kind) {
    case CCD_SIGNAL_STOPS:
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s stops", "%s stop", count), names);
    case CCD_SIGNAL_STARTS:
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s starts", "%s start", count), names);
    case CCD_SIGNAL_INVERTED:
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%s is inverted", "%s are inverted", count), names);
    case CCD_SIGNAL_HELD:
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s goes to %s", "%s go to %s", count),
                               names, signal->level_names[change->amount]);
    default:
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s gets another waveform",
                                           "%s get other waveforms", count),
                               names);
    }
}

static gboolean are_alike(const CcdDevice *device, const CcdSignalChange *a,
                          const CcdSignalChange *b)
{
    return a->kind == b->kind && a->amount == b->amount &&
           (a->kind != CCD_SIGNAL_HELD ||
            g_str_equal(device->signals[a->signal].level_names[a->amount],
                        device->signals[b->signal].level_names[b->amount]));
}

char *ccd_wording_take_changes(GArray *changes, const CcdTimeline *after)
{
    const CcdDevice *const device = ccd_timeline_device(after);
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    CcdSignalChange change = g_array_index(changes, CcdSignalChange, 0);

    for (guint i = changes->len; i-- > 0;) {
        const CcdSignalChange *const other = &g_array_index(changes, CcdSignalChange, i);
        if (!are_alike(device, &change, other))
            continue;
        change.assumed = change.assumed || other->assumed;
        g_array_prepend_val(signals, other->signal);
        g_array_remove_index(changes, i);
    }

    g_autofree char *names = ccd_wording_of_signals(device, signals);
    if (change.kind == CCD_SIGNAL_SHUTTER_COUNT || change.kind == CCD_SIGNAL_COUNT)
        return count_text(&change, names);
    if (change.kind == CCD_SIGNAL_PERIOD) {
        g_autofree char *rate = ccd_format_frequency(
            (double)ccd_timeline_ticks_per_second(after) / (double)change.amount, 5);
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%s runs at %s", "%s run at %s", signals->len), names,
            rate);
    }
    if (change.kind == CCD_SIGNAL_DELAYED || change.kind == CCD_SIGNAL_RISE_MOVED ||
        change.kind == CCD_SIGNAL_FALL_MOVED)
        return move_text(&change, names, signals->len, after);

    g_autofree char *text =
        state_text(&change, names, signals->len, &device->signals[change.signal]);
    return change.assumed ? g_strdup_printf(_("%s (≈ assumed)"), text) : g_steal_pointer(&text);
}

static void add_setting(GPtrArray *edits, CcdEditCause *cause, const CcdDevice *device,
                        CcdIndex index, gint32 before, gint32 after)
{
    if (before == after)
        return;

    const CcdSetting *const setting = &device->settings[index];
    g_autofree char *from = ccd_setting_value_label(setting, before);
    g_autofree char *to = ccd_setting_value_label(setting, after);

    g_ptr_array_add(edits, g_str_equal(from, to)
                               ? g_strdup_printf("%s %d → %d", setting->name, before, after)
                               : g_strdup_printf("%s %s → %s", setting->name, from, to));
    cause->setting = index;
    cause->values[0] = before;
    cause->values[1] = after;
}

static void add_parameter(GPtrArray *edits, CcdEditCause *cause, const CcdSetup *before,
                          const CcdSetup *after, CcdIndex index)
{
    const CcdParameter *const parameter = &after->device->parameters[index];
    const double from = ccd_parameters_value(before->parameters, index);
    const double to = ccd_parameters_value(after->parameters, index);
    const CcdBasis bases[] = {ccd_parameters_basis(before->parameters, index),
                              ccd_parameters_basis(after->parameters, index)};

    if (from == to && bases[0] == bases[1])
        return;

    g_autofree char *former =
        ccd_wording_mark(ccd_format_parameter(parameter, from), bases[0] == CCD_BASIS_ASSUMED);
    g_autofree char *present =
        ccd_wording_mark(ccd_format_parameter(parameter, to), bases[1] == CCD_BASIS_ASSUMED);
    g_ptr_array_add(edits, g_strdup_printf("%s %s → %s", parameter->label, former, present));
    cause->parameter = index;
}

/* An event that keeps its place and its settings is named by the values that differ. */
static void add_changed_event(GPtrArray *edits, CcdEditCause *cause, const CcdDevice *device,
                              const CcdEvent *before, const CcdEvent *after)
{
    g_autofree char *from = ccd_position_to_text(&before->at);
    g_autofree char *to = ccd_position_to_text(&after->at);
    const guint former_count = edits->len;

    cause->event_moved = !g_str_equal(from, to);
    if (cause->event_moved)
        g_ptr_array_add(edits, g_strdup_printf(_("Event moved %s → %s"), from, to));
    for (CcdIndex i = 0;
         before->assignment_count == after->assignment_count && i < after->assignment_count; i++) {
        const CcdAssignment *const was = &before->assignments[i];
        if (was->setting == after->assignments[i].setting)
            add_setting(edits, cause, device, was->setting, was->value,
                        after->assignments[i].value);
    }
    if (edits->len == former_count)
        g_ptr_array_add(edits, g_strdup_printf(_("Event at %s changed"), to));
}

/* An edit leaves the events that it does not touch shared between the two setups. */
static void add_events(GPtrArray *edits, CcdEditCause *cause, const CcdSetup *before,
                       const CcdSetup *after)
{
    gpointer *const old_events = before->events->pdata;
    gpointer *const new_events = after->events->pdata;
    guint old_end = before->events->len;
    guint new_end = after->events->len;
    guint first = 0;

    while (first < old_end && first < new_end && old_events[first] == new_events[first])
        first++;
    for (; first < old_end && first < new_end && old_events[old_end - 1] == new_events[new_end - 1];
         old_end--)
        new_end--;

    const guint removed = old_end - first;
    const guint added = new_end - first;
    cause->first_event = first;
    cause->event = added == 1 ? (gint)first : -1;
    if (removed == 1 && added == 1) {
        add_changed_event(edits, cause, after->device, old_events[first], new_events[first]);
    } else if (removed + added == 1) {
        const CcdEvent *const event = added == 1 ? new_events[first] : old_events[first];
        g_autofree char *at = ccd_position_to_text(&event->at);
        g_ptr_array_add(
            edits,
            g_strdup_printf(added == 1 ? _("Event added at %s") : _("Event at %s removed"), at));
    } else if (removed + added > 0) {
        g_ptr_array_add(edits, g_strdup(removed == 0 ? _("Events added")
                                        : added == 0 ? _("Events removed")
                                                     : _("Events changed")));
    }
}

static const CcdSequenceStep *step_of(const CcdSetup *setup, guint index)
{
    return &g_array_index(setup->steps, CcdSequenceStep, index);
}

/* NULL if the steps are the same. */
static char *step_edit_text(const CcdSetup *before, const CcdSetup *after)
{
    guint old_end = before->steps->len;
    guint new_end = after->steps->len;
    guint first = 0;

    while (first < old_end && first < new_end &&
           ccd_sequence_step_equal(step_of(before, first), step_of(after, first)))
        first++;
    for (; first < old_end && first < new_end &&
           ccd_sequence_step_equal(step_of(before, old_end - 1), step_of(after, new_end - 1));
         old_end--)
        new_end--;

    const guint removed = old_end - first;
    const guint added = new_end - first;
    if (removed + added == 0)
        return NULL;
    if (removed + added == 1)
        return g_strdup_printf(
            added == 1 ? _("Step %u (%s) added") : _("Step %u (%s) removed"), first + 1,
            ccd_step_kind_label(step_of(added == 1 ? after : before, first)->kind));
    if (removed != 1 || added != 1 || step_of(before, first)->kind != step_of(after, first)->kind)
        return g_strdup(_("Steps changed"));

    g_autofree char *from = ccd_sequence_step_value_to_text(step_of(before, first));
    g_autofree char *to = ccd_sequence_step_value_to_text(step_of(after, first));
    return g_strdup_printf(_("Step %u (%s) %s → %s"), first + 1,
                           ccd_step_kind_label(step_of(after, first)->kind), from, to);
}

CcdEditCause ccd_wording_of_cause(const CcdSetup *before, const CcdSetup *after)
{
    const CcdDevice *const device = after->device;
    g_autoptr(GPtrArray) edits = g_ptr_array_new_with_free_func(g_free);
    CcdEditCause cause = {.setting = CCD_NONE, .parameter = CCD_NONE};

    for (CcdIndex i = 0; i < device->setting_count; i++)
        add_setting(edits, &cause, device, i, before->values[i], after->values[i]);
    for (CcdIndex i = 0; i < device->parameter_count; i++)
        add_parameter(edits, &cause, before, after, i);
    add_events(edits, &cause, before, after);
    if (edits->len > 1)
        cause.setting = cause.parameter = CCD_NONE;
    if (edits->len > MAX_CAUSES) {
        const guint rest = edits->len - 1;
        g_ptr_array_set_size(edits, 1);
        g_ptr_array_add(edits, g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u more value",
                                                           "%u more values", rest),
                                               rest));
    }
    if (edits->len == 0)
        return cause;

    /* The user edited the step, and the program wrote the settings and events. */
    cause.text = step_edit_text(before, after);
    cause.is_of_steps = cause.text != NULL;
    if (!cause.is_of_steps)
        cause.text = ccd_wording_list(edits, _(" and "));
    return cause;
}
