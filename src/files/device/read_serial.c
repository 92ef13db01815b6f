#include "device/serial_port.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define FASTEST_CLOCK_HZ 1000000000
#define SLOWEST_CLOCK_HZ 1000
#define MAX_QUIET_RULES 2

static void read_wire(CcdDeviceReader *reader, CcdJson json, const char *key, CcdSerialPort *port,
                      CcdWire wire)
{
    port->wires[wire] = ccd_read_reference(reader, json, key, CCD_LIST_SIGNALS);
    if (!ccd_read_ok(reader))
        return;

    const CcdSignal *const signal = &reader->device->signals[port->wires[wire]];
    gboolean is_free =
        signal->level_count == 2 && !signal->pixel_rate && signal->role == CCD_ROLE_NONE;
    for (CcdWire other = 0; other < wire; other++)
        is_free = is_free && port->wires[other] != port->wires[wire];
    if (!is_free)
        ccd_read_refuse(reader, json, key,
                        _("each wire needs a signal of its own, with two levels and no “clock” or "
                          "“role”"));
    if (wire == CCD_WIRE_STROBE && signal->idle != (port->form != CCD_STROBE_HIGH_PULSE))
        ccd_read_refuse(reader, json, key,
                        _("the strobe’s “idle” level must be L for a high pulse, and otherwise H"));
}

static void read_rate_and_order(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port)
{
    const CcdParameter *const parameters = reader->device->parameters;

    port->rate = ccd_read_reference(reader, json, "rate", CCD_LIST_PARAMETERS);
    if (ccd_read_ok(reader) && (parameters[port->rate].unit != CCD_UNIT_HERTZ ||
                                parameters[port->rate].minimum < SLOWEST_CLOCK_HZ ||
                                parameters[port->rate].maximum > FASTEST_CLOCK_HZ))
        ccd_read_refuse(
            reader, json, "rate",
            _("the rate needs a parameter in “hz” whose range is within 1 kHz to 1 GHz"));
    port->order = ccd_read_reference(reader, json, "order", CCD_LIST_PARAMETERS);
    if (ccd_read_ok(reader) && parameters[port->order].choice_count != 2)
        ccd_read_refuse(
            reader, json, "order",
            _("the order needs a parameter with two choices: D00 first, then D00 last"));
}

static void read_links(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port)
{
    port->reset_pin = ccd_read_link(reader, json, "reset_pin", CCD_LIST_SETTINGS);
    port->parallel_pin = ccd_read_link(reader, json, "parallel_pin", CCD_LIST_SETTINGS);
    port->checksum_switch = ccd_read_link(reader, json, "checksum_switch", CCD_LIST_SETTINGS);
    port->status_switch = ccd_read_link(reader, json, "status_switch", CCD_LIST_SETTINGS);
    port->status = ccd_read_link(reader, json, "status", CCD_LIST_SIGNALS);
    port->strobe_latch = ccd_read_link(reader, json, "strobe_latch", CCD_LIST_LATCHES);
    if ((port->status == CCD_NONE) != (port->status_switch == CCD_NONE))
        ccd_read_refuse(reader, json, NULL, _("“status” and “status_switch” come together"));
}

static void read_times(CcdDeviceReader *reader, CcdJson json, CcdSerialPort *port)
{
    static const char *const keys[CCD_SERIAL_TIME_COUNT + 1] = {
        "data_setup",  "data_hold",   "strobe_lead", "strobe_setup",
        "strobe_hold", "clock_width", "strobe_width"};

    if (ccd_json_exists(json))
        ccd_read_keys(reader, json, keys);
    for (CcdSerialTime time = 0; time < CCD_SERIAL_TIME_COUNT; time++)
        port->min_ns[time] =
            ccd_read_integer(reader, json, keys[time], 0, CCD_MAX_DEVICE_NUMBER, 0);
}

static void read_quiet_rule(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdQuietRule *const rule = item;

    ccd_read_keys(reader, json, CCD_KEYS("at", "hold_ns", "source"));
    rule->place =
        ccd_read_enum(reader, json, "at", CCD_KEYS("field-start", "readout-line"), CCD_REQUIRED);
    rule->hold_ns =
        ccd_read_integer(reader, json, "hold_ns", 1, CCD_MAX_DEVICE_NUMBER, CCD_REQUIRED);
    rule->source = ccd_read_text(reader, json, "source", "");
}

void ccd_read_serial(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "serial");

    if (!ccd_json_exists(json))
        return;

    CcdSerialPort *const port = ccd_device_allocate(reader->device, 1, sizeof *port);
    reader->device->serial = port;
    ccd_read_keys(reader, json,
                  CCD_KEYS("strobe", "clock", "data", "form", "rate", "order", "reset_pin",
                           "parallel_pin", "checksum_switch", "status_switch", "status",
                           "strobe_latch", "source", "highest_hz", "least_ns", "quiet",
                           "latch_delay_ns"));
    if (reader->device->word_count == 0)
        ccd_read_refuse(reader, json, NULL, _("a serial port needs “words”"));
    port->form = ccd_read_enum(reader, json, "form", CCD_KEYS("frame", "low-pulse", "high-pulse"),
                               CCD_REQUIRED);
    read_wire(reader, json, "strobe", port, CCD_WIRE_STROBE);
    read_wire(reader, json, "clock", port, CCD_WIRE_CLOCK);
    read_wire(reader, json, "data", port, CCD_WIRE_DATA);
    read_rate_and_order(reader, json, port);
    read_links(reader, json, port);
    port->source = ccd_read_text(reader, json, "source", "");
    port->highest_hz = ccd_read_integer(reader, json, "highest_hz", 1, FASTEST_CLOCK_HZ, 0);
    port->latch_delay_ns =
        ccd_read_integer(reader, json, "latch_delay_ns", 0, CCD_MAX_DEVICE_NUMBER, 0);
    read_times(reader, ccd_json_member(json, "least_ns"), port);
    ccd_read_array(reader, json, "quiet", 0, MAX_QUIET_RULES);
    ccd_read_list(reader, json, "quiet", read_quiet_rule, sizeof(CcdQuietRule), &port->quiet_rules,
                  &port->quiet_rule_count);
}
