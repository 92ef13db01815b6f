#include "files/device/reader.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>

#define MAX_CLOCK_DIVISOR 64
#define MAX_CLOCK_MULTIPLE 6 /* Each up to this divides a clock's ticks */
#define DELAY_DIGITS 7
#define HIGHEST_PIN_NUMBER 9999

static void read_levels(CcdDeviceReader *reader, CcdJson levels, CcdSignal *signal)
{
    const CcdJson rails = ccd_json_member(reader->root, "rails");

    signal->has_volts = ccd_json_exists(levels);
    if (!signal->has_volts) {
        signal->level_count = 2;
        signal->level_names[0] = "L";
        signal->level_names[1] = "H";
    } else if (ccd_json_type(levels) != CCD_JSON_ARRAY || ccd_json_length(levels) < 2 ||
               ccd_json_length(levels) > CCD_MAX_LEVELS) {
        ccd_read_refuse(reader, levels, NULL,
                        _("expected the names of two or three rails, the lowest first"));
        return;
    }
    CCD_JSON_FOR_EACH(item, levels)
    {
        const char *const name = ccd_read_name(reader, item, NULL);

        if (!ccd_json_has(rails, name))
            ccd_read_fail(reader, item, CCD_ERROR_UNKNOWN_NAME,
                          _("“rails” gives no voltage for “%s”"), name);
        signal->level_names[signal->level_count] = name;
        signal->volts[signal->level_count++] =
            ccd_read_number(reader, rails, name, CCD_NUMBER_REAL);
    }
}

static void read_clock(CcdDeviceReader *reader, CcdJson json, CcdClock *clock)
{
    ccd_read_keys(reader, json, CCD_KEYS("base", "divide", "multiply", "cycle", "rise", "fall"));
    clock->from_oscillator =
        ccd_read_enum(reader, json, "base", CCD_KEYS("pixel", "oscillator"), 0) == 1;
    clock->period_numerator = ccd_read_integer(reader, json, "divide", 1, MAX_CLOCK_DIVISOR, 1);
    clock->period_denominator =
        ccd_read_integer(reader, json, "multiply", 1, MAX_CLOCK_MULTIPLE, 1);
    clock->cycle = ccd_read_real(reader, json, "cycle", 360);
    if (clock->cycle < 1)
        ccd_read_refuse(reader, json, "cycle", _("a cycle must be at least 1"));
    clock->rise = ccd_read_number(reader, json, "rise", CCD_NUMBER_REAL);
    clock->fall = ccd_read_number(reader, json, "fall", CCD_NUMBER_REAL);
}

static void read_signal(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdSignal *const signal = item;
    const CcdDevice *const device = reader->device;

    ccd_read_keys(reader, json,
                  CCD_KEYS("name", "kind", "help", "role", "levels", "idle", "active", "clock",
                           "follows", "rise_ns", "fall_ns"));
    signal->name = ccd_read_new_name(reader, json, "name", CCD_LIST_SIGNALS);
    signal->help = ccd_read_text(reader, json, "help", "");
    signal->group = ccd_read_enum(
        reader, json, "kind",
        CCD_KEYS("sync", "vertical", "horizontal", "shutter", "clamp", "clock", "input"),
        CCD_REQUIRED);
    signal->role = ccd_read_enum(reader, json, "role",
                                 CCD_KEYS("none", "vertical-sync", "horizontal-sync", "readout",
                                          "shutter", "mechanical-shutter"),
                                 CCD_ROLE_NONE);
    read_levels(reader, ccd_json_member(json, "levels"), signal);
    signal->pixel_rate = ccd_json_has(json, "clock");
    if (signal->pixel_rate)
        read_clock(reader, ccd_json_member(json, "clock"), &signal->clock);
    signal->follows = ccd_read_link(reader, json, "follows", CCD_LIST_SETTINGS);
    if (signal->follows != CCD_NONE && device->settings[signal->follows].kind != CCD_SETTING_PIN)
        ccd_read_refuse(reader, json, "follows",
                        _("a signal can only follow a setting of the kind “pin”"));
    signal->rise_ns = ccd_read_real(reader, json, "rise_ns", 0);
    signal->fall_ns = ccd_read_real(reader, json, "fall_ns", 0);
    signal->delay.clock = CCD_NONE;
    signal->idle = signal->pixel_rate ? CCD_LEVEL_CLOCK : 0;
    signal->active = (CcdLevel)(signal->level_count - 1);
    if (ccd_json_has(json, "idle"))
        signal->idle = ccd_read_level(reader, json, "idle", device->signal_count, TRUE);
    if (ccd_json_has(json, "active"))
        signal->active = ccd_read_level(reader, json, "active", device->signal_count, FALSE);
}

