#include "app/shell/history_actions.h"

static void on_undo(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                    gpointer window)
{
    ccd_document_undo(ccd_window_document(window));
}

static void on_redo(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                    gpointer window)
{
    ccd_document_redo(ccd_window_document(window));
}

static void enable(CcdWindow *window, const char *name, gboolean enabled)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(window), name);

    g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

static void on_document_changed(CcdWindow *window)
{
    enable(window, "undo", ccd_document_can_undo(ccd_window_document(window)));
    enable(window, "redo", ccd_document_can_redo(ccd_window_document(window)));
}

void ccd_history_actions_add(CcdWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "undo", .activate = on_undo},
        {.name = "redo", .activate = on_redo},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
    g_signal_connect_object(ccd_window_document(window), "changed", G_CALLBACK(on_document_changed),
                            window, G_CONNECT_SWAPPED);
    on_document_changed(window);
}
