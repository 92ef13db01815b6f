/* Everything that a settings file holds: the part, its settings, parameters and events. A plain
 * value that its owner edits in place; copy it to keep a former state. */
#pragma once

#include "base/position.h"
#include "device/parameters.h"
#include "device/sequence_step.h"

#define CCD_MAX_EVENTS 100000

typedef struct {
    CcdIndex setting;
    gint32 value;
} CcdAssignment;

/* Changes pins, or sends the words that hold the assigned fields, or sends one word as it is.
 * Immutable once shared and counted by reference, so copies of a setup share their events. */
typedef struct {
    CcdPosition at;
    gboolean has_width; /* The assigned pins return after `width` */
    CcdSeconds width;
    gboolean has_word;
    guint64 word;
    gint32 step;   /* The step that wrote it, from 1; 0 for a raw event */
    char *label;   /* The user's own note; may be NULL */
    char *unknown; /* Keys that this release does not know, for the file format; may be NULL */
    CcdIndex assignment_count;
    CcdAssignment assignments[];
} CcdEvent;

/* Zeroed, with room for that many assignments. It owns the strings that are put in it. */
CcdEvent *ccd_event_new(CcdIndex assignment_count);
CcdEvent *ccd_event_copy(const CcdEvent *event);
CcdEvent *ccd_event_ref(CcdEvent *event);
void ccd_event_unref(CcdEvent *event);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdEvent, ccd_event_unref)

/* Compares all but the labels, the steps and the unknown keys. */
gboolean ccd_event_acts_alike(const CcdEvent *a, const CcdEvent *b);

/* Refuses an event that does nothing, lies before time 0 or past the longest timeline, holds a
 * value or word that does not fit, or gives a width to anything but pins. */
gboolean ccd_event_check(const CcdEvent *event, const CcdDevice *device, GError **error);

typedef struct {
    const CcdDevice *device;
    char *title;    /* May be NULL */
    gint32 *values; /* One for each setting; in force for ever at time 0 */
    CcdParameters *parameters;
    GPtrArray *events; /* Of CcdEvent, in file order; the array owns a reference to each */
    GArray *steps;     /* Of CcdSequenceStep */
    char *view;        /* The saved view, as the file format wrote it; may be NULL */
    char *unknown;     /* As in CcdEvent */
} CcdSetup;

/* Reset values, the device file's parameters, and no events. */
CcdSetup *ccd_setup_new(const CcdDevice *device);
CcdSetup *ccd_setup_copy(const CcdSetup *setup);
void ccd_setup_free(CcdSetup *setup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdSetup, ccd_setup_free)

/* Compares all but the view. */
gboolean ccd_setup_equal(const CcdSetup *a, const CcdSetup *b);

/* Refuses a value that does not fit; nothing is ever masked or clamped. */
gboolean ccd_setting_check(const CcdSetting *setting, gint64 value, GError **error);
gboolean ccd_setup_set(CcdSetup *setup, CcdIndex setting, gint64 value, GError **error);
