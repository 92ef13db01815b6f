#include "device/serial_port.h"

#include "device/word.h"

CcdWordLayout ccd_serial_layout(const CcdSerialPort *port, guint bit_count)
{
    const gint32 shifted = CCD_FIRST_BIT_HALF + 2 * (gint32)bit_count + 1;

    if (port->form == CCD_STROBE_FRAME)
        return (CcdWordLayout){0, shifted, shifted, shifted + 1};
    return (CcdWordLayout){shifted, shifted + 1,
                           port->form == CCD_STROBE_LOW_PULSE ? shifted + 1 : shifted, shifted + 2};
}

gint32 ccd_serial_halves(const CcdSerialPort *port, CcdSerialTime time)
{
    const CcdWordLayout layout = ccd_serial_layout(port, 1);

    switch (time) {
    case CCD_SERIAL_STROBE_LEAD:
    case CCD_SERIAL_STROBE_SETUP:
        return 2;
    case CCD_SERIAL_STROBE_HOLD:
        return layout.end - layout.load + CCD_FIRST_BIT_HALF;
    default:
        return 1;
    }
}

CcdTicks ccd_serial_half_period(const CcdParameters *parameters)
{
    const CcdSerialPort *const port = ccd_parameters_device(parameters)->serial;
    const gint64 hertz = (gint64)ccd_parameters_value(parameters, port->rate);
    const CcdTicks half =
        ccd_scale(ccd_parameters_oscillator_hz(parameters), CCD_TICKS_PER_OSCILLATOR, 2 * hertz);

    return MAX(half, 1);
}

guint ccd_serial_bit_count(const CcdDevice *device, CcdIndex word)
{
    return word == CCD_NONE ? ccd_word_longest(device) : device->words[word].bit_count;
}

CcdWire ccd_serial_wire_of(const CcdDevice *device, CcdIndex signal)
{
    for (CcdWire wire = 0; device->serial != NULL && wire < CCD_WIRE_COUNT; wire++) {
        if (device->serial->wires[wire] == signal)
            return wire;
    }
    return CCD_WIRE_COUNT;
}

CcdBitOrder ccd_serial_order(const CcdParameters *parameters)
{
    const CcdSerialPort *const port = ccd_parameters_device(parameters)->serial;

    return port == NULL ? CCD_ORDER_D00_FIRST
                        : (CcdBitOrder)ccd_parameters_value(parameters, port->order);
}

gboolean ccd_serial_order_is_assumed(const CcdParameters *parameters)
{
    const CcdSerialPort *const port = ccd_parameters_device(parameters)->serial;

    return port == NULL || ccd_parameters_basis(parameters, port->order) == CCD_BASIS_ASSUMED;
}

guint64 ccd_bits_reverse(guint64 bits, guint bit_count)
{
    guint64 reversed = 0;

    for (guint i = 0; i < bit_count; i++)
        reversed = reversed << 1 | ((bits >> i) & 1);
    return reversed;
}

guint64 ccd_serial_wire_order(const CcdParameters *parameters, guint64 bits, guint bit_count)
{
    return ccd_serial_order(parameters) == CCD_ORDER_D00_FIRST ? bits
                                                               : ccd_bits_reverse(bits, bit_count);
}
