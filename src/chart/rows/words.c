#include "chart/rows/words.h"

#include "base/quantity.h"
#include "chart/draw/bars.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"
#include "device/serial_port.h"
#include "device/word.h"

#include <glib/gi18n-lib.h>

/* A row appears once a word takes at least one part in this many of the chart. */
#define SHARE_FOR_FIELDS 40
#define SHARE_FOR_CLOSE_UP 5
#define MIN_PX_FOR_FIELDS 160

enum {
    ROW_OF_FIELDS,
    ROW_OF_BITS
};

/* Neighbouring bits of one meaning. */
typedef struct {
    const char *name; /* NULL for reserved bits */
    guint first;
    guint count;
    gboolean is_hex;
    gboolean is_assumed; /* Its place, or the rule for its value */
} Part;

static const CcdSentWord *first_word_after(const CcdModel *model, CcdTicks time,
                                           const CcdSentWord **end)
{
    guint count;
    const CcdSentWord *words = ccd_timeline_sent_words(model->timeline, &count);

    *end = count > 0 ? words + count : words;
    while (count > 0) {
        const guint half = count / 2;
        const gboolean is_earlier = words[half].wire.end < time;
        words += is_earlier ? half + 1 : 0;
        count = is_earlier ? count - half - 1 : half;
    }
    return words;
}

const CcdSentWord *ccd_word_on_wires(const CcdModel *model, CcdSpan span)
{
    const CcdSentWord *end;

    for (const CcdSentWord *word = first_word_after(model, span.start, &end);
         word != end && word->wire.start < span.end; word++) {
        if (ccd_length_of(word->wire) > 0)
            return word;
    }
    return NULL;
}

static const CcdSentWord *next_word(const CcdModel *model, const CcdSentWord *word,
                                    CcdTicks skip_to, CcdSpan visible)
{
    return ccd_word_on_wires(model, (CcdSpan){MAX(word->wire.end + 1, skip_to), visible.end});
}

static guint length_of(const CcdModel *model, const CcdSentWord *word)
{
    return ccd_serial_bit_count(model->setup->device, word->word);
}

/* The D number of the bit at a place on the wire. */
static guint bit_at(const CcdModel *model, const CcdSentWord *word, guint place)
{
    return ccd_serial_order(model->setup->parameters) == CCD_ORDER_D00_FIRST
               ? place
               : length_of(model, word) - 1 - place;
}

static CcdSpan span_of_bits(const CcdModel *model, const CcdSentWord *word, guint place,
                            guint count)
{
    const CcdTicks half = ccd_serial_half_period(model->setup->parameters);
    const CcdTicks start = word->wire.start + (CCD_FIRST_BIT_HALF + 2 * (CcdTicks)place) * half;

    return (CcdSpan){start, start + 2 * (CcdTicks)count * half};
}

static gboolean is_assumed(const CcdModel *model, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           ccd_parameters_basis(model->setup->parameters, parameter) == CCD_BASIS_ASSUMED;
}

static Part named_part(const CcdModel *model, const CcdSentWord *word, guint bit)
{
    const CcdDevice *const device = model->setup->device;
    const CcdWord *const shape = &device->words[word->word];

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *const field = &device->settings[i];
        if (field->kind != CCD_SETTING_FIELD || field->word != word->word)
            continue;

        const guint first = ccd_word_first_bit(model->setup->parameters, i);
        if (bit >= first && bit < first + field->bit_count)
            return (Part){field->name, first, field->bit_count, FALSE,
                          is_assumed(model, field->first_bit.parameter)};
    }
    for (const CcdFixedBits *fixed = shape->fixed; fixed < shape->fixed + shape->fixed_count;
         fixed++) {
        if (bit >= fixed->first_bit && bit < fixed->first_bit + fixed->bit_count &&
            fixed->name[0] != '\0')
            return (Part){fixed->name, fixed->first_bit, fixed->bit_count,
                          fixed->kind != CCD_FIXED_CATEGORY,
                          fixed->kind == CCD_FIXED_CHECKSUM && is_assumed(model, fixed->rule)};
    }
    return (Part){.first = bit, .count = 1};
}

