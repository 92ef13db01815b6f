#include "base/error.h"

#include <glib/gi18n-lib.h>

#define LONGEST_COMPARED_NAME 64
#define EXCERPT_CHARACTERS 48
#define MAX_NAMES_LISTED 20

GQuark ccd_error_quark(void)
{
    return g_quark_from_static_string("ccd-error-quark");
}

/* Edits between two names, where swapping neighbours is one edit and letter case is none. */
static gsize distance(const char *a, const char *b)
{
    const gsize a_length = MIN(strlen(a), LONGEST_COMPARED_NAME);
    const gsize b_length = MIN(strlen(b), LONGEST_COMPARED_NAME);
    guint8 edits[LONGEST_COMPARED_NAME + 1][LONGEST_COMPARED_NAME + 1] = {{0}};

    for (gsize i = 0; i <= a_length; i++) {
        for (gsize j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = (guint8)(i + j);
                continue;
            }
            const int differs = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            int best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
            best = MIN(best, edits[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && g_ascii_tolower(a[i - 1]) == g_ascii_tolower(b[j - 2]) &&
                g_ascii_tolower(a[i - 2]) == g_ascii_tolower(b[j - 1]))
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = (guint8)best;
        }
    }
    return edits[a_length][b_length];
}

void ccd_error_unknown_name(GError **error, const char *problem, const char *name,
                            const char *const *known)
{
    const char *nearest = NULL;
    gsize least = G_MAXSIZE;
    gsize count = 0;

    if (error == NULL)
        return;
    for (; known[count] != NULL; count++) {
        const gsize edits = distance(name, known[count]);
        if (edits < least) {
            least = edits;
            nearest = known[count];
        }
    }

    /* A slip changes a letter or two. More than a third of a name is another word. */
    const gboolean is_near = least <= MAX(2, strlen(name) / 3);
    if (nearest == NULL || (!is_near && count > MAX_NAMES_LISTED)) {
        g_set_error_literal(error, CCD_ERROR, CCD_ERROR_UNKNOWN_NAME, problem);
    } else if (!is_near && count <= MAX_NAMES_LISTED) {
        g_autoptr(GString) names = g_string_new(known[0]);
        for (gsize i = 1; i < count; i++)
            g_string_append_printf(names, ", %s", known[i]);
        g_set_error(error, CCD_ERROR, CCD_ERROR_UNKNOWN_NAME, _("%s; choose from %s"), problem,
                    names->str);
    } else {
        g_set_error(error, CCD_ERROR, CCD_ERROR_UNKNOWN_NAME, _("%s; did you mean “%s”?"), problem,
                    nearest);
    }
}

char *ccd_text_excerpt(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *excerpt = g_string_new(NULL);
    const char *at = valid;
    for (int count = 0; *at != '\0' && count < EXCERPT_CHARACTERS; count++) {
        gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(excerpt, g_unichar_iscntrl(character) ? ' ' : character);
        at = g_utf8_next_char(at);
    }
    if (*at != '\0')
        g_string_append(excerpt, "…");
    return g_string_free(excerpt, FALSE);
}
