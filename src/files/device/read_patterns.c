#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define MAX_PULSES 4096

static gboolean read_pulse_ends(CcdDeviceReader *reader, CcdJson json, CcdPulse *pulse)
{
    const CcdJson to = ccd_json_member(json, "to");

    pulse->to_end =
        ccd_json_type(to) == CCD_JSON_STRING && g_ascii_strcasecmp(ccd_json_text(to), "end") == 0;
    pulse->to.parameter = CCD_NONE;
    return ccd_read_count(reader, ccd_json_member(json, "every"), 1, &pulse->every) &&
           ccd_read_count(reader, ccd_json_member(json, "from"), CCD_REQUIRED, &pulse->from) &&
           (pulse->to_end || ccd_read_count(reader, to, CCD_REQUIRED, &pulse->to));
}

/* One entry in the file gives a pulse to each of its signals. */
static gboolean read_pulse(CcdDeviceReader *reader, CcdJson json, CcdPulse *pulses, CcdIndex *count)
{
    const CcdJson signals = ccd_json_member(json, "signals");
    CcdPulse pulse = {0};

    if (!ccd_read_keys(reader, json, CCD_KEYS("signals", "level", "from", "to", "every")) ||
        !ccd_json_expect(signals, CCD_JSON_ARRAY, reader->error) ||
        !read_pulse_ends(reader, json, &pulse))
        return FALSE;
    for (CcdJson name = ccd_json_first(signals); ccd_json_exists(name);
         name = ccd_json_next(name)) {
        if (!ccd_read_reference(reader, name, CCD_LIST_SIGNALS, &pulse.signal) ||
            !ccd_read_level(reader, ccd_json_member(json, "level"),
                            &reader->device->signals[pulse.signal], TRUE, &pulse.level))
            return FALSE;
        if (pulse.level != CCD_LEVEL_CLOCK &&
            !ccd_read_none_of(reader, json, CCD_KEYS("every"),
                              _("this key is only for the level “clock”")))
            return FALSE;
        pulses[(*count)++] = pulse;
    }
    return TRUE;
}

static gboolean read_pulses(CcdDeviceReader *reader, CcdJson list, CcdPattern *pattern)
{
    gsize total = 0;

    if (!ccd_json_expect(list, CCD_JSON_ARRAY, reader->error))
        return FALSE;
    for (CcdJson item = ccd_json_first(list); ccd_json_exists(item); item = ccd_json_next(item))
        total += ccd_json_length(ccd_json_member(item, "signals"));
    if (total > CCD_LONGEST_DEVICE_LIST)
        return ccd_json_fail(list, reader->error, CCD_ERROR_LIMIT,
                             _("a pattern can hold at most %d pulses"), CCD_LONGEST_DEVICE_LIST);

    gsize in_all = total;
    for (CcdIndex i = 0; i < reader->device->pattern_count; i++)
        in_all += (gsize)reader->device->patterns[i].pulse_count;
    if (in_all > MAX_PULSES)
        return ccd_json_fail(list, reader->error, CCD_ERROR_LIMIT,
                             _("a part’s patterns can hold at most %d pulses in all"), MAX_PULSES);

    CcdPulse *const pulses = ccd_device_allocate(reader->device, total, sizeof *pulses);
    pattern->pulses = pulses;
    gboolean all_read = TRUE;
    for (CcdJson item = ccd_json_first(list); ccd_json_exists(item); item = ccd_json_next(item)) {
        if (!read_pulse(reader, item, pulses, &pattern->pulse_count)) {
            ccd_read_recover(reader);
            all_read = FALSE;
        }
    }
    return all_read;
}

static gboolean read_pattern(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdPattern *const pattern = item;
    const CcdJson copies = ccd_json_member(json, "copies");
    const CcdJson overrun = ccd_json_member(json, "may_overrun");
    const CcdJson delays = ccd_json_member(json, "delays_driver");
    const CcdJson length = ccd_json_member(json, "stage_clocks");

    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("name", "label", "basis", "source", "pulses", "copies", "pitch",
                                "may_overrun", "stage_clocks", "delays_driver")) ||
        !ccd_read_basis(reader, json, &pattern->basis, &pattern->source))
        return FALSE;

    /* We never pass off a plain number of our own as the user's. */
    if (reader->device->built_in && pattern->basis == CCD_BASIS_USER)
        pattern->basis = CCD_BASIS_ASSUMED;
    pattern->is_stage = ccd_json_exists(length);
    return ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_PATTERNS,
                             &pattern->name) &&
           ccd_read_text(reader, json, "label", pattern->name, &pattern->label) &&
           ccd_read_count(reader, copies, 1, &pattern->copies) &&
           ccd_read_count(reader, ccd_json_member(json, "pitch"),
                          ccd_json_exists(copies) ? CCD_REQUIRED : 0, &pattern->pitch) &&
           (!ccd_json_exists(overrun) ||
            ccd_json_get_boolean(overrun, &pattern->may_overrun, reader->error)) &&
           (!ccd_json_exists(delays) ||
            ccd_json_get_boolean(delays, &pattern->delays_driver, reader->error)) &&
           ccd_read_count(reader, length, 0, &pattern->length) &&
           read_pulses(reader, ccd_json_member(json, "pulses"), pattern);
}

static gboolean read_state(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdPinState *const state = item;
    CcdDevice *const device = reader->device;
    const CcdJson levels = ccd_json_member(json, "levels");

    if (!ccd_read_keys(reader, json, CCD_KEYS("name", "label", "basis", "source", "levels")) ||
        !ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_STATES, &state->name) ||
        !ccd_read_text(reader, json, "label", state->name, &state->label) ||
        !ccd_read_basis(reader, json, &state->basis, &state->source) ||
        !ccd_json_expect(levels, CCD_JSON_OBJECT, reader->error))
        return FALSE;

    CcdForcedLevel *forced = ccd_device_allocate(device, ccd_json_length(levels), sizeof *forced);
    state->levels = forced;
    for (CcdJson level = ccd_json_first(levels); ccd_json_exists(level);
         level = ccd_json_next(level), forced++) {
        forced->signal =
            ccd_device_find(device, CCD_LIST_SIGNALS, ccd_json_key(level), reader->error);
        if (forced->signal == CCD_NONE)
            return ccd_json_locate_error(level, reader->error);
        if (!ccd_read_level(reader, level, &device->signals[forced->signal], FALSE, &forced->level))
            return FALSE;
        state->level_count++;
    }
    return TRUE;
}

gboolean ccd_read_patterns(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;

    return ccd_read_list(reader, ccd_json_member(reader->root, "patterns"), read_pattern,
                         sizeof(CcdPattern), &device->patterns, &device->pattern_count) &&
           ccd_read_list(reader, ccd_json_member(reader->root, "states"), read_state,
                         sizeof(CcdPinState), &device->states, &device->state_count);
}
