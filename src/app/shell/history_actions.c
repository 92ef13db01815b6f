#include "app/shell/history_actions.h"

static void on_undo(CcdWindow *window)
{
    ccd_document_undo(ccd_window_document(window));
}

static void on_redo(CcdWindow *window)
{
    ccd_document_redo(ccd_window_document(window));
}

static void on_document_changed(CcdWindow *window)
{
    ccd_window_enable_command(window, "undo", ccd_document_can_undo(ccd_window_document(window)));
    ccd_window_enable_command(window, "redo", ccd_document_can_redo(ccd_window_document(window)));
}

void ccd_history_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"undo", G_CALLBACK(on_undo), NULL},
        {"redo", G_CALLBACK(on_redo), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    g_signal_connect_swapped(ccd_window_document(window), "changed",
                             G_CALLBACK(on_document_changed), window);
    on_document_changed(window);
}