static Part part_of(const CcdModel *model, const CcdSentWord *word, guint bit)
{
    if (word->word == CCD_NONE)
        return (Part){.count = length_of(model, word)};

    Part part = named_part(model, word, bit);
    for (; part.name == NULL && part.first > 0 && !named_part(model, word, part.first - 1).name;
         part.count++)
        part.first--;
    while (part.name == NULL && part.first + part.count < length_of(model, word) &&
           named_part(model, word, part.first + part.count).name == NULL)
        part.count++;
    return part;
}

static char *label_of_part(const CcdSentWord *word, Part part)
{
    const guint64 value = (word->bits >> part.first) & (G_MAXUINT64 >> (64 - part.count));

    return g_strdup_printf(part.is_hex ? "%s%s = 0x%02llX" : "%s%s = %llu",
                           part.is_assumed ? "≈ " : "", part.name, (unsigned long long)value);
}

static char *label_of_word(const CcdModel *model, const CcdSentWord *word)
{
    const CcdWord *const shape = &model->setup->device->words[MAX(word->word, 0)];
    g_autofree char *hex = ccd_word_hex(shape, word->bits);

    return g_strdup_printf("%s %s", word->word == CCD_NONE ? _("Unknown word") : shape->label, hex);
}

static void add_fields(CcdBars *bars, const CcdModel *model, const CcdSentWord *word)
{
    for (guint place = 0; place < length_of(model, word);) {
        const Part part = part_of(model, word, bit_at(model, word, place));
        g_autofree char *label = part.name != NULL ? label_of_part(word, part) : NULL;
        ccd_bars_add(bars, &(CcdBar){span_of_bits(model, word, place, part.count), label, part.name,
                                     label ? CCD_INK_INPUT : CCD_INK_RULE,
                                     label ? CCD_BAR_TINTED : CCD_BAR_HOLLOW, .tag = place + 1});
        place += part.count;
    }
}

static void add_words(CcdBars *bars, const CcdModel *model, CcdSpan visible)
{
    const CcdTicks pixel = ccd_plot_ticks(bars->plot, visible.start, 1);

    for (const CcdSentWord *word = ccd_word_on_wires(model, visible); word != NULL;) {
        const CcdSpan span = span_of_bits(model, word, 0, length_of(model, word));
        g_autofree char *label = label_of_word(model, word);
        const char *const name =
            word->word != CCD_NONE ? model->setup->device->words[word->word].name : "?";
        CcdTicks skip_to = span.end;

        if (word->word != CCD_NONE && ccd_length_of(span) / pixel >= MIN_PX_FOR_FIELDS)
            add_fields(bars, model, word);
        else
            skip_to = ccd_bars_add(
                bars, &(CcdBar){span, label, name, CCD_INK_INPUT, CCD_BAR_TINTED, .tag = 0});
        word = next_word(model, word, skip_to, visible);
    }
}

static void add_bits(CcdBars *bars, const CcdModel *model, CcdSpan visible)
{
    for (const CcdSentWord *word = ccd_word_on_wires(model, visible); word != NULL;
         word = next_word(model, word, visible.start, visible)) {
        for (guint place = 0; place < length_of(model, word); place++) {
            const guint bit = bit_at(model, word, place);
            const gboolean is_set = ((word->bits >> bit) & 1) != 0;
            g_autofree char *label = g_strdup_printf("D%02u = %d", bit, is_set);
            ccd_bars_add(bars, &(CcdBar){span_of_bits(model, word, place, 1), label, NULL,
                                         is_set ? CCD_INK_INPUT : CCD_INK_RULE,
                                         is_set ? CCD_BAR_TINTED : CCD_BAR_HOLLOW, place + 1,
                                         is_set ? "1" : "0", NULL});
        }
    }
}

