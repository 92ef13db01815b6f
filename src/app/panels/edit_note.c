#include "app/panels/edit_note.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/line_layout.h"
#include "app/widgets/widgets.h"

struct _CcdEditNote {
    GtkBox parent_instance;
    CcdViewState *view;
    GtkLabel *text;
    GtkWidget *buttons;
    GtkWidget *show;
    guint refresh; /* The source that will bring it up to date, or 0 */
};

G_DEFINE_FINAL_TYPE(CcdEditNote, ccd_edit_note, GTK_TYPE_BOX)

static gboolean refresh(gpointer data)
{
    CcdEditNote *self = data;
    const char *hint = ccd_view_state_hint(self->view);
    const CcdEditSummary *edit = ccd_view_state_last_edit(self->view);
    const char *text = hint ? hint : edit->sentence;

    self->refresh = 0;
    if (text && !g_str_equal(text, gtk_label_get_text(self->text))) {
        gtk_label_set_text(self->text, text);
        if (!gtk_widget_get_visible(gtk_widget_get_parent(GTK_WIDGET(self))))
            ccd_view_state_say(self->view, text);
    }
    gtk_widget_set_visible(GTK_WIDGET(self), text != NULL);
    gtk_widget_set_visible(self->buttons, !hint);
    gtk_widget_set_sensitive(self->show, edit->sentence && edit->signal != CCD_NONE);
    ccd_widget_set_css_class(GTK_WIDGET(self), "hint", hint != NULL);
    return G_SOURCE_REMOVE;
}

/* Once for a burst of changes, and in time for the frame that shows them. */
static void on_view_changed(CcdEditNote *self)
{
    if (self->refresh == 0)
        self->refresh = g_idle_add_full(G_PRIORITY_HIGH, refresh, self, NULL);
}

static void ccd_edit_note_dispose(GObject *object)
{
    CcdEditNote *self = CCD_EDIT_NOTE(object);

    g_clear_handle_id(&self->refresh, g_source_remove);
    if (self->view)
        g_signal_handlers_disconnect_by_data(self->view, self);
    g_clear_object(&self->view);
    G_OBJECT_CLASS(ccd_edit_note_parent_class)->dispose(object);
}

static void ccd_edit_note_class_init(CcdEditNoteClass *class)
{
    G_OBJECT_CLASS(class)->dispose = ccd_edit_note_dispose;
}

static void ccd_edit_note_init(CcdEditNote *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    ccd_line_layout_install(GTK_WIDGET(self), 6);
    gtk_widget_add_css_class(GTK_WIDGET(self), "edit-note");
}

GtkWidget *ccd_edit_note_new(CcdViewState *view)
{
    CcdEditNote *self =
        g_object_new(CCD_TYPE_EDIT_NOTE, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS, NULL);

    self->view = g_object_ref(view);
    self->text = ccd_box_add(self, ccd_filling_paragraph_new(NULL, NULL));
    self->buttons = ccd_box_add(self, ccd_column_new(2, NULL));
    gtk_widget_set_valign(self->buttons, GTK_ALIGN_END);
    gtk_widget_set_halign(
        ccd_box_add(self->buttons,
                    ccd_icon_button_new("window-close-symbolic", _("Forget the last change"),
                                        G_CALLBACK(ccd_view_state_forget_last_edit), view)),
        GTK_ALIGN_END);
    self->show = ccd_box_add(
        self->buttons, ccd_button_new(_("Show"), G_CALLBACK(ccd_view_state_show_last_edit), view));
    gtk_widget_set_tooltip_text(self->show, _("Reveal the row that changed, and go there"));
    g_signal_connect_swapped(view, "changed", G_CALLBACK(on_view_changed), self);
    g_signal_connect_swapped(view, "said", G_CALLBACK(on_view_changed), self);
    return GTK_WIDGET(self);
}
