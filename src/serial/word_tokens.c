#include "serial/word_tokens.h"

#include <glib/gi18n-lib.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define HEX_DIGITS "0123456789abcdefABCDEF"
#define SEPARATORS " \t\r\n\v\f,;:-{}[]()\"\\"

/* All that may stand around the numbers. */
#define DECORATION                                                                                 \
    "/\\*.*?\\*/|//[^\\n]*"                                /* C's comments */                      \
    "|\\#[ \\t]*define[ \\t]+\\w+|\\#[^\\n]*"              /* A macro's name; any other # line */  \
    "|\\b[A-Za-z_][\\w \\t*\\[\\]]{0,200}="                /* A declaration */                     \
    "|^[ \\t]*(?![0-9A-Fa-f]{1,2}:)[A-Za-z][\\w -]{0,60}:" /* A label */                           \
    "|\\bU?INT\\d+_C\\b|\\b(?:u?int\\d+_t|b(?=\"))"

static void clear_token(gpointer token)
{
    g_free(((CcdWordToken *)token)->digits);
}

/* Keeps the line breaks, so that lines still count as in the user's text. */
static gboolean blank_out(const GMatchInfo *match, GString *result, gpointer data G_GNUC_UNUSED)
{
    g_autofree char *text = g_match_info_fetch(match, 0);

    g_string_append_c(result, ' ');
    for (const char *at = strchr(text, '\n'); at != NULL; at = strchr(at + 1, '\n'))
        g_string_append_c(result, '\n');
    return FALSE;
}

static gboolean take_prefix(char **text, const char *prefix)
{
    const gboolean found = g_ascii_strncasecmp(*text, prefix, strlen(prefix)) == 0;

    *text += found ? strlen(prefix) : 0;
    return found;
}

static gboolean is_all(const char *text, const char *allowed)
{
    return text[0] != '\0' && text[strspn(text, allowed)] == '\0';
}

/* "0B", "0B10" and the like could be hexadecimal, so only a small b marks binary. */
static CcdTokenBase take_base(char **text)
{
    char *const quote = *text + strspn(*text, "0123456789");
    char *end = *text + strlen(*text);

    while (end > *text && strchr("uUlL", end[-1]) != NULL)
        *--end = '\0';
    if (quote[0] == '\'' && (quote[1] == 'h' || quote[1] == 'b')) {
        *text = quote + 2;
        return quote[1] == 'h' ? CCD_TOKEN_HEX : CCD_TOKEN_BINARY;
    }
    if (take_prefix(text, "0x") || take_prefix(text, "x") || take_prefix(text, "$"))
        return CCD_TOKEN_HEX;
    if (end > *text && g_ascii_tolower(end[-1]) == 'h') {
        end[-1] = '\0';
        return CCD_TOKEN_HEX;
    }
    if (g_ascii_strncasecmp(*text, "0b", 2) == 0 && is_all(*text + 2, "01_'") &&
        ((*text)[1] == 'b' || strlen(*text) > 16)) {
        *text += 2;
        return CCD_TOKEN_BINARY;
    }
    return CCD_TOKEN_BARE;
}

static gboolean add_token(GArray *tokens, CcdWordToken token, const char *start, gsize length,
                          GError **error)
{
    g_autofree char *copy = g_strndup(start, length);
    char *text = copy;
    g_autoptr(GString) digits = g_string_new(NULL);

    token.base = take_base(&text);
    for (; *text != '\0'; text++) {
        if (*text != '_' && *text != '\'')
            g_string_append_c(digits, *text);
    }
    if (!is_all(digits->str, token.base == CCD_TOKEN_BINARY ? "01" : HEX_DIGITS)) {
        g_autofree char *whole = g_strndup(start, length);
        g_autofree char *excerpt = ccd_text_excerpt(whole);
        return ccd_fail(error, CCD_ERROR_SYNTAX,
                        _("line %u: “%s” is not a word in hexadecimal or binary, nor a byte"),
                        token.line, excerpt);
    }
    token.digits = g_strdup(digits->str);
    g_array_append_val(tokens, token);
    return TRUE;
}

