/* The control that suits a setting: a drop-down for choices, a switch for one bit, and otherwise a
 * slider with a spin button. It knows no document.
 *
 * Signals:
 *   "chosen" (int value)             The user chose a value that fits.
 *   "refused" (const char *message)  The user typed something else.
 *   "drag-begun", "drag-ended"       Around the values of one drag, or one held button. */
#pragma once

#include <gtk/gtk.h>

#include "device/device.h"

#define CCD_TYPE_SETTING_CONTROL (ccd_setting_control_get_type())
G_DECLARE_FINAL_TYPE(CcdSettingControl, ccd_setting_control, CCD, SETTING_CONTROL, GtkBox)

GtkWidget *ccd_setting_control_new(const CcdDevice *device, CcdIndex setting);

/* Emits nothing. */
void ccd_setting_control_show(CcdSettingControl *self, gint32 value);

/* A new list with a text for each of its choices. */
GtkStringList *ccd_setting_choice_texts(const CcdSetting *setting);
