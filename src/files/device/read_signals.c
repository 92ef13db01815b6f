#include "files/device/reader.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>

#define MAX_CLOCK_DIVISOR 64
#define MAX_CLOCK_MULTIPLE 6 /* Each up to this divides a clock's ticks */
#define DELAY_DIGITS 7
#define HIGHEST_PIN_NUMBER 9999

static gboolean read_levels(CcdDeviceReader *reader, CcdJson levels, CcdSignal *signal)
{
    const CcdJson rails = ccd_json_member(reader->root, "rails");

    if (!ccd_json_exists(levels)) {
        signal->level_count = 2;
        signal->level_names[0] = "L";
        signal->level_names[1] = "H";
        return TRUE;
    }
    if (ccd_json_type(levels) != CCD_JSON_ARRAY || ccd_json_length(levels) < 2 ||
        ccd_json_length(levels) > CCD_MAX_LEVELS)
        return ccd_json_fail(levels, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("expected the names of two or three rails, the lowest first"));

    signal->has_volts = TRUE;
    for (CcdJson item = ccd_json_first(levels); ccd_json_exists(item); item = ccd_json_next(item)) {
        const CcdLevel level = signal->level_count++;
        if (!ccd_read_name(reader, item, &signal->level_names[level]))
            return FALSE;

        const CcdJson rail = ccd_json_member(rails, signal->level_names[level]);
        if (!ccd_json_exists(rail))
            return ccd_json_fail(item, reader->error, CCD_ERROR_UNKNOWN_NAME,
                                 _("“rails” gives no voltage for “%s”"),
                                 signal->level_names[level]);
        if (!ccd_read_number(reader, rail, CCD_NUMBER_REAL, &signal->volts[level]))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_clock(CcdDeviceReader *reader, CcdJson json, CcdSignal *signal)
{
    CcdClock *const clock = &signal->clock;
    const CcdJson cycle = ccd_json_member(json, "cycle");

    signal->pixel_rate = ccd_json_exists(json);
    if (!signal->pixel_rate)
        return TRUE;
    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("base", "divide", "multiply", "cycle", "rise", "fall")) ||
        !ccd_read_enum(reader, ccd_json_member(json, "base"), CCD_KEYS("pixel", "oscillator"), 0,
                       &clock->from_oscillator) ||
        !ccd_read_integer(reader, ccd_json_member(json, "divide"), 1, MAX_CLOCK_DIVISOR, 1,
                          &clock->period_numerator) ||
        !ccd_read_integer(reader, ccd_json_member(json, "multiply"), 1, MAX_CLOCK_MULTIPLE, 1,
                          &clock->period_denominator) ||
        !ccd_read_real(reader, cycle, 360, &clock->cycle))
        return FALSE;
    if (clock->cycle < 1)
        return ccd_json_fail(cycle, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("a cycle must be at least 1"));
    return ccd_read_number(reader, ccd_json_member(json, "rise"), CCD_NUMBER_REAL, &clock->rise) &&
           ccd_read_number(reader, ccd_json_member(json, "fall"), CCD_NUMBER_REAL, &clock->fall);
}

static gboolean read_follows(CcdDeviceReader *reader, CcdJson json, CcdSignal *signal)
{
    signal->follows = CCD_NONE;
    if (!ccd_json_exists(json))
        return TRUE;
    return ccd_read_reference(reader, json, CCD_LIST_SETTINGS, &signal->follows) &&
           (reader->device->settings[signal->follows].kind == CCD_SETTING_PIN ||
            ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                          _("a signal can only follow a setting of the kind “pin”")));
}

