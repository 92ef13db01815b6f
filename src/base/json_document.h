/* The inside of a CcdJsonDocument, shared by the scanner and the getters.
 *
 * The scanner does what json-c cannot: it keeps each value's position, sees repeated keys, and
 * holds huge lists, where json-c's tree needs 180 MB for 100,000 events. So the text is scanned
 * into this flat index, and json-c decodes one value at a time. */
#pragma once

#include "base/json.h"

#define CCD_JSON_NO_KEY G_MAXUINT32

/* Nodes are in file order, so a container is followed by all that it holds. The root is node 0. */
typedef struct {
    guint32 offset; /* In the source; for a member, of its key */
    guint32 start;  /* Of the value itself */
    guint32 end;
    guint32 comma; /* The one that follows it, or 0 */
    guint32 parent;
    guint32 after; /* The first node that this one does not hold */
    guint32 key;   /* In `texts`, or CCD_JSON_NO_KEY */
    guint32 text;  /* In `texts`; not for containers */
    guint8 type;   /* A CcdJsonType */
    guint8 repeated;
} CcdJsonNode;

struct CcdJsonDocument {
    char *name;
    char *source;
    GArray *nodes;
    GString *texts; /* Each ends in a zero byte */
};

static inline CcdJsonNode *ccd_json_node(const CcdJsonDocument *document, guint32 node)
{
    return &g_array_index(document->nodes, CcdJsonNode, node);
}

/* Counted from 1; the column in characters. */
void ccd_json_line_and_column(const CcdJsonDocument *document, gsize offset, guint *line,
                              guint *column);
