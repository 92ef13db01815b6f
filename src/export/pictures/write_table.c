#include "export/pictures/write_table.h"

#include "chart/captions.h"
#include "scene/draw.h"
#include "serial/write_text.h"

#include <glib/gi18n-lib.h>

/* A page is no place for more. The last line says how many are left out. */
#define MAX_ROWS 200

#define COLUMN_GAP_PX 18
#define MAX_CELL_LINES 8
#define ROW_GAP_PX 2

typedef enum {
    COLUMN_NUMBER,
    COLUMN_TIME,
    COLUMN_DEADLINE,
    COLUMN_DATA,
    COLUMN_MEANING,
    COLUMN_COUNT,
} Column;

/* The most of the page's width that each may take; the meaning has the rest. */
static const double widest_shares[COLUMN_MEANING] = {0.1, 0.24, 0.17, 0.3};

static CcdFont font_of(guint row, Column column)
{
    if (row == 0)
        return CCD_FONT_SMALL_BOLD;
    return column == COLUMN_DATA ? CCD_FONT_SIGNAL : CCD_FONT_SMALL;
}

/* Row by row, with the headings first. */
static GPtrArray *list_cells(const CcdModel *model, const GArray *writes, CcdSpelling spelling)
{
    const char *const headings[COLUMN_COUNT] = {
        "", _("Time"), _("Deadline"),
        model->setup->device->word_count > 0 ? ccd_spelling_label(spelling) : _("Setting"),
        _("Meaning")};
    GPtrArray *const cells = g_ptr_array_new_with_free_func(g_free);

    for (Column column = 0; column < COLUMN_COUNT; column++)
        g_ptr_array_add(cells, g_strdup(headings[column]));
    for (guint i = 0; i < MIN(writes->len, MAX_ROWS); i++) {
        const CcdWrite *const write = &g_array_index(writes, CcdWrite, i);
        const CcdWriteText text = ccd_write_text(model, write, spelling);

        g_ptr_array_add(cells, write->event == CCD_WRITE_AT_START
                                   ? g_strdup("")
                                   : ccd_caption_of_event_number(model, write->event));
        g_ptr_array_add(cells, text.time);
        g_ptr_array_add(cells, text.deadline);
        g_ptr_array_add(cells, text.data);
        g_ptr_array_add(cells, text.meaning);
    }
    return cells;
}

static double draw_note(CcdScene *scene, const char *text, CcdFont font, double baseline)
{
    return ccd_draw_paragraph(
        scene, (CcdLabel){text, font, CCD_INK_TEXT, CCD_ALIGN_LEFT, CCD_MARGIN_PX, baseline},
        scene->width - 2 * CCD_MARGIN_PX, MAX_CELL_LINES);
}

static double draw_cells(CcdScene *scene, const GPtrArray *cells, double baseline)
{
    const double room = scene->width - 2 * CCD_MARGIN_PX - (COLUMN_COUNT - 1) * COLUMN_GAP_PX;
    double widths[COLUMN_COUNT] = {[COLUMN_MEANING] = room};

    for (Column column = 0; column < COLUMN_MEANING; column++) {
        for (guint i = column; i < cells->len; i += COLUMN_COUNT)
            widths[column] =
                MAX(widths[column],
                    ccd_text_width(font_of(i / COLUMN_COUNT, column), cells->pdata[i]) + 1);
        widths[column] = MIN(widths[column], room * widest_shares[column]);
        widths[COLUMN_MEANING] -= widths[column];
    }
    for (guint row = 0; row < cells->len / COLUMN_COUNT; row++) {
        CcdLabel label = {.ink = row == 0 ? CCD_INK_MUTED : CCD_INK_TEXT,
                          .align = CCD_ALIGN_LEFT,
                          .x = CCD_MARGIN_PX,
                          .baseline = baseline};

        for (Column column = 0; column < COLUMN_COUNT; column++) {
            label.text = cells->pdata[row * COLUMN_COUNT + column];
            label.font = font_of(row, column);

            const double next = ccd_draw_paragraph(scene, label, widths[column], MAX_CELL_LINES);
            baseline = MAX(baseline, next);
            label.x += widths[column] + COLUMN_GAP_PX;
        }
        baseline += ROW_GAP_PX;
    }
    return baseline;
}

double ccd_write_table_draw(CcdScene *scene, const CcdModel *model, CcdSpelling spelling,
                            double top)
{
    g_autoptr(GArray) writes = ccd_writes_list(model);
    g_autoptr(GPtrArray) cells = list_cells(model, writes, spelling);
    g_auto(GStrv) notes = ccd_spelling_notes(model->setup->parameters, spelling);

    ccd_scene_open_group(scene, "writes", NULL);
    ccd_draw_across(scene, 0, scene->width - 1, top, CCD_INK_RULE);

    double y = draw_note(scene, _("What to send"), CCD_FONT_HEADING, top + 22);

    y = writes->len > 0 ? draw_cells(scene, cells, y)
                        : draw_note(scene, _("There is nothing to send."), CCD_FONT_SMALL, y);
    if (writes->len > MAX_ROWS) {
        g_autofree char *cut = g_strdup_printf(
            _("Only the first %d of %u are listed. “ccd-timing encode --sequence” gives them all."),
            MAX_ROWS, writes->len);
        y = draw_note(scene, cut, CCD_FONT_SMALL_BOLD, y);
    }
    for (char **note = notes; *note != NULL; note++)
        y = draw_note(scene, *note, CCD_FONT_SMALL_ITALIC, y);
    ccd_scene_close_group(scene);
    return y;
}
