#include "capture/channel_name.h"

#include <string.h>

static gboolean is_number(const char *text)
{
    return text[strspn(text, "0123456789")] == '\0';
}

/* "CH2", "D0", "PIN12", "CHANNEL": where the probe was plugged in. */
static gboolean is_socket(const char *word)
{
    static const char *const sockets[] = {"CHANNEL", "CH", "DIO", "PIN", "D", "C"};

    for (gsize i = 0; i < G_N_ELEMENTS(sockets); i++) {
        if (g_str_has_prefix(word, sockets[i]) && is_number(word + strlen(sockets[i])))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_filler(const char *word)
{
    static const char *const fillers[] = {"I",  "O",  "IO",  "IN",   "OUT", "R",   "Q",
                                          "W",  "S",  "REG", "WIRE", "SIG", "PAD", "CCD",
                                          "TG", "TB", "DUT", "PHI",  NULL};

    return g_strv_contains(fillers, word) || is_socket(word);
}

static gboolean is_mark(const char *word, gboolean last)
{
    return g_str_equal(word, "N") || g_str_equal(word, "X") ||
           (last && (g_str_equal(word, "BAR") || g_str_equal(word, "L")));
}

/* Without its scopes, or a unit or the number of its only bit at the end. */
static char *own_part(const char *name)
{
    static const char *const endings[] = {"(V)", "[V]", "(mV)", "[mV]", "[0]", "[0:0]"};
    char *const text = g_strstrip(g_utf8_make_valid(name, -1));
    const char *start = text;

    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
        if (g_str_has_suffix(text, endings[i]))
            text[strlen(text) - strlen(endings[i])] = '\0';
    }
    for (const char *at = g_strchomp(text); *at != '\0'; at++) {
        if (at > text && (*at == '.' || *at == '/') && at[-1] != ' ' && at[1] != '\0')
            start = at + 1;
    }
    memmove(text, start, strlen(start) + 1);
    return text;
}

static GStrv split_words(const char *text)
{
    g_autoptr(GString) plain = g_string_new(NULL);

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        /* A capital starts a word in "tconV2", but not in "nSUB" or "Vd". */
        if (at - text > 1 && g_ascii_isupper(*at) && g_ascii_islower(at[-1]) &&
            g_ascii_islower(at[-2]))
            g_string_append_c(plain, ' ');
        if (g_ascii_isalnum(*at))
            g_string_append_c(plain, g_ascii_toupper(*at));
        /* Other letters are dropped, as the φ of "Vφ1" must be. */
        else if ((guchar)*at < 0x80 && plain->len > 0 && plain->str[plain->len - 1] != ' ')
            g_string_append_c(plain, ' ');
    }
    return g_strsplit(g_strchomp(plain->str), " ", -1);
}

CcdChannelName ccd_channel_name_parse(const char *name)
{
    g_autofree char *text = own_part(name);
    g_auto(GStrv) words = split_words(text);
    guint first = 0;
    guint end = g_strv_length(words);
    gboolean marked = *text != '\0' && (strchr("/~!", *text) != NULL ||
                                        strchr("#*", text[strlen(text) - 1]) != NULL ||
                                        (text[0] == 'n' && g_ascii_isupper(text[1])));

    if (marked && *text == 'n')
        memmove(words[0], words[0] + 1, strlen(words[0]));
    while (end - first > 1) {
        const gboolean front_mark = is_mark(words[first], FALSE);
        const gboolean back_mark = is_mark(words[end - 1], TRUE);
        if (front_mark || is_filler(words[first]) || is_number(words[first]))
            first++;
        else if (end - first > 2 && is_number(words[end - 1]) && is_socket(words[end - 2]))
            end -= 2;
        else if (back_mark || is_filler(words[end - 1]))
            end--;
        else
            break;
        marked |= front_mark || back_mark;
    }

    GString *const key = g_string_new(NULL);
    guint64 word_starts = 0;
    for (guint i = first; i < end; i++) {
        if (key->len > 0 && key->len < CHAR_BIT * sizeof word_starts)
            word_starts |= G_GUINT64_CONSTANT(1) << key->len;
        g_string_append(key, words[i]);
        g_string_replace(key, "PHI", "", 0);
    }
    return (CcdChannelName){g_string_free(key, FALSE), word_starts, marked};
}

gboolean ccd_channel_name_drop_word(CcdChannelName *name)
{
    const gsize length = strlen(name->key);
    const gsize start = name->word_starts != 0 ? (gsize)__builtin_ctzll(name->word_starts) : length;

    if (start >= length)
        return FALSE;

    /* As in "tcon_n_v2". */
    name->marked |= start == 1 && (*name->key == 'N' || *name->key == 'X');
    memmove(name->key, name->key + start, length - start + 1);
    name->word_starts = name->word_starts >> start & ~G_GUINT64_CONSTANT(1);
    return TRUE;
}

void ccd_channel_name_clear(CcdChannelName *name)
{
    g_clear_pointer(&name->key, g_free);
}

/* The key without an X at one end. */
static const char *stem_of(const char *key, gsize *length)
{
    *length = strlen(key);
    if (*length < 3 || (key[0] != 'X' && key[*length - 1] != 'X'))
        return key;
    (*length)--;
    return key + (key[0] == 'X');
}

CcdLikeness ccd_channel_name_likeness(const CcdChannelName *channel, const CcdChannelName *pin,
                                      gboolean active_low, gboolean *inverted)
{
    gsize channel_length;
    gsize pin_length;
    const char *const channel_stem = stem_of(channel->key, &channel_length);
    const char *const pin_stem = stem_of(pin->key, &pin_length);

    if (pin_length == 0 || channel_length != pin_length ||
        memcmp(channel_stem, pin_stem, pin_length) != 0)
        return CCD_LIKENESS_NONE;

    const gboolean channel_marked = channel->marked || channel_length < strlen(channel->key);
    const gboolean pin_marked = pin->marked || pin_length < strlen(pin->key);

    *inverted = channel_marked ? !pin_marked && !active_low : pin_marked;
    return g_str_equal(channel->key, pin->key) && channel->marked == pin->marked
               ? CCD_LIKENESS_DECORATED
               : CCD_LIKENESS_OTHER_MARK;
}
