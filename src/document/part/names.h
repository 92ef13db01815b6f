/* The signals and settings in a device file's text, with all that refers to them. `root` is that of
 * a document from ccd_json_edit_begin(), and `list` is CCD_LIST_SIGNALS or CCD_LIST_SETTINGS.
 * Whether the result is a sound part is for its reader to say. */
#pragma once

#include "base/json_edit.h"
#include "device/device.h"

/* The object that defines it, or absent. */
CcdJson ccd_part_definition(CcdJson root, CcdDeviceList list, const char *name);

/* A two-level signal with no pulse yet, or a setting that counts. */
void ccd_part_add_name(CcdJson root, CcdDeviceList list, const char *name);

/* Follows it through pulses, rules, conditions, expressions, charts and the sensor's wiring.
 * `device` is what the text describes. Refuses a name that is taken. */
gboolean ccd_part_rename(CcdJson root, const CcdDevice *device, CcdDeviceList list,
                         const char *name, const char *new_name, GError **error);

/* Takes a signal's pulses, holds and rows with it. Other uses stay, for the reader to refuse. */
void ccd_part_remove_name(CcdJson root, CcdDeviceList list, const char *name);
