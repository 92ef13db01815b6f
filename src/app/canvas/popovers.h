/* The small panels that open over the canvas. Each goes when it is closed, or when the model
 * changes, and gives the focus back. */
#pragma once

#include "app/canvas/canvas_area.h"

/* Takes the popover, and hangs it below the left side of `place`, or else above it. */
void ccd_popover_show(CcdCanvasArea *canvas, GtkPopover *popover, CcdRect place);

/* The same where the keyboard is at work, for a popover that takes no grab. It also goes when it
 * loses the focus, or the view changes. */
void ccd_popover_show_editor(CcdCanvasArea *canvas, GtkPopover *popover);

/* Where the keyboard is at work: at cursor A, on the selected row of the active chart. */
CcdRect ccd_popover_keyboard_place(CcdCanvasArea *canvas);

void ccd_popover_show_go_to(CcdCanvasArea *canvas);

/* Asks for the label of what lies between the cursors, and then keeps it. */
void ccd_popover_show_label(CcdCanvasArea *canvas);

void ccd_popover_show_working(CcdCanvasArea *canvas, CcdFigure figure);

/* FALSE when there is nothing to say. */
gboolean ccd_popover_show_explanation(CcdCanvasArea *canvas, const CcdTarget *target,
                                      CcdRect place);

/* A check button for each signal, to show it in the active chart. */
void ccd_popover_show_rows(CcdCanvasArea *canvas);
