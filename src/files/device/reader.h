/* What the sections of a device file are read with. Every function gives FALSE after setting the
 * reader's error. A getter with a `fallback` takes it when the key is absent. */
#pragma once

#include "base/json.h"
#include "device/device.h"

/* No list in a device file may be longer. */
#define CCD_LONGEST_DEVICE_LIST 1024

/* For volts, phases and the like. Counts of clocks and lines may be far larger. */
#define CCD_MAX_DEVICE_NUMBER 1000000

typedef struct {
    CcdDevice *device;
    CcdJson root;
    GHashTable *places; /* From each item of a list to its CcdJson */
    GError **error;
    GPtrArray *mistakes;   /* Of GError: those that reading went on past */
    GPtrArray *lost_names; /* The quoted names of the items that those mistakes cost */
    gint list_depth;
} CcdDeviceReader;

/* Keeps the reader's error among its mistakes, so that reading can go on. One that only follows
 * from an earlier mistake is dropped. */
void ccd_read_recover(CcdDeviceReader *reader);

typedef gboolean (*CcdItemReader)(CcdDeviceReader *reader, CcdJson json, gpointer item);

/* Reads an array, which may be absent, into memory that the device owns. `items` is the address of
 * the pointer to set; it and `*count` grow as items are read, so each may refer to those before. An
 * item with a mistake is left out and the rest are read; only a list within an item then fails. */
gboolean ccd_read_list(CcdDeviceReader *reader, CcdJson array, CcdItemReader read_item,
                       gsize item_size, gconstpointer items, CcdIndex *count);

/* Where an item that ccd_read_list() made stands in the file. */
CcdJson ccd_read_place(const CcdDeviceReader *reader, gconstpointer item);

/* Refuses an array of any other length. It may be absent if `least` is 0. */
gboolean ccd_read_length(CcdDeviceReader *reader, CcdJson array, guint least, guint most);

/* Refuses any of the NULL-terminated keys, for this reason. */
gboolean ccd_read_none_of(CcdDeviceReader *reader, CcdJson object, const char *const *keys,
                          const char *reason);

gboolean ccd_read_keys(CcdDeviceReader *reader, CcdJson object, const char *const *known);
#define CCD_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Text for people. A NULL fallback makes the key required. */
gboolean ccd_read_text(CcdDeviceReader *reader, CcdJson object, const char *key,
                       const char *fallback, const char **text);

/* A name as files and commands spell it: ASCII letters, digits, "_", "-" and ".". */
gboolean ccd_read_name(CcdDeviceReader *reader, CcdJson value, const char **name);

/* Also enters the name in one of the device's lists, where it must be new. */
gboolean ccd_read_new_name(CcdDeviceReader *reader, CcdJson value, CcdDeviceList list,
                           const char **name);
gboolean ccd_read_reference(CcdDeviceReader *reader, CcdJson value, CcdDeviceList list,
                            CcdIndex *index);

#define CCD_REQUIRED G_MININT32
gboolean ccd_read_integer(CcdDeviceReader *reader, CcdJson value, gint32 minimum, gint32 maximum,
                          gint32 fallback, gint32 *result);
gboolean ccd_read_enum(CcdDeviceReader *reader, CcdJson value, const char *const *names,
                       gint32 fallback, gint32 *result);
gboolean ccd_read_real(CcdDeviceReader *reader, CcdJson value, double fallback, double *result);

/* Two numbers, the lower one first. */
gboolean ccd_read_range(CcdDeviceReader *reader, CcdJson range, double *minimum, double *maximum);

/* `basis` and `source`. Without them a thing counts as the user's own. */
gboolean ccd_read_basis(CcdDeviceReader *reader, CcdJson object, CcdBasis *basis,
                        const char **source);

/* `severity`; an error unless it says otherwise. */
gboolean ccd_read_severity(CcdDeviceReader *reader, CcdJson object, CcdSeverity *severity);

typedef enum {
    CCD_NUMBER_REAL,
    CCD_NUMBER_WHOLE,
    CCD_NUMBER_NANOSECONDS,
    /* These two may follow settings. */
    CCD_NUMBER_COUNT, /* Of clocks, lines or stages */
    CCD_NUMBER_CONDITION,
} CcdNumberUse;

/* read_expression.c: 52, "start + 3", "2 * BIN_Y + 5 us". */
gboolean ccd_read_number(CcdDeviceReader *reader, CcdJson json, CcdNumberUse use,
                         CcdNumber *number);
gboolean ccd_read_count(CcdDeviceReader *reader, CcdJson json, gint32 fallback, CcdNumber *number);
gboolean ccd_read_constant(CcdDeviceReader *reader, CcdJson json, double *result); /* A string */

/* Their values count from 0. */
gboolean ccd_read_choices(CcdDeviceReader *reader, CcdJson array, const CcdChoice **choices,
                          CcdIndex *count);

/* One of the signal's level names; or "clock", where that is allowed and the signal has one. */
gboolean ccd_read_level(CcdDeviceReader *reader, CcdJson value, const CcdSignal *signal,
                        gboolean allow_clock, CcdLevel *level);

/* The sections, in the order in which they depend on each other. */
gboolean ccd_read_parameters(CcdDeviceReader *reader);
gboolean ccd_read_settings(CcdDeviceReader *reader); /* With latch points and words */
gboolean ccd_read_values(CcdDeviceReader *reader);
gboolean ccd_read_signals(CcdDeviceReader *reader);  /* With pins and default rows */
gboolean ccd_read_patterns(CcdDeviceReader *reader); /* With pin states */
gboolean ccd_read_rules(CcdDeviceReader *reader);
gboolean ccd_read_electrical(CcdDeviceReader *reader);
gboolean ccd_read_sensor(CcdDeviceReader *reader); /* With its wiring */
gboolean ccd_read_serial(CcdDeviceReader *reader);