/* The tag is 0 for a whole word, and otherwise one more than a bit's place on the wire. */
static char *explain_word(const CcdModel *model, const CcdTarget *target)
{
    const CcdParameters *const parameters = model->setup->parameters;
    const CcdSentWord *const word = ccd_word_on_wires(model, target->span);

    if (word == NULL)
        return NULL;

    const CcdIndex rate = model->setup->device->serial->rate;
    g_autofree char *hertz = ccd_format_frequency(ccd_parameters_value(parameters, rate), 6);
    g_autofree char *label = label_of_word(model, word);
    GString *const text = g_string_new(label);

    if (target->tag > 0) {
        const Part part = part_of(model, word, bit_at(model, word, target->tag - 1));
        g_autofree char *name = part.name ? label_of_part(word, part) : g_strdup(_("Reserved"));
        g_string_append_printf(text, "\n%s: D%02u", name, part.first);
        if (part.count > 1)
            g_string_append_printf(text, "–D%02u", part.first + part.count - 1);
    }
    g_string_append_c(text, '\n');
    g_string_append_printf(text, _("Shifted at %s (%s: %s)."), hertz,
                           model->setup->device->parameters[rate].name,
                           ccd_basis_label(ccd_parameters_basis(parameters, rate)));
    if (ccd_serial_order_is_assumed(parameters))
        g_string_append_printf(text, "\n%s", _("The bit order is assumed."));
    return g_string_free(text, FALSE);
}

/* The wires are busy for a little longer than the bits last. */
static gboolean has_bits_in(const CcdModel *model, CcdSpan span)
{
    for (const CcdSentWord *word = ccd_word_on_wires(model, span); word != NULL;
         word = next_word(model, word, span.start, span)) {
        if (ccd_length_of(
                ccd_overlap_of(span_of_bits(model, word, 0, length_of(model, word)), span)) > 0)
            return TRUE;
    }
    return FALSE;
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    const CcdSpan span = plan->view->charts[plan->chart].span;
    const CcdRowSize size = ccd_row_size_of_bars(plan);

    if (!has_bits_in(plan->model, span))
        return;

    const CcdTicks share =
        ccd_length_of(span) / ccd_length_of(ccd_word_on_wires(plan->model, span)->wire);

    if (share < SHARE_FOR_FIELDS || plan->chart == CCD_CHART_H)
        ccd_rows_add(rows, &ccd_word_rows, _("Word"), size)->number = ROW_OF_FIELDS;
    if (share < SHARE_FOR_CLOSE_UP)
        ccd_rows_add(rows, &ccd_word_rows, _("Bit"), size)->number = ROW_OF_BITS;
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    CcdBars bars = {.plot = plot, .row = row};

    (row->number == ROW_OF_BITS ? add_bits : add_words)(&bars, plot->model, plot->span);
}

const CcdRowKind ccd_word_rows = {"word", list, draw, explain_word, .is_pinned = TRUE};

CcdView ccd_view_with_wires(const CcdView *view, const CcdModel *model, double width_px)
{
    CcdView shown = ccd_view_with_phases(view, model, width_px);
    CcdView own = *view;

    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        CcdChartView *const rows = &shown.charts[chart];
        const CcdSentWord *const word = ccd_word_on_wires(model, rows->span);
        if (word == NULL)
            continue;

        const gboolean is_selected = chart == CCD_CHART_H && (gint)word->event == view->event;
        const CcdTicks share = ccd_length_of(rows->span) / ccd_length_of(word->wire);
        if (!is_selected && share >= SHARE_FOR_CLOSE_UP)
            continue;
        ccd_view_reset_rows(&own, model, chart);
        if (!ccd_chart_view_same_rows(&view->charts[chart], &own.charts[chart]))
            continue;
        /* Close up, the selected event's word has the chart to itself, but for the first row. */
        if (is_selected && share < SHARE_FOR_CLOSE_UP)
            rows->row_count = 1;
        for (CcdWire wire = 0; wire < CCD_WIRE_COUNT; wire++) {
            const CcdIndex signal = model->setup->device->serial->wires[wire];
            if (ccd_view_find_row(&shown, chart, signal) != CCD_NONE)
                continue;
            rows->growth[rows->row_count] = 0;
            rows->rows[rows->row_count++] = signal;
        }
    }
    return shown;
}

gboolean ccd_words_span_of_event(const CcdModel *model, guint event, CcdSpan *span)
{
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(model->timeline, &count);

    *span = (CcdSpan){CCD_TICKS_HORIZON, -CCD_TICKS_HORIZON};
    for (guint i = 0; i < count; i++) {
        if (words[i].event == event && ccd_length_of(words[i].wire) > 0)
            *span = (CcdSpan){MIN(span->start, words[i].wire.start), words[i].wire.end};
    }
    if (span->end < span->start)
        return FALSE;

    const CcdTicks margin = 4 * ccd_serial_half_period(model->setup->parameters);
    *span = (CcdSpan){span->start - margin, span->end + margin};
    return TRUE;
}
