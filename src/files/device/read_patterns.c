#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define MAX_PULSES 4096

/* One entry in the file gives a pulse to each of its signals. */
static void read_pulse(CcdDeviceReader *reader, CcdJson json, CcdPulse *pulses, CcdIndex *count)
{
    const char *const to = ccd_json_text(ccd_json_member(json, "to"));
    CcdPulse pulse = {.to = CCD_NUMBER(0),
                      .to_end = to != NULL && g_ascii_strcasecmp(to, "end") == 0};

    ccd_read_keys(reader, json, CCD_KEYS("signals", "level", "from", "to", "every"));

    const CcdJson signals = ccd_read_required(reader, json, "signals", CCD_JSON_ARRAY);
    pulse.every = ccd_read_count(reader, json, "every", 1);
    pulse.from = ccd_read_count(reader, json, "from", CCD_REQUIRED);
    if (!pulse.to_end)
        pulse.to = ccd_read_count(reader, json, "to", CCD_REQUIRED);
    CCD_JSON_FOR_EACH(name, signals)
    {
        pulse.signal = ccd_read_reference(reader, name, NULL, CCD_LIST_SIGNALS);
        pulse.level = ccd_read_level(reader, json, "level", pulse.signal, TRUE);
        if (pulse.level != CCD_LEVEL_CLOCK && ccd_json_has(json, "every"))
            ccd_read_refuse(reader, json, "every", _("this key is only for the level “clock”"));
        pulses[(*count)++] = pulse;
    }
}

static void read_pulses(CcdDeviceReader *reader, CcdJson list, CcdPattern *pattern)
{
    gsize total = 0;
    gboolean all_read = TRUE;

    CCD_JSON_FOR_EACH(item, list)
    {
        total += ccd_json_length(ccd_json_member(item, "signals"));
    }
    if (total > CCD_LONGEST_DEVICE_LIST)
        ccd_read_fail(reader, list, CCD_ERROR_LIMIT, _("a pattern can hold at most %d pulses"),
                      CCD_LONGEST_DEVICE_LIST);

    gsize in_all = total;
    for (CcdIndex i = 0; i < reader->device->pattern_count; i++)
        in_all += (gsize)reader->device->patterns[i].pulse_count;
    if (in_all > MAX_PULSES)
        ccd_read_fail(reader, list, CCD_ERROR_LIMIT,
                      _("a part’s patterns can hold at most %d pulses in all"), MAX_PULSES);
    if (!ccd_read_ok(reader))
        return;

    CcdPulse *const pulses = ccd_device_allocate(reader->device, total, sizeof *pulses);
    pattern->pulses = pulses;
    CCD_JSON_FOR_EACH(item, list)
    {
        read_pulse(reader, item, pulses, &pattern->pulse_count);
        all_read &= ccd_read_ok(reader);
        ccd_read_recover(reader);
    }
    reader->has_lost_item = !all_read;
}

static void read_pattern(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdPattern *const pattern = item;

    ccd_read_keys(reader, json,
                  CCD_KEYS("name", "label", "basis", "source", "pulses", "copies", "pitch",
                           "may_overrun", "stage_clocks", "delays_driver"));
    pattern->basis = ccd_read_basis(reader, json, &pattern->source);
    /* We never pass off a plain number of our own as the user's. */
    if (reader->device->built_in && pattern->basis == CCD_BASIS_USER)
        pattern->basis = CCD_BASIS_ASSUMED;
    pattern->name = ccd_read_new_name(reader, json, "name", CCD_LIST_PATTERNS);
    pattern->label = ccd_read_text(reader, json, "label", pattern->name);
    pattern->copies = ccd_read_count(reader, json, "copies", 1);
    pattern->pitch =
        ccd_read_count(reader, json, "pitch", ccd_json_has(json, "copies") ? CCD_REQUIRED : 0);
    pattern->may_overrun = ccd_read_flag(reader, json, "may_overrun");
    pattern->delays_driver = ccd_read_flag(reader, json, "delays_driver");
    pattern->is_stage = ccd_json_has(json, "stage_clocks");
    pattern->length = ccd_read_count(reader, json, "stage_clocks", 0);
    read_pulses(reader, ccd_read_required(reader, json, "pulses", CCD_JSON_ARRAY), pattern);
}

static void read_state(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdPinState *const state = item;

    ccd_read_keys(reader, json, CCD_KEYS("name", "label", "basis", "source", "levels"));
    state->name = ccd_read_new_name(reader, json, "name", CCD_LIST_STATES);
    state->label = ccd_read_text(reader, json, "label", state->name);
    state->basis = ccd_read_basis(reader, json, &state->source);

    const CcdJson levels = ccd_read_required(reader, json, "levels", CCD_JSON_OBJECT);
    CcdForcedLevel *forced =
        ccd_device_allocate(reader->device, ccd_json_length(levels), sizeof *forced);
    state->levels = forced;
    for (CcdJson level = ccd_json_first(levels); ccd_json_exists(level) && ccd_read_ok(reader);
         level = ccd_json_next(level)) {
        const CcdIndex signal =
            ccd_read_look_up(reader, level, ccd_json_key(level), CCD_LIST_SIGNALS);
        forced[state->level_count++] =
            (CcdForcedLevel){signal, ccd_read_level(reader, level, NULL, signal, FALSE)};
    }
}

void ccd_read_patterns(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;

    ccd_read_list(reader, reader->root, "patterns", read_pattern, sizeof(CcdPattern),
                  &device->patterns, &device->pattern_count);
    ccd_read_list(reader, reader->root, "states", read_state, sizeof(CcdPinState), &device->states,
                  &device->state_count);
}
