/* The pins that an FPGA really drives: the inputs of the inverting drivers before the sensor.
 *
 * A vertical driver such as the CXD1267AN has two inputs for a three-level pin. XV is high at the
 * lowest level, and XSG is low at the highest. XV high with XSG low would leave the pin undriven.
 */
#pragma once

#include "device/setup.h"

struct CcdDriverInput {
    CcdIndex pin;        /* The signal that the driver makes */
    CcdLevelSet high_at; /* The levels of that pin at which this input is high */
    CcdIndex transfer;   /* For an XSG, its XV; otherwise CCD_NONE */
};

/* Where a part has a three-level pin, its vertical and shutter pins get drivers. A table part
 * without one, such as a linear sensor, has an inverter before every clock pin. No other has any.
 */
gboolean ccd_device_takes_drivers(const CcdDevice *device);

/* The same setup, of a part that has those inputs as further signals after its own, and in its
 * charts' rows in place of their pins. Fails for a part that takes no drivers. */
CcdSetup *ccd_setup_with_driver_pins(const CcdSetup *setup, GError **error);

/* Whether it is such a part; and a setup of one, taken back to the part as it was. */
gboolean ccd_device_has_driver_pins(const CcdDevice *device);
CcdSetup *ccd_setup_without_driver_pins(const CcdSetup *setup);

/* The pin that an input's driver makes. Any other signal is its own pin. */
CcdIndex ccd_driver_pin_of(const CcdDevice *device, CcdIndex signal);

/* Appends to an array of CcdIndex, unless it is there already. */
void ccd_indices_add_once(GArray *signals, CcdIndex signal);

/* Of CcdIndex: `signals`, or all the part's own for NULL, with each pin that has a driver replaced
 * by the driver's inputs. */
GArray *ccd_driver_pins_replace(const CcdDevice *device, const CcdIndex *signals, guint count);

/* These take NULL for a signal that is the sensor's own pin. */
CcdLevel ccd_driver_input_level(const CcdDriverInput *input, CcdLevel level);

/* How many clocks later than the pin's pulse the input's starts or ends. */
gint64 ccd_driver_input_delay(const CcdDevice *device, const CcdDriverInput *input,
                              const CcdPattern *pattern, const CcdPulse *pulse, gboolean is_end);
