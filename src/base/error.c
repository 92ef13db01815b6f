#include "base/error.h"

#include <glib/gi18n-lib.h>

#define LONGEST_COMPARED_NAME 64
#define EXCERPT_CHARACTERS 48
#define MAX_NAMES_LISTED 20

GQuark ccd_error_quark(void)
{
    return g_quark_from_static_string("ccd-error-quark");
}

gboolean ccd_fail(GError **error, CcdError code, const char *format, ...)
{
    va_list arguments;

    if (error == NULL)
        return FALSE;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(CCD_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return FALSE;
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

gboolean ccd_error_unknown_name(GError **error, const char *name, const char *const *known,
                                const char *format, ...)
{
    const char *nearest = NULL;
    gsize least = G_MAXSIZE;
    gsize count = 0;
    va_list arguments;

    if (error == NULL)
        return FALSE;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (; known[count] != NULL; count++) {
        const gsize edits = distance(name, known[count]);
        if (edits < least) {
            least = edits;
            nearest = known[count];
        }
    }

    /* A slip changes a letter or two. More than a third of a name is another word. */
    if (least <= MAX(2, strlen(name) / 3))
        return ccd_fail(error, CCD_ERROR_UNKNOWN_NAME, _("%s; did you mean “%s”?"), problem,
                        nearest);
    if (count == 0 || count > MAX_NAMES_LISTED)
        return ccd_fail(error, CCD_ERROR_UNKNOWN_NAME, "%s", problem);

    g_autofree char *names = g_strjoinv(", ", (GStrv)known);
    return ccd_fail(error, CCD_ERROR_UNKNOWN_NAME, _("%s; choose from %s"), problem, names);
}

int ccd_name_find(const char *const *known, const char *name)
{
    for (int i = 0; known[i] != NULL; i++) {
        if (g_ascii_strcasecmp(known[i], name) == 0)
            return i;
    }
    return -1;
}

gboolean ccd_name_parse(const char *const *known, const char *name, const char *problem,
                        guint *place, GError **error)
{
    const int found = ccd_name_find(known, name);

    if (found >= 0) {
        *place = (guint)found;
        return TRUE;
    }

    g_autofree char *excerpt = ccd_text_excerpt(name);
    g_autoptr(GString) message = g_string_new(problem);
    g_string_replace(message, "%s", excerpt, 1);
    return ccd_error_unknown_name(error, excerpt, known, "%s", message->str);
}

void ccd_list_append(GString *list, const char *format, ...)
{
    va_list arguments;

    g_string_append(list, list->len > 0 ? ", " : "");
    va_start(arguments, format);
    g_string_append_vprintf(list, format, arguments);
    va_end(arguments);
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
