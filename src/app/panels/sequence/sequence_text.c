#include "app/panels/sequence/sequence_text.h"

#include <glib/gi18n-lib.h>

#include "analysis/basis.h"
#include "analysis/sequence/steps.h"
#include "analysis/solver/solution_text.h"
#include "base/quantity.h"
#include "chart/explain.h"
#include "device/value_text.h"
#include "device/word.h"
#include "engine/meaning.h"

#define SURE_TITLE_CHARS 32
#define DIGITS 4

static CcdRasterPoint point_at(const CcdModel *model, CcdTicks time)
{
    return ccd_raster_locate(ccd_timeline_raster(model->timeline), time).point;
}

static char *duration_text(const CcdModel *model, CcdTicks ticks)
{
    return ccd_format_duration(ccd_ticks_to_seconds(ticks, model->figures.ticks_per_second),
                               DIGITS);
}

static gint compare_ends(gconstpointer exposure, gconstpointer wanted)
{
    const CcdTicks end = ((const CcdExposure *)exposure)->end.time;
    const CcdTicks other = ((const CcdExposure *)wanted)->end.time;

    return (end > other) - (end < other);
}

gint ccd_sequence_find_exposure(const GArray *exposures, CcdTicks end)
{
    const CcdExposure wanted = {.end.time = end};
    guint index = 0;

    return g_array_binary_search((GArray *)exposures, &wanted, compare_ends, &index) ? (gint)index
                                                                                     : -1;
}

static void add_assignment(GString *text, const CcdSetting *setting, gint32 value)
{
    g_autofree char *number = ccd_setting_to_text(setting, value);

    if (text->len > 0)
        g_string_append(text, ", ");
    if (setting->choice_count > 0)
        g_string_append_printf(text, "%s = %s", setting->name, setting->choices[value].label);
    else if (setting->kind == CCD_SETTING_PIN)
        g_string_append_printf(text, "%s = %s", setting->name, value ? _("High") : _("Low"));
    else
        g_string_append_printf(text, "%s = %s", setting->name, number);
}

static char *action_text(const CcdDevice *device, const CcdEvent *event)
{
    g_autoptr(GString) text = g_string_new(NULL);

    if (event->has_word) {
        g_autofree char *hex = ccd_word_hex(&device->words[0], event->word);
        g_string_append(text, hex);
    }
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        add_assignment(text, &device->settings[event->assignments[i].setting],
                       event->assignments[i].value);
    if (!event->has_width)
        return g_strdup(text->str);

    g_autofree char *width = ccd_format_duration(
        (double)event->width.numerator / (double)event->width.denominator, DIGITS);
    /* Translators: a pulse, as in "TRIG = Low for 10 µs". */
    return g_strdup_printf(_("%s for %s"), text->str, width);
}

static void add_effect(GString *text, const CcdModel *model, guint index)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, index);
    const gboolean assumed = ccd_latch_is_assumed(model, index, outcome->effective);
    g_autofree char *place = ccd_format_raster_point(point_at(model, outcome->effective));

    if (outcome->effective == outcome->sent)
        g_string_append(text, _("Takes effect at once"));
    else
        g_string_append_printf(text, assumed ? _("Takes effect at ≈ %s") : _("Takes effect at %s"),
                               place);
}

static void add_first_picture(GString *text, const CcdModel *model, const GArray *exposures,
                              guint index)
{
    CcdExposure picture;

    if (!ccd_event_first_picture(model, index, &picture))
        return;

    const gint number = ccd_sequence_find_exposure(exposures, picture.end.time) + 1;
    const long long field = point_at(model, picture.readout.first.time).field;
    g_string_append_c(text, '\n');
    if (number > 0)
        g_string_append_printf(text, _("First shows in exposure %d, read out in field %lld"),
                               number, field);
    else
        g_string_append_printf(text, _("First shows in the picture read out in field %lld"), field);
}

static void add_fate(CcdItemText *item, GString *text, const CcdModel *model, guint index)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, index);

    if (ccd_event_changes_nothing(model->setup, model->timeline, index)) {
        item->verdict = g_strdup(_("No change"));
        g_string_append(text, _("Its values are already in force."));
        return;
    }
    item->verdict_class = "bad";
    switch (outcome->fate) {
    case CCD_FATE_APPLIED:
        item->verdict = g_strdup(_("✓ Applied"));
        item->verdict_class = "good";
        add_effect(text, model, index);
        break;
    case CCD_FATE_OVERWRITTEN:
        item->verdict = g_strdup(_("! Overwritten"));
        g_string_append(text, _("A later write replaces one of its values before that acts."));
        break;
    case CCD_FATE_IGNORED:
        item->verdict = g_strdup(_("✕ Ignored"));
        g_string_append(text, outcome->reason);
        break;
    case CCD_FATE_PENDING:
        item->verdict = g_strdup(_("! Never acts"));
        g_string_append(text, _("The moment at which it would take effect never comes."));
        break;
    }
}

