/* How a part takes an external trigger, with the settings in force. It says only where to probe:
 * every delay is then measured on the waveform. */
#pragma once

#include <glib.h>

typedef struct {
    const char *pin;     /* The rise that ends a low on this pin is the trigger */
    const char *busy;    /* The signal that is high until the triggered picture is out */
    const char *end_pin; /* Its fall ends the exposure; NULL when the shutter setting does */
    gint32 low_clocks;   /* The shortest low that counts */

    /* A place in a field at which a rise, or a fall of `end_pin`, is only just in time; and how
     * much longer one waits that just misses it. */
    gint32 line;
    gint32 clock;
    gint64 wait_clocks;
    gint64 end_wait_clocks;
} CcdTriggerScheme;
