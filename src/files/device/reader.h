/* What the sections of a device file are read with.
 *
 * The first mistake sticks: from then on these functions do nothing, and give an empty text,
 * CCD_NONE or the least number. So an item's keys are read one after another, and ccd_read_ok() is
 * only needed before a result is used as an index or is given to other code.
 *
 * A value is named as an object and a key; a NULL key stands for the first itself. A getter with a
 * `fallback` takes it when the key is absent. */
#pragma once

#include "base/json.h"
#include "device/sensor.h"

/* No list in a device file may be longer. */
#define CCD_LONGEST_DEVICE_LIST 1024

/* For volts, phases and the like. Counts of clocks and lines may be far larger. */
#define CCD_MAX_DEVICE_NUMBER 1000000

#define CCD_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CCD_REQUIRED G_MININT32

typedef struct {
    CcdDevice *device;
    CcdJson root;
    GHashTable *places; /* From each item of a list to its CcdJson */
    GError **error;
    gboolean
        has_lost_item;     /* A list within the present item has a mistake, which is kept already */
    GPtrArray *mistakes;   /* Of GError: those that reading went on past */
    GPtrArray *lost_names; /* The quoted names of the items that those mistakes cost */
    gint list_depth;
} CcdDeviceReader;

static inline gboolean ccd_read_ok(const CcdDeviceReader *reader)
{
    return *reader->error == NULL && !reader->has_lost_item;
}

/* Keeps the reader's error among its mistakes, so that reading can go on. One that only follows
 * from an earlier mistake is dropped. */
void ccd_read_recover(CcdDeviceReader *reader);

