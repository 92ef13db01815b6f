/* A value for each parameter of a device: the device file's, or the user's own. */
#pragma once

#include "device/device.h"

typedef struct CcdParameters CcdParameters;

CcdParameters *ccd_parameters_new(const CcdDevice *device);
CcdParameters *ccd_parameters_copy(const CcdParameters *parameters);
void ccd_parameters_free(CcdParameters *parameters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdParameters, ccd_parameters_free)

const CcdDevice *ccd_parameters_device(const CcdParameters *parameters);
gboolean ccd_parameters_equal(const CcdParameters *a, const CcdParameters *b);

/* Makes the value the user's. `source` may be NULL. Refuses a value outside the parameter's range;
 * whether the edges still fit together is for ccd_timeline_new() to say. */
gboolean ccd_parameters_set(CcdParameters *parameters, CcdIndex index, double value,
                            const char *source, GError **error);
void ccd_parameters_reset(CcdParameters *parameters, CcdIndex index);

/* Sets, by name, each value that the user set in `from`. A failure leaves those before it set. */
gboolean ccd_parameters_take(CcdParameters *parameters, const CcdParameters *from, GError **error);

double ccd_parameters_value(const CcdParameters *parameters, CcdIndex index);

/* CCD_BASIS_USER exactly for the values that the user set. */
CcdBasis ccd_parameters_basis(const CcdParameters *parameters, CcdIndex index);
gboolean ccd_parameters_is_set(const CcdParameters *parameters, CcdIndex index);

/* The user's source for a value that they set ("" if they gave none), or else the device file's. */
const char *ccd_parameters_source(const CcdParameters *parameters, CcdIndex index);

/* For numbers that follow no setting; ccd_state_amount() is for those that may. */
double ccd_parameters_number(const CcdParameters *parameters, CcdNumber number);

/* For numbers that count whole things: clocks, lines, bits. */
gint32 ccd_parameters_whole(const CcdParameters *parameters, CcdNumber number);

/* The least certain basis among all that places an edge. */
CcdBasis ccd_parameters_origin_basis(const CcdParameters *parameters, const CcdOrigin *origin);

/* Either may be CCD_NONE. Of equals, the first. */
CcdIndex ccd_parameters_less_certain(const CcdParameters *parameters, CcdIndex a, CcdIndex b);

gint64 ccd_parameters_oscillator_hz(const CcdParameters *parameters);

/* Whether a value is in the parameter's range, and whole if it has to be. */
gboolean ccd_parameter_check(const CcdParameter *parameter, double value, GError **error);

/* Reports each value that is beyond its datasheet's limit. */
void ccd_parameters_diagnose(const CcdParameters *parameters, CcdDiagnostics *diagnostics);
