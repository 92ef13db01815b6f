/* Any text as part of a C source file that compiles without warnings. */
#pragma once

#include <glib.h>

/* On one line, and safe within a comment. The caller frees it. */
char *ccd_c_comment_text(const char *text);

/* A wrapped comment of its own, after a blank line. Each newline in `text` starts a paragraph. */
void ccd_c_append_comment(GString *out, const char *text);

/* In capitals, with "_" for all that is no letter or digit. The caller frees it. */
char *ccd_c_identifier(const char *text);
