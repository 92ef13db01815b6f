/* Collects one signal's values while a file is read, and turns them into a channel. */
#pragma once

#include "capture/capture.h"
#include "capture/readers/levels.h"

typedef struct CcdProbe CcdProbe;
struct CcdProbe {
    CcdChannel channel; /* All but the names */
    gboolean is_column; /* Of a table or of samples, where 0 and 1 alone mean logic */
    gboolean is_left_out;
    gboolean has_own_thresholds; /* Given for it by name, so that it is volts whatever it holds */
    CcdRecorder *recorder;
    char bit;        /* The last one: '0', '1', 'x' or 'z' */
    GString *word;   /* A vector's last value */
    CcdProbe **bits; /* Those of a vector that is split, the lowest first */

    /* While a number has had at most three values they are recorded as they are, and sorted into
     * levels at the end. After that only a histogram is kept, unless the thresholds are known. */
    double number;
    gboolean has_number;
    CcdTicks time;   /* Of the last number */
    CcdTicks sample; /* The shortest time between two */
    double volts;    /* The last known number, since `volts_time` */
    CcdTicks volts_time;
    CcdFewValues values;
    int place; /* Of `volts` among them */
    gboolean has_many_values;
    CcdRecorder *value_recorder;
    CcdHistogram *histogram;

    /* An edge counts once it is past the margin, but is dated to where it crossed the threshold. */
    CcdLevel level;
    CcdLevel side;
    CcdTicks crossed[CCD_MAX_LEVELS - 1];
};

CcdProbe *ccd_probe_new(CcdChannelKind kind, guint width);
void ccd_probe_free(CcdProbe *probe);

/* '0', '1', 'x' or 'z' for any of Verilog's and VHDL's states, and 0 for anything else. */
static inline char ccd_bit_of(char state)
{
    static const char bits[256] = {['0'] = '0', ['l'] = '0', ['L'] = '0', ['1'] = '1', ['h'] = '1',
                                   ['H'] = '1', ['z'] = 'z', ['Z'] = 'z', ['x'] = 'x', ['X'] = 'x',
                                   ['u'] = 'x', ['U'] = 'x', ['w'] = 'x', ['W'] = 'x', ['-'] = 'x'};
    return bits[(guchar)state];
}

void ccd_probe_add_bit(CcdProbe *probe, CcdTicks time, char bit);

/* Bits, the highest first, perhaps fewer than the width. For a probe of text, anything. */
void ccd_probe_add_word(CcdProbe *probe, CcdTicks time, const char *word);
void ccd_probe_add_text(CcdProbe *probe, const char *text);

/* NAN is an unknown value. */
void ccd_probe_add_number(CcdProbe *probe, CcdTicks time, double number);

/* Completes `channel`. Thresholds but no trace mean that the values must be read once more. */
void ccd_probe_finish(CcdProbe *probe, CcdTicks end);
