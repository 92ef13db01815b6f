/* A setting's value in words, with its counts measured on the waveform. The caller frees the text.
 */
#pragma once

#include "engine/timeline.h"

/* Its choice's label, or else its number. */
char *ccd_setting_value_label(const CcdSetting *setting, gint32 value);

/* As ccd_meaning_of_setting(), but shutter pulses are counted on the waveform, as in "201 pulses"
 * or "cut to 263 pulses". */
char *ccd_setting_caption(const CcdParameters *parameters, const gint32 *values, CcdIndex setting,
                          gboolean *inactive);

/* Of a timeline with no events: the signal's pulses from one readout to the next, in the first such
 * stretch after time 0 and in the second. With no readout, those of a field. */
void ccd_count_shutter_pulses(const CcdTimeline *steady, CcdIndex signal, gint64 counts[2]);

/* Whether the settings ask for more shutter pulses than fit, or for a count that the datasheet
 * does not allow. What a chip then does is assumed. */
gboolean ccd_shutter_count_is_cut(const CcdTimeline *timeline);
