/* Reads JSON as people write it, with comments and trailing commas, and coerces nothing.
 *
 * Every error reads "FILE:LINE:COLUMN: path.to[3].value: cause". Keys match in any letter case. A
 * key that comes twice is an error unless its values are the same, and is then seen once. */
#pragma once

#include "base/error.h"

#define CCD_JSON_MAX_BYTES ((gsize)16 << 20)
#define CCD_JSON_MAX_VALUES 2000000
#define CCD_JSON_MAX_DEPTH 64

typedef struct CcdJsonDocument CcdJsonDocument;

/* `text` is UTF-8; `name` is for messages. Both are copied. */
CcdJsonDocument *ccd_json_parse(const char *text, const char *name, GError **error);
CcdJsonDocument *ccd_json_read(const char *path, GError **error);
void ccd_json_document_free(CcdJsonDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdJsonDocument, ccd_json_document_free)

typedef enum {
    CCD_JSON_ABSENT,
    CCD_JSON_NULL,
    CCD_JSON_BOOLEAN,
    CCD_JSON_NUMBER,
    CCD_JSON_STRING,
    CCD_JSON_ARRAY,
    CCD_JSON_OBJECT,
} CcdJsonType;

/* A value and its place, passed by value. It and every string got from it live as long as the
 * document. It may be absent: then getters fail and say which key is missing. */
typedef struct {
    const CcdJsonDocument *document;
    guint32 node;
    const char *missing_key; /* Not NULL when absent; `node` is then what lacks it */
} CcdJson;

CcdJson ccd_json_root(const CcdJsonDocument *document);
CcdJsonType ccd_json_type(CcdJson value);
gboolean ccd_json_exists(CcdJson value);

/* Absent if `object` has no such key, or is no object. `key` must outlive the result. */
CcdJson ccd_json_member(CcdJson object, const char *key);
gboolean ccd_json_has(CcdJson object, const char *key);

/* The items of an array or the members of an object, in file order; anything else has none. */
guint ccd_json_length(CcdJson container);
CcdJson ccd_json_first(CcdJson container);
CcdJson ccd_json_next(CcdJson item);
#define CCD_JSON_FOR_EACH(item, container)                                                         \
    for (CcdJson item = ccd_json_first(container); ccd_json_exists(item);                          \
         (item) = ccd_json_next(item))

/* A member's key as the file spells it; NULL for any other value. */
const char *ccd_json_key(CcdJson member);

/* A string's content, or a number, true, false or null as the file spells it; otherwise NULL. */
const char *ccd_json_text(CcdJson value);

/* These leave `result` alone when they fail. So an optional key is read as
 * `!ccd_json_exists(value) || ccd_json_get_…(value, &with_default, error)`. */
gboolean ccd_json_expect(CcdJson value, CcdJsonType type, GError **error);
gboolean ccd_json_get_string(CcdJson value, const char **result, GError **error);
gboolean ccd_json_get_boolean(CcdJson value, gboolean *result, GError **error);
gboolean ccd_json_get_number(CcdJson value, double *result, GError **error);

/* 451.0 is whole; 451.5 is not. */
gboolean ccd_json_get_integer(CcdJson value, gint64 minimum, gint64 maximum, gint64 *result,
                              GError **error);

/* The index of a string, in any letter case, among the NULL-terminated `names`. */
gboolean ccd_json_get_enum(CcdJson value, const char *const *names, int *result, GError **error);

/* Whether a member's key is among the NULL-terminated `known`. If not, the error suggests one. */
gboolean ccd_json_check_key(CcdJson member, const char *const *known, GError **error);

/* Fails unless `object` is an object with known keys only. */
gboolean ccd_json_check_keys(CcdJson object, const char *const *known, GError **error);

/* Sets an error at this value. Returns FALSE. */
gboolean ccd_json_fail(CcdJson value, GError **error, CcdError code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Puts this value's place before an error that something else has set. Returns FALSE. */
gboolean ccd_json_locate_error(CcdJson value, GError **error);