static gboolean read_signal(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdSignal *const signal = item;
    const CcdJson idle = ccd_json_member(json, "idle");
    const CcdJson active = ccd_json_member(json, "active");
    gint32 group;
    gint32 role;

    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("name", "kind", "help", "role", "levels", "idle", "active", "clock",
                                "follows", "rise_ns", "fall_ns")) ||
        !ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_SIGNALS,
                           &signal->name) ||
        !ccd_read_text(reader, json, "help", "", &signal->help) ||
        !ccd_read_enum(
            reader, ccd_json_member(json, "kind"),
            CCD_KEYS("sync", "vertical", "horizontal", "shutter", "clamp", "clock", "input"),
            CCD_REQUIRED, &group) ||
        !ccd_read_enum(reader, ccd_json_member(json, "role"),
                       CCD_KEYS("none", "vertical-sync", "horizontal-sync", "readout", "shutter",
                                "mechanical-shutter"),
                       CCD_ROLE_NONE, &role) ||
        !read_levels(reader, ccd_json_member(json, "levels"), signal) ||
        !read_clock(reader, ccd_json_member(json, "clock"), signal) ||
        !read_follows(reader, ccd_json_member(json, "follows"), signal) ||
        !ccd_read_real(reader, ccd_json_member(json, "rise_ns"), 0, &signal->rise_ns) ||
        !ccd_read_real(reader, ccd_json_member(json, "fall_ns"), 0, &signal->fall_ns))
        return FALSE;

    signal->delay.clock = CCD_NONE;
    signal->group = (CcdSignalGroup)group;
    signal->role = (CcdSignalRole)role;
    signal->idle = signal->pixel_rate ? CCD_LEVEL_CLOCK : 0;
    signal->active = (CcdLevel)(signal->level_count - 1);
    return (!ccd_json_exists(idle) || ccd_read_level(reader, idle, signal, TRUE, &signal->idle)) &&
           (!ccd_json_exists(active) ||
            ccd_read_level(reader, active, signal, FALSE, &signal->active));
}

static gboolean read_row(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    return ccd_read_reference(reader, json, CCD_LIST_SIGNALS, item);
}

static gboolean read_output_delay(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdOutputDelay *const delay = item;
    CcdSignal *const signals = (CcdSignal *)reader->device->signals;
    const CcdJson clock = ccd_json_member(json, "clock");
    const CcdJson outputs = ccd_json_member(json, "signals");
    const CcdJson range = ccd_json_member(json, "ns");
    const char *source;
    CcdRowList list = {0};

    if (!ccd_read_keys(reader, json, CCD_KEYS("signals", "clock", "edge", "ns", "source")) ||
        !ccd_read_length(reader, outputs, 1, CCD_MAX_SIGNALS) ||
        !ccd_read_list(reader, outputs, read_row, sizeof(CcdIndex), &list.signals, &list.count) ||
        !ccd_read_reference(reader, clock, CCD_LIST_SIGNALS, &delay->clock) ||
        !ccd_read_enum(reader, ccd_json_member(json, "edge"), CCD_KEYS("rise", "fall"),
                       CCD_REQUIRED, &delay->after_fall) ||
        !ccd_read_range(reader, range, &delay->min_ns, &delay->max_ns) ||
        !ccd_read_text(reader, json, "source", "", &source))
        return FALSE;
    if (!signals[delay->clock].pixel_rate)
        return ccd_json_fail(clock, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("a delay counts from a signal that has a “clock”"));
    if (delay->min_ns < 0 || delay->max_ns > CCD_MAX_DEVICE_NUMBER)
        return ccd_json_fail(range, reader->error, CCD_ERROR_BAD_VALUE,
                             _("a delay is from 0 to %d ns"), CCD_MAX_DEVICE_NUMBER);
    for (CcdIndex i = 0; i < list.count; i++) {
        if (signals[list.signals[i]].pixel_rate || signals[list.signals[i]].delay.clock != CCD_NONE)
            return ccd_json_fail(outputs, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("%s already has a delay, or a clock with phases of its own"),
                                 signals[list.signals[i]].name);
        signals[list.signals[i]].delay = *delay;
    }
    return TRUE;
}

