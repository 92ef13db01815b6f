/* An edit of the document's own part: begin, change the JSON, and commit it as one step to undo. */
#pragma once

#include "base/json_edit.h"
#include "document/document.h"

/* Refuses a built-in part, and a text that has mistakes. */
CcdJsonDocument *ccd_part_edit_begin(CcdDocument *document, GError **error);

/* A result that has mistakes is refused with the first one's cause, and changes nothing. */
gboolean ccd_part_edit_commit(CcdDocument *document, const CcdJsonDocument *json, GError **error);

/* What a user typed for a number: a plain one stays bare, and all else becomes an expression. */
void ccd_part_set_number(CcdJson object, const char *key, const char *text);

/* How many parameters the setup sets; and an edit that makes those the part's own values. */
guint ccd_part_count_set_parameters(const CcdSetup *setup);
gboolean ccd_part_take_parameters(CcdDocument *document, GError **error);

/* One line of ccd_document_part_mistakes(), taken apart. */
typedef struct {
    guint line; /* From 1; 0 for a mistake that has no place */
    guint column;
    const char *cause; /* Within the text that was given */
} CcdMistake;

CcdMistake ccd_part_mistake(const char *text);
