/* A part's three-wire serial port: what its device file says, and how a word lies on the wires.
 *
 * A word is laid out in half periods of the serial clock. One leads in. Each bit then takes two,
 * with the clock low and then high, so that the clock rises in the middle of the bit. One more
 * leads out, and the strobe loads the word. */
#pragma once

#include "device/parameters.h"

typedef enum {
    CCD_WIRE_STROBE,
    CCD_WIRE_CLOCK,
    CCD_WIRE_DATA,
    CCD_WIRE_COUNT,
} CcdWire;

/* In each form it is the strobe's rise that loads the word. */
typedef enum {
    CCD_STROBE_FRAME,      /* Low while the bits are shifted */
    CCD_STROBE_LOW_PULSE,  /* After the last bit */
    CCD_STROBE_HIGH_PULSE, /* Likewise */
} CcdStrobeForm;

/* The values of the bit order's parameter. */
typedef enum {
    CCD_ORDER_D00_FIRST,
    CCD_ORDER_D00_LAST,
} CcdBitOrder;

typedef enum {
    CCD_SERIAL_DATA_SETUP,   /* From a change of data to the clock's rise */
    CCD_SERIAL_DATA_HOLD,    /* From that rise to the next change */
    CCD_SERIAL_STROBE_LEAD,  /* From a frame's start to the clock's first rise */
    CCD_SERIAL_STROBE_SETUP, /* From the clock's last rise to the strobe's next edge */
    CCD_SERIAL_STROBE_HOLD,  /* From the loading edge to the next word's clock */
    CCD_SERIAL_CLOCK_WIDTH,
    CCD_SERIAL_STROBE_WIDTH,
    CCD_SERIAL_TIME_COUNT,
} CcdSerialTime;

typedef enum {
    CCD_QUIET_FIELD_START,
    CCD_QUIET_READOUT_LINE, /* Only where there is a readout pulse. The whole line is advised */
} CcdQuietPlace;

/* A time in which the strobe has to rest. */
typedef struct {
    CcdQuietPlace place;
    gint32 hold_ns;
    const char *source;
} CcdQuietRule;

struct CcdSerialPort {
    CcdIndex wires[CCD_WIRE_COUNT]; /* Signals. Between words each is idle, or follows its pin */
    CcdStrobeForm form;
    CcdIndex rate;  /* The parameter for the clock, in hertz */
    CcdIndex order; /* The parameter whose value is a CcdBitOrder */

    /* Each of these may be CCD_NONE. */
    CcdIndex reset_pin;       /* While this setting is low, words are lost */
    CcdIndex parallel_pin;    /* While this setting is high, the wires carry no words */
    CcdIndex checksum_switch; /* While this setting is 1, a wrong checksum is refused */
    CcdIndex status_switch;   /* While this setting is 1, `status` shows the checksum's verdict */
    CcdIndex status;          /* A signal. The start of a word puts it back high */
    CcdIndex strobe_latch;    /* A latch point that the strobe itself sets off: no deadline */

    gint32 min_ns[CCD_SERIAL_TIME_COUNT]; /* 0 where there is no limit */
    gint32 highest_hz;                    /* Likewise */
    gint32 latch_delay_ns; /* The longest from the loading edge until a latch point can take it */
    const char *source;
    const CcdQuietRule *quiet_rules;
    CcdIndex quiet_rule_count;
};

/* In half periods from a word's start. */
typedef struct {
    gint32 strobe_from; /* The strobe is away from its resting level between these two */
    gint32 strobe_to;
    gint32 load;
    gint32 end; /* The next word may start here */
} CcdWordLayout;

#define CCD_FIRST_BIT_HALF 1

CcdWordLayout ccd_serial_layout(const CcdSerialPort *port, guint bit_count);

/* How many half periods that time lasts. */
gint32 ccd_serial_halves(const CcdSerialPort *port, CcdSerialTime time);

/* Only for a part that has a port. */
CcdTicks ccd_serial_half_period(const CcdParameters *parameters);

/* How many bits go out for a word; for CCD_NONE, as many as the longest has. */
guint ccd_serial_bit_count(const CcdDevice *device, CcdIndex word);

/* Which wire a signal is; CCD_WIRE_COUNT for any other signal, and for a part with no port. */
CcdWire ccd_serial_wire_of(const CcdDevice *device, CcdIndex signal);

/* A part with no port is assumed to take D00 first. */
CcdBitOrder ccd_serial_order(const CcdParameters *parameters);
gboolean ccd_serial_order_is_assumed(const CcdParameters *parameters);

/* Reorders a word so that bit 0 is the first on the wire. Doing it twice gives the word back. */
guint64 ccd_serial_wire_order(const CcdParameters *parameters, guint64 bits, guint bit_count);
guint64 ccd_bits_reverse(guint64 bits, guint bit_count);