/* Bare numbers in brackets are decimal, as in C, unless one of them can only be hex or bits. */
static void mark_decimals(GArray *tokens, guint first)
{
    gboolean only_bits = TRUE;

    for (guint i = first; i < tokens->len; i++) {
        const CcdWordToken *const token = &g_array_index(tokens, CcdWordToken, i);
        only_bits = only_bits && token->base == CCD_TOKEN_BARE && is_all(token->digits, "01");
        if (token->base == CCD_TOKEN_BARE &&
            (!is_all(token->digits, "0123456789") ||
             (token->digits[0] == '0' && token->digits[1] != '\0')))
            return;
    }
    for (guint i = first; i < tokens->len && !(only_bits && tokens->len - first > 8); i++) {
        CcdWordToken *const token = &g_array_index(tokens, CcdWordToken, i);
        if (token->base == CCD_TOKEN_BARE)
            token->base = CCD_TOKEN_DECIMAL;
    }
}

static CcdSpelling tag_of(const char *line)
{
    const char *const comment = strchr(line, '/');

    for (CcdSpelling i = 0; comment != NULL && i < CCD_SPELLING_COUNT; i++) {
        g_autofree char *tag = g_strdup_printf("[%s]", ccd_spelling_name(i));
        if (strstr(comment, tag) != NULL)
            return i;
    }
    return CCD_SPELLING_COUNT;
}

static gboolean scan(const char *at, char **lines, GArray *tokens, GError **error)
{
    CcdWordToken next = {.line = 1, .spelling = tag_of(lines[0])};
    guint depth = 0;
    guint group_start = 0;

    while (*at != '\0') {
        const gsize length = strcspn(at, SEPARATORS);
        if (length > 0 && !add_token(tokens, next, at, length, error))
            return FALSE;
        at += length;
        if (*at == '\0')
            break;

        const char mark = *at++;
        if (mark == '-' && length == 0 && g_ascii_isxdigit(*at))
            return add_token(tokens, next, at - 1, 1 + strcspn(at, SEPARATORS), error);
        if (mark == '{' || mark == '[')
            depth++;
        if ((mark == '}' || mark == ']') && depth > 0) {
            depth--;
            mark_decimals(tokens, group_start);
        }
        if (mark == '\n')
            next.spelling = tag_of(lines[next.line++]);
        if (strchr("{}[];", mark) != NULL || (mark == '\n' && depth == 0)) {
            next.group++;
            group_start = tokens->len;
        }
    }
    return TRUE;
}

GArray *ccd_word_tokens_scan(const char *text, GError **error)
{
    g_autofree char *valid =
        g_utf8_make_valid(text + (g_str_has_prefix(text, BYTE_ORDER_MARK) ? 3 : 0), -1);
    /* This also turns the fixed spaces of a PDF or a web page into plain ones. */
    g_autofree char *plain = g_utf8_normalize(valid, -1, G_NORMALIZE_ALL_COMPOSE);
    for (char *at = strchr(plain, '\r'); at != NULL; at = strchr(at + 1, '\r'))
        *at = at[1] == '\n' ? ' ' : '\n';

    g_autoptr(GRegex) decoration =
        g_regex_new(DECORATION, G_REGEX_DOTALL | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autofree char *bare =
        g_regex_replace_eval(decoration, plain, -1, 0, 0, blank_out, NULL, error);
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(CcdWordToken));
    g_auto(GStrv) lines = g_strsplit(plain, "\n", -1);

    g_array_set_clear_func(tokens, clear_token);
    if (bare == NULL || (lines[0] != NULL && !scan(bare, lines, tokens, error)))
        return NULL;
    return g_steal_pointer(&tokens);
}

gboolean ccd_word_token_value(const CcdWordToken *token, guint64 *value)
{
    static const guint bases[] = {16, 16, 2, 10};

    return g_ascii_string_to_unsigned(token->digits, bases[token->base], 0, G_MAXUINT64, value,
                                      NULL);
}