static const char *describe_delay(CcdDevice *device, const CcdOutputDelay *delay)
{
    g_autofree char *least = ccd_format_number(delay->min_ns, DELAY_DIGITS);
    g_autofree char *most = ccd_format_number(delay->max_ns, DELAY_DIGITS);
    g_autofree char *text = g_strdup_printf(delay->after_fall ? _("%s to %s ns after %s falls")
                                                              : _("%s to %s ns after %s rises"),
                                            least, most, device->signals[delay->clock].name);

    return ccd_device_keep_text(device, text);
}

static gboolean read_pin(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdPin *const pin = item;
    const CcdJson signal = ccd_json_member(json, "signal");
    const char *directions[CCD_PIN_UNUSED + 2] = {NULL};
    gint32 direction;

    for (CcdPinDirection i = 0; i <= CCD_PIN_UNUSED; i++)
        directions[i] = ccd_pin_direction_names[i];
    if (!ccd_read_keys(
            reader, json,
            CCD_KEYS("number", "name", "direction", "function", "supply", "delay", "signal")) ||
        !ccd_read_integer(reader, ccd_json_member(json, "number"), 1, HIGHEST_PIN_NUMBER,
                          CCD_REQUIRED, &pin->number) ||
        !ccd_read_name(reader, ccd_json_member(json, "name"), &pin->name) ||
        !ccd_read_enum(reader, ccd_json_member(json, "direction"), directions, CCD_REQUIRED,
                       &direction) ||
        !ccd_read_text(reader, json, "function", "", &pin->function) ||
        !ccd_read_text(reader, json, "supply", "", &pin->supply) ||
        !ccd_read_text(reader, json, "delay", "", &pin->delay))
        return FALSE;

    pin->direction = (CcdPinDirection)direction;
    pin->signal = ccd_device_find(reader->device, CCD_LIST_SIGNALS, pin->name, NULL);
    if (ccd_json_exists(signal) &&
        !ccd_read_reference(reader, signal, CCD_LIST_SIGNALS, &pin->signal))
        return FALSE;
    if (*pin->delay == '\0' && pin->signal != CCD_NONE &&
        reader->device->signals[pin->signal].delay.clock != CCD_NONE)
        pin->delay = describe_delay(reader->device, &reader->device->signals[pin->signal].delay);
    return TRUE;
}

/* Without a list, a chart shows every signal. */
static gboolean read_rows(CcdDeviceReader *reader, CcdJson json, CcdRowList *rows)
{
    CcdDevice *const device = reader->device;

    if (!ccd_read_list(reader, json, read_row, sizeof(CcdIndex), &rows->signals, &rows->count))
        return FALSE;
    if (rows->count == 0) {
        CcdIndex *const all = ccd_device_allocate(device, (gsize)device->signal_count, sizeof *all);
        for (CcdIndex i = 0; i < device->signal_count; i++)
            all[i] = i;
        *rows = (CcdRowList){all, device->signal_count};
    }
    return TRUE;
}

gboolean ccd_read_signals(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;
    const CcdJson rows = ccd_json_member(reader->root, "rows");
    const CcdOutputDelay *delays = NULL;
    CcdIndex delay_count = 0;

    return ccd_read_length(reader, ccd_json_member(reader->root, "signals"), 1, CCD_MAX_SIGNALS) &&
           ccd_read_list(reader, ccd_json_member(reader->root, "signals"), read_signal,
                         sizeof(CcdSignal), &device->signals, &device->signal_count) &&
           ccd_read_list(reader, ccd_json_member(reader->root, "output_delays"), read_output_delay,
                         sizeof *delays, &delays, &delay_count) &&
           ccd_read_list(reader, ccd_json_member(reader->root, "pins"), read_pin, sizeof(CcdPin),
                         &device->pins, &device->pin_count) &&
           (!ccd_json_exists(rows) ||
            ccd_read_keys(reader, rows, CCD_KEYS("vertical", "horizontal"))) &&
           read_rows(reader, ccd_json_member(rows, "vertical"), &device->vertical_rows) &&
           read_rows(reader, ccd_json_member(rows, "horizontal"), &device->horizontal_rows);
}
