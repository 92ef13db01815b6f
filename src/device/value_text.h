/* The values of settings and parameters as text, by the rules of base/quantity.h. */
#pragma once

#include "base/quantity.h"
#include "device/setup.h"

/* An integer, H, L, true, false or a choice's name. It must fit the setting. A setting that is a
 * time takes a time, and goes to its nearest step. */
gboolean ccd_setting_parse(const CcdSetting *setting, const char *text, gint32 *value,
                           GError **error);

/* A number with an optional unit that suits the parameter ("36 MHz"), or a choice's name. Its range
 * is for ccd_parameters_set() to check. */
gboolean ccd_parameter_parse(const CcdParameter *parameter, const char *text, double *value,
                             GError **error);

/* NAME=VALUE, for a setting; and for a parameter, which is then set. */
gboolean ccd_assignment_parse(const CcdDevice *device, const char *text, CcdAssignment *assignment,
                              GError **error);
gboolean ccd_parameters_assign(CcdParameters *parameters, const char *text, GError **error);

/* For files and entries: parsed back to the very same value. */
char *ccd_setting_to_text(const CcdSetting *setting, gint32 value);
char *ccd_setting_to_number_text(const CcdSetting *setting, gint64 value); /* Never a name */
char *ccd_parameter_to_text(const CcdParameter *parameter, double value);

/* Whether JSON holds its values as strings: they are names or times. */
gboolean ccd_setting_is_written_as_text(const CcdSetting *setting);

/* The name of the choice with that value, or NULL. */
const char *ccd_choice_name(const CcdChoice *choices, CcdIndex count, double value);

/* "36 MHz", "1144 clocks", or a choice's label. */
char *ccd_format_parameter(const CcdParameter *parameter, double value);