static void read_row(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    *(CcdIndex *)item = ccd_read_reference(reader, json, NULL, CCD_LIST_SIGNALS);
}

static void read_output_delay(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdOutputDelay *const delay = item;
    CcdSignal *const signals = (CcdSignal *)reader->device->signals;
    CcdRowList list = {0};

    ccd_read_keys(reader, json, CCD_KEYS("signals", "clock", "edge", "ns", "source"));
    ccd_read_array(reader, json, "signals", 1, CCD_MAX_SIGNALS);
    ccd_read_list(reader, json, "signals", read_row, sizeof(CcdIndex), &list.signals, &list.count);
    delay->clock = ccd_read_reference(reader, json, "clock", CCD_LIST_SIGNALS);
    delay->after_fall =
        ccd_read_enum(reader, json, "edge", CCD_KEYS("rise", "fall"), CCD_REQUIRED) == 1;
    ccd_read_range(reader, json, "ns", &delay->min_ns, &delay->max_ns);
    ccd_read_text(reader, json, "source", "");
    if (ccd_read_ok(reader) && !signals[delay->clock].pixel_rate)
        ccd_read_refuse(reader, json, "clock",
                        _("a delay counts from a signal that has a “clock”"));
    if (delay->min_ns < 0 || delay->max_ns > CCD_MAX_DEVICE_NUMBER)
        ccd_read_refuse(reader, json, "ns", _("a delay is from 0 to %d ns"), CCD_MAX_DEVICE_NUMBER);
    for (CcdIndex i = 0; i < list.count && ccd_read_ok(reader); i++) {
        CcdSignal *const signal = &signals[list.signals[i]];
        if (signal->pixel_rate || signal->delay.clock != CCD_NONE)
            ccd_read_refuse(reader, json, "signals",
                            _("%s already has a delay, or a clock with phases of its own"),
                            signal->name);
        else
            signal->delay = *delay;
    }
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

static void read_pin(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdPin *const pin = item;
    CcdDevice *const device = reader->device;

    ccd_read_keys(reader, json,
                  CCD_KEYS("number", "name", "direction", "function", "supply", "delay", "signal"));
    pin->number = ccd_read_integer(reader, json, "number", 1, HIGHEST_PIN_NUMBER, CCD_REQUIRED);
    pin->name = ccd_read_name(reader, json, "name");
    pin->direction =
        ccd_read_enum(reader, json, "direction", ccd_pin_direction_names, CCD_REQUIRED);
    pin->function = ccd_read_text(reader, json, "function", "");
    pin->supply = ccd_read_text(reader, json, "supply", "");
    pin->delay = ccd_read_text(reader, json, "delay", "");
    pin->signal = ccd_read_link(reader, json, "signal", CCD_LIST_SIGNALS);
    if (pin->signal == CCD_NONE)
        pin->signal = ccd_device_find(device, CCD_LIST_SIGNALS, pin->name, NULL);
    if (*pin->delay == '\0' && pin->signal != CCD_NONE &&
        device->signals[pin->signal].delay.clock != CCD_NONE)
        pin->delay = describe_delay(device, &device->signals[pin->signal].delay);
}

/* Without a list, a chart shows every signal. */
static void read_rows(CcdDeviceReader *reader, CcdJson json, const char *key, CcdRowList *rows)
{
    CcdDevice *const device = reader->device;

    ccd_read_list(reader, json, key, read_row, sizeof(CcdIndex), &rows->signals, &rows->count);
    if (rows->count == 0) {
        CcdIndex *const all = ccd_device_allocate(device, (gsize)device->signal_count, sizeof *all);
        for (CcdIndex i = 0; i < device->signal_count; i++)
            all[i] = i;
        *rows = (CcdRowList){all, device->signal_count};
    }
}

void ccd_read_signals(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;
    const CcdJson root = reader->root;
    const CcdJson rows = ccd_json_member(root, "rows");
    const CcdOutputDelay *delays = NULL;
    CcdIndex delay_count = 0;

    ccd_read_array(reader, root, "signals", 1, CCD_MAX_SIGNALS);
    ccd_read_list(reader, root, "signals", read_signal, sizeof(CcdSignal), &device->signals,
                  &device->signal_count);
    ccd_read_list(reader, root, "output_delays", read_output_delay, sizeof *delays, &delays,
                  &delay_count);
    ccd_read_list(reader, root, "pins", read_pin, sizeof(CcdPin), &device->pins,
                  &device->pin_count);
    if (ccd_json_exists(rows))
        ccd_read_keys(reader, rows, CCD_KEYS("vertical", "horizontal"));
    read_rows(reader, rows, "vertical", &device->vertical_rows);
    read_rows(reader, rows, "horizontal", &device->horizontal_rows);
}
