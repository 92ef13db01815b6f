/* One picture as the charge model gives it, before any light falls: which rows each line holds, how
 * long each of them collected, and how the packets travelled. Immutable, and it keeps no trace. */
#pragma once

#include "analysis/picture/travel.h"
#include "analysis/sensor/output.h"

/* One effective row's charge. */
typedef struct {
    gint32 row; /* From 0 among the effective ones */
    float lit_s;
    float total_s;
} CcdPictureRow;

typedef struct {
    guint first_row; /* Its rows in the picture's list. An older picture's come after its own */
    guint own_rows;
    guint all_rows;
    const GArray *travel; /* Of CcdTravelLeg */
    gint32 first_stage;   /* The packets that it adds */
    gint32 stages;
    float stored_s; /* In the storage register of a frame-transfer sensor */
    float middle;   /* Of its own rows */
} CcdPictureLine;

typedef struct {
    const CcdSensor *sensor;
    gint32 width; /* Both are 0 when the charge model gives no line */
    gint32 height;
    CcdColumns columns;
    GArray *lines; /* Of CcdPictureLine, with the fields woven together */
    GArray *rows;  /* Of CcdPictureRow */
    GPtrArray *travels;
    CcdSpan span; /* From its first readout until its last line is out; empty without a readout */

    gint32 mixed_lines;   /* Those of its lines that hold old charge */
    gint32 invalid_lines; /* Left out, beyond what any frame shift costs */
    CcdWellState fault;
    CcdFlaw flaw; /* The first, in their order, for which a line is left out */
} CcdPicture;

/* The picture that the first readout after `time` belongs to. */
CcdPicture *ccd_picture_new(const CcdSensorDrive *drive, CcdTicks time);
void ccd_picture_free(CcdPicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdPicture, ccd_picture_free)

/* Whether any lighting gives both the same signal, and they have the same harms. */
gboolean ccd_pictures_are_alike(const CcdPicture *a, const CcdPicture *b);

/* The first effective column of the bin at `x`. */
gint32 ccd_picture_column(const CcdPicture *picture, gint32 x);

/* A sentence on why there is no picture, or on what harmed it; or NULL. The caller frees it. */
char *ccd_picture_describe_harm(const CcdPicture *picture);

/* A sentence or two on what the response assumes, or NULL. The caller frees it. */
char *ccd_sensor_describe_response(const CcdSensor *sensor);
