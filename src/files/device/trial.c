/* Runs a user's part before anyone else does, so that a fault is reported with its place. */
#include "chips/table/table.h"
#include "engine/timeline.h"
#include "files/device/reader.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>

#define MAX_COMBINATIONS 4096

/* An item is blamed once, though several modes may use it. */
static void blame(CcdDeviceReader *reader, GHashTable *blamed, gconstpointer culprit)
{
    if (g_hash_table_add(blamed, (gpointer)culprit))
        ccd_json_locate_error(ccd_read_place(reader, culprit), reader->error);
    else
        g_clear_error(reader->error);
    ccd_read_recover(reader);
}

static void check_numbers(CcdDeviceReader *reader, const CcdSetup *setup)
{
    const CcdDevice *const device = reader->device;
    const CcdState state = {device, setup->parameters, setup->values, NULL};
    g_autoptr(GHashTable) blamed = g_hash_table_new(NULL, NULL);
    gconstpointer culprit = NULL;
    double unused;

    for (const CcdExpression *each = device->expressions; each != NULL; each = each->next) {
        if (!ccd_expression_evaluate(each, setup->parameters, NULL, &unused, reader->error))
            blame(reader, blamed, each);
    }
    if (reader->mistakes->len > 0)
        return;
    if (!ccd_word_check_layout(setup->parameters, reader->error))
        ccd_json_locate_error(ccd_json_member(reader->root, "settings"), reader->error);
    ccd_read_recover(reader);
    for (CcdIndex i = 0; i < device->pattern_count; i++) {
        if (!ccd_pattern_check(&state, &device->patterns[i], CCD_AMOUNT(CCD_MAX_COUNT),
                               reader->error))
            blame(reader, blamed, &device->patterns[i]);
    }
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (!ccd_signal_check_clock(&state, &device->signals[i], reader->error))
            blame(reader, blamed, &device->signals[i]);
    }
    for (CcdIndex i = 0; i < device->table->mode_count; i++) {
        if (!ccd_table_check_mode(&state, &device->table->modes[i], &culprit, reader->error))
            blame(reader, blamed, culprit);
    }
}

/* Of CcdIndex: the settings that choose the mode. */
static GArray *find_selectors(const CcdDevice *device)
{
    const CcdTablePart *const table = device->table;
    GArray *const selectors = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    g_autofree gboolean *listed = g_new0(gboolean, (gsize)device->setting_count);

    for (CcdIndex mode = 0; mode < table->mode_count; mode++) {
        const CcdTableCondition *const when = &table->modes[mode].when;
        for (CcdIndex i = 0; i < when->count; i++) {
            if (!listed[when->settings[i]])
                g_array_append_val(selectors, when->settings[i]);
            listed[when->settings[i]] = TRUE;
        }
    }
    return selectors;
}

/* Counts through the selectors' values. FALSE once they are all back at their least. */
static gboolean next_combination(const GArray *selectors, CcdSetup *setup)
{
    for (guint i = 0; i < selectors->len; i++) {
        const CcdIndex setting = g_array_index(selectors, CcdIndex, i);
        if (setup->values[setting]++ < setup->device->settings[setting].maximum)
            return TRUE;
        setup->values[setting] = setup->device->settings[setting].minimum;
    }
    return FALSE;
}

static char *describe_combination(const GArray *selectors, const CcdSetup *setup)
{
    GString *const text = g_string_new(NULL);

    for (guint i = 0; i < selectors->len; i++) {
        const CcdIndex index = g_array_index(selectors, CcdIndex, i);
        const CcdSetting *const setting = &setup->device->settings[index];
        g_string_append_printf(text, "%s%s = ", i > 0 ? ", " : "", setting->name);
        if (setting->choice_count > 0)
            g_string_append(text, setting->choices[setup->values[index]].name);
        else
            g_string_append_printf(text, "%d", setup->values[index]);
    }
    return g_string_free(text, FALSE);
}

static gboolean build(CcdDeviceReader *reader, const CcdSetup *setup, CcdJson place)
{
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, reader->error);

    return timeline != NULL || ccd_json_locate_error(place, reader->error);
}

static gboolean try_modes(CcdDeviceReader *reader, CcdSetup *setup)
{
    const CcdTablePart *const table = reader->device->table;
    const CcdJson modes = ccd_json_member(ccd_json_member(reader->root, "table"), "modes");
    g_autoptr(GArray) selectors = find_selectors(reader->device);
    g_autofree gboolean *reached = g_new0(gboolean, (gsize)table->mode_count);
    guint combinations = 0;

    for (guint i = 0; i < selectors->len; i++) {
        const CcdIndex setting = g_array_index(selectors, CcdIndex, i);
        setup->values[setting] = setup->device->settings[setting].minimum;
    }
    do {
        const CcdIndex mode = ccd_table_find_mode(table, setup->values);
        if (++combinations > MAX_COMBINATIONS)
            return ccd_json_fail(modes, reader->error, CCD_ERROR_LIMIT,
                                 _("the settings that choose the mode can have at most %d "
                                   "combinations of values"),
                                 MAX_COMBINATIONS);
        if (mode == CCD_NONE) {
            g_autofree char *values = describe_combination(selectors, setup);
            return ccd_json_fail(modes, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("no mode fits %s; add one, or leave “when” out of the last"),
                                 values);
        }
        if (!reached[mode] && !build(reader, setup, ccd_read_place(reader, &table->modes[mode])))
            return FALSE;
        reached[mode] = TRUE;
    } while (next_combination(selectors, setup));

    for (CcdIndex i = 0; i < table->mode_count; i++) {
        if (!reached[i])
            return ccd_json_fail(ccd_read_place(reader, &table->modes[i]), reader->error,
                                 CCD_ERROR_BAD_VALUE, "%s",
                                 _("this mode is never used, since an earlier one always fits"));
    }
    return TRUE;
}

static gboolean try_charts(CcdDeviceReader *reader)
{
    CCD_JSON_FOR_EACH(chart, ccd_json_member(reader->root, "charts"))
    {
        g_autoptr(CcdSetup) setup =
            ccd_settings_file_from_json(chart, reader->device, reader->error);
        if (setup == NULL || !build(reader, setup, chart))
            return FALSE;
    }
    return TRUE;
}

void ccd_try_device(CcdDeviceReader *reader)
{
    g_autoptr(CcdSetup) setup = ccd_setup_new(reader->device);

    check_numbers(reader, setup);
    if (reader->mistakes->len == 0 && try_modes(reader, setup))
        try_charts(reader);
}
