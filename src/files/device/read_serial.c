#include "device/serial_port.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define FASTEST_CLOCK_HZ 1000000000
#define SLOWEST_CLOCK_HZ 1000
#define MAX_QUIET_RULES 2

static gboolean require(CcdDeviceReader *reader, CcdJson json, gboolean holds, const char *rule)
{
    return holds || ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s", rule);
}

static gboolean read_optional(CcdDeviceReader *reader, CcdJson object, const char *key,
                              CcdDeviceList list, CcdIndex *index)
{
    const CcdJson json = ccd_json_member(object, key);

    *index = CCD_NONE;
    return !ccd_json_exists(json) || ccd_read_reference(reader, json, list, index);
}

static gboolean read_wire(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port, CcdWire wire)
{
    if (!ccd_read_reference(reader, json, CCD_LIST_SIGNALS, &port->wires[wire]))
        return FALSE;

    const CcdSignal *const signal = &reader->device->signals[port->wires[wire]];
    gboolean is_free =
        signal->level_count == 2 && !signal->pixel_rate && signal->role == CCD_ROLE_NONE;
    for (CcdWire other = 0; other < wire; other++)
        is_free = is_free && port->wires[other] != port->wires[wire];
    return require(reader, json, is_free,
                   _("each wire needs a signal of its own, with two levels and no “clock” or "
                     "“role”")) &&
           require(reader, json,
                   wire != CCD_WIRE_STROBE || signal->idle == (port->form != CCD_STROBE_HIGH_PULSE),
                   _("the strobe’s “idle” level must be L for a high pulse, and otherwise H"));
}

static gboolean read_rate_and_order(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port)
{
    const CcdParameter *const parameters = reader->device->parameters;
    const CcdJson rate = ccd_json_member(json, "rate");
    const CcdJson order = ccd_json_member(json, "order");

    return ccd_read_reference(reader, rate, CCD_LIST_PARAMETERS, &port->rate) &&
           require(reader, rate,
                   parameters[port->rate].unit == CCD_UNIT_HERTZ &&
                       parameters[port->rate].minimum >= SLOWEST_CLOCK_HZ &&
                       parameters[port->rate].maximum <= FASTEST_CLOCK_HZ,
                   _("the rate needs a parameter in “hz” whose range is within 1 kHz to 1 GHz")) &&
           ccd_read_reference(reader, order, CCD_LIST_PARAMETERS, &port->order) &&
           require(reader, order, parameters[port->order].choice_count == 2,
                   _("the order needs a parameter with two choices: D00 first, then D00 last"));
}

static gboolean read_links(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port)
{
    return read_optional(reader, json, "reset_pin", CCD_LIST_SETTINGS, &port->reset_pin) &&
           read_optional(reader, json, "parallel_pin", CCD_LIST_SETTINGS, &port->parallel_pin) &&
           read_optional(reader, json, "checksum_switch", CCD_LIST_SETTINGS,
                         &port->checksum_switch) &&
           read_optional(reader, json, "status_switch", CCD_LIST_SETTINGS, &port->status_switch) &&
           read_optional(reader, json, "status", CCD_LIST_SIGNALS, &port->status) &&
           read_optional(reader, json, "strobe_latch", CCD_LIST_LATCHES, &port->strobe_latch) &&
           require(reader, json, (port->status == CCD_NONE) == (port->status_switch == CCD_NONE),
                   _("“status” and “status_switch” come together"));
}

static gboolean read_times(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port)
{
    static const char *const keys[CCD_SERIAL_TIME_COUNT + 1] = {
        "data_setup",  "data_hold",   "strobe_lead", "strobe_setup",
        "strobe_hold", "clock_width", "strobe_width"};

    if (ccd_json_exists(json) && !ccd_read_keys(reader, json, keys))
        return FALSE;
    for (CcdSerialTime time = 0; time < CCD_SERIAL_TIME_COUNT; time++) {
        if (!ccd_read_integer(reader, ccd_json_member(json, keys[time]), 0, CCD_MAX_DEVICE_NUMBER,
                              0, &port->min_ns[time]))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_quiet_rule(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdQuietRule *const rule = item;
    gint32 place;

    if (!ccd_read_keys(reader, json, CCD_KEYS("at", "hold_ns", "source")) ||
        !ccd_read_enum(reader, ccd_json_member(json, "at"), CCD_KEYS("field-start", "readout-line"),
                       CCD_REQUIRED, &place))
        return FALSE;
    rule->place = (CcdQuietPlace)place;
    return ccd_read_integer(reader, ccd_json_member(json, "hold_ns"), 1, CCD_MAX_DEVICE_NUMBER,
                            CCD_REQUIRED, &rule->hold_ns) &&
           ccd_read_text(reader, json, "source", "", &rule->source);
}

gboolean ccd_read_serial(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "serial");
    const CcdJson quiet = ccd_json_member(json, "quiet");
    gint32 form;

    if (!ccd_json_exists(json))
        return TRUE;
    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("strobe", "clock", "data", "form", "rate", "order", "reset_pin",
                                "parallel_pin", "checksum_switch", "status_switch", "status",
                                "strobe_latch", "source", "highest_hz", "least_ns", "quiet",
                                "latch_delay_ns")) ||
        !require(reader, json, reader->device->word_count > 0, _("a serial port needs “words”")) ||
        !ccd_read_enum(reader, ccd_json_member(json, "form"),
                       CCD_KEYS("frame", "low-pulse", "high-pulse"), CCD_REQUIRED, &form))
        return FALSE;

    CcdSerialPort *const port = ccd_device_allocate(reader->device, 1, sizeof *port);
    port->form = (CcdStrobeForm)form;
    reader->device->serial = port;
    return read_wire(reader, ccd_json_member(json, "strobe"), port, CCD_WIRE_STROBE) &&
           read_wire(reader, ccd_json_member(json, "clock"), port, CCD_WIRE_CLOCK) &&
           read_wire(reader, ccd_json_member(json, "data"), port, CCD_WIRE_DATA) &&
           read_rate_and_order(reader, json, port) && read_links(reader, json, port) &&
           ccd_read_text(reader, json, "source", "", &port->source) &&
           ccd_read_integer(reader, ccd_json_member(json, "highest_hz"), 1, FASTEST_CLOCK_HZ, 0,
                            &port->highest_hz) &&
           ccd_read_integer(reader, ccd_json_member(json, "latch_delay_ns"), 0,
                            CCD_MAX_DEVICE_NUMBER, 0, &port->latch_delay_ns) &&
           read_times(reader, ccd_json_member(json, "least_ns"), port) &&
           ccd_read_length(reader, quiet, 0, MAX_QUIET_RULES) &&
           ccd_read_list(reader, quiet, read_quiet_rule, sizeof(CcdQuietRule), &port->quiet_rules,
                         &port->quiet_rule_count);
}
