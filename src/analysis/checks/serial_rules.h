/* The rules of the serial port, and the times in which a write keeps them. */
#pragma once

#include "device/serial_port.h"
#include "engine/timeline.h"

/* Reports a time that is shorter than the port's limit, or a clock that is faster. `where` gives
 * the severity, the place and `assumed`; `cure` is a whole sentence. */
void ccd_serial_report_time(const CcdDevice *device, CcdSerialTime time, double nanoseconds,
                            const CcdDiagnostic *where, const char *cure,
                            CcdDiagnostics *diagnostics);
void ccd_serial_report_rate(const CcdDevice *device, double hertz, const CcdDiagnostic *where,
                            const char *cure, CcdDiagnostics *diagnostics);

/* Holds the clock's rate, and each word on the wires, to the rules. */
void ccd_serial_diagnose(const CcdTimeline *timeline, CcdDiagnostics *diagnostics);

/* The first stretch within `span` in which no rule asks the strobe to rest. FALSE for none. */
gboolean ccd_serial_next_free(const CcdTimeline *timeline, CcdSpan span, CcdSpan *free_time);

/* ccd_timeline_write_window(), less the time before the port's reset or parallel pin let words in,
 * and less the port's latch delay. It never starts before the timeline's first cycle. */
gboolean ccd_serial_write_window(const CcdTimeline *timeline, guint event, CcdSpan *window);
