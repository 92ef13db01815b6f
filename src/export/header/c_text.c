#include "export/header/c_text.h"

#define COMMENT_COLUMNS 96

/* These pairs would end the comment, nest one, or begin a trigraph. */
static gboolean must_part(char former, gunichar next)
{
    return (former == '*' && next == '/') || (former == '/' && next == '*') ||
           (former == '?' && next == '?');
}

char *ccd_c_comment_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *const safe = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (safe->len > 0 && must_part(safe->str[safe->len - 1], character))
            g_string_append_c(safe, ' ');
        g_string_append_unichar(
            safe, g_unichar_isgraph(character) && !g_unichar_isspace(character) ? character : ' ');
    }
    return g_string_free(safe, FALSE);
}

/* Every line starts with " * ", so a backslash that ends one joins nothing that matters. */
static void append_paragraph(GString *out, const char *paragraph)
{
    g_autofree char *safe = ccd_c_comment_text(paragraph);
    g_auto(GStrv) words = g_strsplit(safe, " ", -1);
    glong column = 0;

    for (char **word = words; *word != NULL; word++) {
        const glong width = g_utf8_strlen(*word, -1) + 1;
        if (width == 1)
            continue;
        if (column > 0 && column + width > COMMENT_COLUMNS) {
            g_string_append(out, "\n *");
            column = 0;
        }
        g_string_append_printf(out, " %s", *word);
        column += width;
    }
}

void ccd_c_append_comment(GString *out, const char *text)
{
    g_auto(GStrv) paragraphs = g_strsplit(text, "\n", -1);

    g_string_append(out, out->len > 0 ? "\n/*" : "/*");
    for (char **paragraph = paragraphs; *paragraph != NULL; paragraph++) {
        if (paragraph != paragraphs)
            g_string_append(out, "\n *\n *");
        append_paragraph(out, *paragraph);
    }
    g_string_append(out, " */\n");
}

char *ccd_c_identifier(const char *text)
{
    return g_strcanon(g_ascii_strup(text, -1), G_CSET_A_2_Z G_CSET_DIGITS, '_');
}