/* A mistake at this value. The second is for CCD_ERROR_BAD_VALUE. */
void ccd_read_fail(CcdDeviceReader *reader, CcdJson json, CcdError code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
void ccd_read_refuse(CcdDeviceReader *reader, CcdJson json, const char *key, const char *format,
                     ...) G_GNUC_PRINTF(4, 5);

/* Refuses any of the NULL-terminated keys, for this reason; or any key but these. */
void ccd_read_none_of(CcdDeviceReader *reader, CcdJson json, const char *const *keys,
                      const char *reason);
void ccd_read_keys(CcdDeviceReader *reader, CcdJson json, const char *const *known);

/* These give the value, or an absent one after a mistake. An array may be absent if `least` is 0.
 */
CcdJson ccd_read_required(CcdDeviceReader *reader, CcdJson json, const char *key, CcdJsonType type);
CcdJson ccd_read_optional(CcdDeviceReader *reader, CcdJson json, const char *key, CcdJsonType type);
CcdJson ccd_read_array(CcdDeviceReader *reader, CcdJson json, const char *key, guint least,
                       guint most);

typedef void (*CcdItemReader)(CcdDeviceReader *reader, CcdJson json, gpointer item);

/* Reads an array, which may be absent, into memory that the device owns. `items` is the address of
 * the pointer to set; it and `*count` grow as items are read, so each may refer to those before. An
 * item with a mistake is left out and the rest are read; only a list within an item then fails. */
void ccd_read_list(CcdDeviceReader *reader, CcdJson json, const char *key, CcdItemReader read_item,
                   gsize item_size, gconstpointer items, CcdIndex *count);

/* Where an item that ccd_read_list() made stands in the file. */
CcdJson ccd_read_place(const CcdDeviceReader *reader, gconstpointer item);

/* Text for people. A NULL fallback makes the key required. */
const char *ccd_read_text(CcdDeviceReader *reader, CcdJson json, const char *key,
                          const char *fallback);

/* A name as files and commands spell it: ASCII letters, digits, "_", "-" and ".". The second also
 * enters it in one of the device's lists, where it must be new. */
const char *ccd_read_name(CcdDeviceReader *reader, CcdJson json, const char *key);
const char *ccd_read_new_name(CcdDeviceReader *reader, CcdJson json, const char *key,
                              CcdDeviceList list);

/* What a value names in one of those lists; the same, but CCD_NONE if it is absent; and what a name
 * that was taken from `json`, such as its key, stands for. */
CcdIndex ccd_read_reference(CcdDeviceReader *reader, CcdJson json, const char *key,
                            CcdDeviceList list);
CcdIndex ccd_read_link(CcdDeviceReader *reader, CcdJson json, const char *key, CcdDeviceList list);
CcdIndex ccd_read_look_up(CcdDeviceReader *reader, CcdJson json, const char *name,
                          CcdDeviceList list);

gint32 ccd_read_integer(CcdDeviceReader *reader, CcdJson json, const char *key, gint32 minimum,
                        gint32 maximum, gint32 fallback);
guint ccd_read_enum(CcdDeviceReader *reader, CcdJson json, const char *key,
                    const char *const *names, gint32 fallback);
gboolean ccd_read_flag(CcdDeviceReader *reader, CcdJson json,
                       const char *key); /* FALSE if absent */

/* The first is required, and only the second may be an expression of constants. */
double ccd_read_plain(CcdDeviceReader *reader, CcdJson json, const char *key);
double ccd_read_real(CcdDeviceReader *reader, CcdJson json, const char *key, double fallback);

/* Two numbers, the lower one first. */
void ccd_read_range(CcdDeviceReader *reader, CcdJson json, const char *key, double *minimum,
                    double *maximum);

/* `basis` and `source`. Without them a thing counts as the user's own. */
CcdBasis ccd_read_basis(CcdDeviceReader *reader, CcdJson json, const char **source);

/* `severity`; an error unless it says otherwise. */
CcdSeverity ccd_read_severity(CcdDeviceReader *reader, CcdJson json);

/* `choices`, whose values count from 0. */
const CcdChoice *ccd_read_choices(CcdDeviceReader *reader, CcdJson json, CcdIndex *count);

/* One of the signal's level names; or "clock", where that is allowed and the signal has one. */
CcdLevel ccd_read_level(CcdDeviceReader *reader, CcdJson json, const char *key, CcdIndex signal,
                        gboolean allow_clock);

/* `level`, which must be the same one of each signal. */
CcdLevel ccd_read_shared_level(CcdDeviceReader *reader, CcdJson json, const CcdIndex *signals,
                               CcdIndex count);

typedef enum {
    CCD_NUMBER_REAL,
    CCD_NUMBER_WHOLE,
    CCD_NUMBER_NANOSECONDS,
    /* These two may follow settings. */
    CCD_NUMBER_COUNT, /* Of clocks, lines or stages */
    CCD_NUMBER_CONDITION,
} CcdNumberUse;

/* read_expression.c: 52, "start + 3", "2 * BIN_Y + 5 us". A constant is a string. */
CcdNumber ccd_read_number(CcdDeviceReader *reader, CcdJson json, const char *key, CcdNumberUse use);
CcdNumber ccd_read_count(CcdDeviceReader *reader, CcdJson json, const char *key, gint32 fallback);
double ccd_read_constant(CcdDeviceReader *reader, CcdJson json);

/* The sections, in the order in which they depend on each other. */
void ccd_read_parameters(CcdDeviceReader *reader);
void ccd_read_settings(CcdDeviceReader *reader); /* With latch points and words */
void ccd_read_values(CcdDeviceReader *reader);
void ccd_read_signals(CcdDeviceReader *reader);  /* With pins and default rows */
void ccd_read_patterns(CcdDeviceReader *reader); /* With pin states */
void ccd_read_rules(CcdDeviceReader *reader);
void ccd_read_electrical(CcdDeviceReader *reader);
void ccd_read_serial(CcdDeviceReader *reader);
void ccd_read_table(CcdDeviceReader *reader);
void ccd_read_sensor(CcdDeviceReader *reader);
void ccd_read_wiring(CcdDeviceReader *reader); /* Of that sensor */

/* Last of all, for a user's file: builds each mode and each chart, so that none fails later. */
void ccd_try_device(CcdDeviceReader *reader);
