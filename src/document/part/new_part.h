/* A new part of the user's own: from a template in data/templates, or as a copy of a table part.
 *
 * A template has the values "columns" and, unless it is linear, "rows" and "phases". It lists the
 * clocks of CCD_MAX_TEMPLATE_PHASES phases, and those that are not wanted are taken out. */
#pragma once

#include "device/sensor.h"

#define CCD_MIN_TEMPLATE_PHASES 2
#define CCD_MAX_TEMPLATE_PHASES 4
#define CCD_MIN_TEMPLATE_PIXELS 16
#define CCD_MAX_TEMPLATE_PIXELS 20000

typedef struct {
    CcdSensorKind kind;
    gint32 columns; /* Effective pixels */
    gint32 rows;    /* This and `phases` are unused for a linear sensor */
    gint32 phases;
    double clock_hz;
} CcdPartForm;

/* The template's own numbers. */
CcdPartForm ccd_part_form_default(CcdSensorKind kind);

/* Both give a part whose ID comes from `name` and is no other part's. Its path is a free one in the
 * user's folder, and nothing is written there yet. */
const CcdDevice *ccd_part_from_template(const char *name, const CcdPartForm *form, GError **error);
const CcdDevice *ccd_part_from_copy(const char *name, const CcdDevice *original, GError **error);