CcdItemText ccd_sequence_text_event(const CcdModel *model, const GArray *exposures, guint index)
{
    const CcdEvent *event = model->setup->events->pdata[index];
    const CcdTicks sent = ccd_timeline_outcome(model->timeline, index)->sent;
    const gboolean labelled = event->label && *event->label;
    g_autofree char *action = action_text(model->setup->device, event);
    g_autofree char *place = ccd_format_raster_point(point_at(model, sent));
    g_autofree char *time = duration_text(model, sent);
    CcdItemText item = {.title =
                            g_strdup_printf("%u. %s", index + 1, labelled ? event->label : action)};
    GString *detail = g_string_new(NULL);

    /* The title is cut after two lines, so many changes are spelt out below it. */
    if (labelled || g_utf8_strlen(action, -1) > SURE_TITLE_CHARS)
        g_string_append_printf(detail, "%s\n", action);
    g_string_append_printf(detail, _("Sent at %s (%s)"), place, time);
    g_string_append_c(detail, '\n');
    add_fate(&item, detail, model, index);
    add_first_picture(detail, model, exposures, index);

    const CcdFlash *flash = ccd_flashes_of_event(model->flashes, index);
    if (flash) {
        g_autofree char *advice = ccd_flash_describe(flash, model->figures.ticks_per_second);
        g_string_append_printf(detail, "\n%s", advice);
    }
    item.detail = g_string_free(detail, FALSE);
    return item;
}

CcdItemText ccd_sequence_text_exposure(const CcdModel *model, const GArray *exposures, guint index)
{
    const CcdExposure *exposure = &g_array_index(exposures, CcdExposure, index);
    const gboolean assumed = ccd_exposure_is_assumed(model, exposure);
    g_autofree char *length = duration_text(model, exposure->end.time - exposure->start.time);
    g_autofree char *mode =
        ccd_meaning_of_mode(model->setup->parameters,
                            ccd_timeline_values_at(model->timeline, exposure->readout.last.time));

    return (CcdItemText){
        .title = g_strdup_printf(_("Exposure %u"), index + 1),
        .verdict = g_strconcat(assumed ? "≈ " : "", length, NULL),
        .verdict_class = assumed ? "assumed" : NULL,
        .detail =
            g_strdup_printf(_("Read out in field %lld: %s"),
                            (long long)point_at(model, exposure->readout.first.time).field, mode),
    };
}

char *ccd_sequence_text_step_result(const CcdModel *model, const CcdSequenceStep *step,
                                    CcdSpan picture)
{
    CcdExposure exposure;

    if (ccd_step_kind_counts_fields(step->kind))
        return g_strdup(g_dngettext(GETTEXT_PACKAGE, "field", "fields", (gulong)step->fields));
    if (picture.end == 0 || !ccd_exposure_next(model->timeline, picture.start, &exposure))
        return g_strdup(_("exposure"));

    const CcdTicks ticks = exposure.end.time - exposure.start.time;
    g_autofree char *length = duration_text(model, ticks);
    g_autofree char *error = ccd_format_exposure_error(
        ccd_ticks_to_seconds(ticks, model->figures.ticks_per_second),
        (double)step->exposure.numerator / (double)step->exposure.denominator);
    return g_strdup_printf("%s%s · %s", ccd_exposure_is_assumed(model, &exposure) ? "≈ " : "",
                           length, error);
}

void ccd_sequence_text_add_brief(const CcdModel *model, guint index, GString *times,
                                 GString *actions)
{
    const CcdEvent *event = model->setup->events->pdata[index];
    g_autofree char *action =
        event->label ? g_strdup(event->label) : action_text(model->setup->device, event);
    CcdSpan window;
    const gboolean latches = ccd_timeline_write_window(model->timeline, index, &window);
    g_autofree char *place = ccd_format_raster_point(
        point_at(model, latches ? window.end : ccd_timeline_outcome(model->timeline, index)->sent));

    if (times->len > 0) {
        g_string_append_c(times, '\n');
        g_string_append_c(actions, '\n');
    }
    if (!latches)
        g_string_append_printf(times, _("at %s"), place);
    else if (ccd_latch_is_assumed(model, index, window.end))
        g_string_append_printf(times, _("by ≈ %s"), place);
    else
        g_string_append_printf(times, _("by %s"), place);
    g_string_append(actions, g_strdelimit(action, "\n", ' '));
}
