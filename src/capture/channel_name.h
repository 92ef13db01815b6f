/* Reduces a channel's name to the pin name in it, by taking off the decorations that people add. */
#pragma once

#include <glib.h>

typedef struct {
    char *key; /* Capitals and digits: "V1A" for "top.o_ccd_v1a", "Vφ1A" or "CH2: V1A (V)" */
    guint64
        word_starts; /* Bit N is set if a word of the name starts at key[N], for N from 1 to 63 */
    gboolean marked; /* As active low, by "_n", "/", "~", "#" and the like; not part of the key */
} CcdChannelName;

CcdChannelName ccd_channel_name_parse(const char *name);

/* Takes the first word off the key, so that "tcon_v2" comes to "V2". FALSE if it has only one. */
gboolean ccd_channel_name_drop_word(CcdChannelName *name);

void ccd_channel_name_clear(CcdChannelName *name);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdChannelName, ccd_channel_name_clear)

typedef enum {
    CCD_LIKENESS_NONE,
    CCD_LIKENESS_OTHER_MARK, /* One of the two is marked as active low in another way, or not */
    CCD_LIKENESS_DECORATED,
    CCD_LIKENESS_SAME, /* Letter case aside */
} CcdLikeness;

/* How well a channel's name fits a pin's. An X at either end of a name marks it as active low, so
 * channel SUB is pin XSUB `inverted`. A mark on the channel of an `active_low` pin only says so. */
CcdLikeness ccd_channel_name_likeness(const CcdChannelName *channel, const CcdChannelName *pin,
                                      gboolean active_low, gboolean *inverted);
