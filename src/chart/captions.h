/* What the picture says in words. The window mirrors it in accessible text. */
#pragma once

#include "chart/view/view.h"

typedef struct {
    const char *label; /* "Exposure time". The caption owns the rest */
    char *value;       /* "≈ 7.93 ms" */
    char *detail;      /* "1/126 s · 62 lines + 844 clocks" */
    char *caveat;      /* "rests on 2 assumed values", or NULL */
    CcdBasis basis;
    char *note; /* "read in field 8", or NULL */
} CcdFigureCaption;

/* For the settings at the model's moment, left alone. */
CcdFigureCaption ccd_caption_of_figure(const CcdModel *model, CcdFigure figure);

/* The one picture that a heading describes: the selected exposure's, the first to show the selected
 * event, the first after the model's moment, or else the sequence's main one. FALSE when there is
 * none, and the steady figures stand. */
gboolean ccd_heading_picture(const CcdModel *model, const CcdView *view, CcdExposure *exposure);

/* The same, but FALSE unless the setup has events. */
gboolean ccd_sequence_picture(const CcdModel *model, const CcdView *view, CcdExposure *exposure);

/* For that picture. The output needs a sensor. */
CcdSensorOutput ccd_output_in_view(const CcdModel *model, const CcdView *view);
CcdFigureCaption ccd_caption_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure);
void ccd_figure_caption_clear(CcdFigureCaption *caption);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdFigureCaption, ccd_figure_caption_clear)

/* That picture's exposure, if its figure differs from the steady one. */
gboolean ccd_figure_is_of_selection(const CcdModel *model, const CcdView *view, CcdFigure figure,
                                    CcdExposure *exposure);

/* "+12% from 7.93 ms"; NULL when the figure has not changed. The caller frees it. */
char *ccd_caption_of_change(const CcdModel *model, const CcdModel *reference, CcdFigure figure);

/* "1:1:900", or "1:1:900 + 90°" within a clock. The caller frees it. */
char *ccd_caption_of_position(const CcdModel *model, CcdTicks time);

/* The user's label, or else "MODE=3 SHD=200" or the word. The caller frees it. */
char *ccd_caption_of_event(const CcdModel *model, guint event);

/* As the Sequence panel numbers it: by its step, or else by its place among the events, after "#"
 * where there are steps too. The caller frees it. */
char *ccd_caption_of_event_number(const CcdModel *model, guint event);

/* "field 1, line 1". The caller frees it. */
char *ccd_caption_of_place(CcdRasterPlace place);

/* "field 1, line 1 · readout", for the line that holds `time`. The caller frees it. */
char *ccd_caption_of_line(const CcdModel *model, CcdTicks time);

/* What the Line figure counts: a line's clocks, or those in which a linear sensor gives its pixels.
 */
gint32 ccd_line_figure_clocks(const CcdModel *model, const CcdFieldShape *shape);

/* "7.93 ms", after "≈" when it is assumed. The caller frees it. */
char *ccd_caption_of_duration(const CcdModel *model, CcdTicks duration, gboolean assumed);

/* The same with no mark, and to that many digits. The caller frees it. */
char *ccd_caption_of_ticks(const CcdModel *model, CcdTicks ticks, int digits);

/* Takes `text`, and puts "≈" before it when it is assumed. */
char *ccd_caption_marked(char *text, gboolean assumed);

/* Adds a line to a text of several. */
void ccd_add_line(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);
