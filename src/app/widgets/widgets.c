#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

/* GTK finds a label's least width by wrapping it to this, and at one letter a line that takes 4 ms.
 */
#define MIN_PARAGRAPH_CHARS 10

static void name_alone(GtkWidget *widget, const char *name)
{
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void ccd_widget_set_accessible_name(GtkWidget *widget, const char *name)
{
    name_alone(widget, name);

    /* In these two, it is an inner button that takes the focus. */
    if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget))
        name_alone(gtk_widget_get_first_child(widget), name);
}

void ccd_widget_update_tooltip(GtkWidget *widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}

void ccd_widget_set_css_class(GtkWidget *widget, const char *css_class, gboolean wanted)
{
    if (wanted)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void ccd_widget_remove_children(GtkWidget *widget)
{
    GtkWidget *child = NULL;

    while ((child = gtk_widget_get_first_child(widget)))
        gtk_widget_unparent(child);
}

GtkWidget *ccd_label_new(const char *text, const char *css_class)
{
    GtkWidget *label = gtk_label_new(text);

    gtk_label_set_xalign(GTK_LABEL(label), 0);
    if (css_class)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

GtkWidget *ccd_paragraph_new(const char *text, const char *css_class)
{
    GtkWidget *label = ccd_label_new(text, css_class);

    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars",
                 MIN_PARAGRAPH_CHARS, "max-width-chars", MIN_PARAGRAPH_CHARS, NULL);
    return label;
}

void ccd_label_show_text(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text && *text);
}

void ccd_label_show_problem(GtkLabel *label, const char *message)
{
    g_autoptr(GString) text = g_string_new(NULL);

    if (message && *message) {
        g_string_append_unichar(text, g_unichar_totitle(g_utf8_get_char(message)));
        g_string_append(text, g_utf8_next_char(message));
    }
    ccd_label_show_text(label, text->str);
}

void ccd_menu_button_hang(GtkMenuButton *button, GtkAlign side)
{
    GtkPopover *popover = gtk_menu_button_get_popover(button);

    gtk_popover_set_has_arrow(popover, FALSE);
    gtk_popover_set_offset(popover, 0, 4);
    gtk_widget_set_halign(GTK_WIDGET(popover), side);
}

void ccd_listen(gpointer source, const char *signal, GCallback handler, gpointer listener)
{
    g_signal_connect_object(source, signal, handler, listener, G_CONNECT_SWAPPED);
}

GtkDialog *ccd_dialog_new(gpointer parent, const char *title, GtkWidget *content)
{
    GtkDialog *dialog =
        g_object_new(GTK_TYPE_DIALOG, "title", title, "use-header-bar", TRUE, "transient-for",
                     parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);

    gtk_widget_add_css_class(GTK_WIDGET(dialog), "explorer");
    ccd_widget_set_accessible_name(GTK_WIDGET(dialog), title);
    gtk_box_append(GTK_BOX(gtk_dialog_get_content_area(dialog)), content);
    return dialog;
}

GtkDialog *ccd_message_new(gpointer parent, const char *heading, const char *detail)
{
    g_autofree char *valid_detail = detail ? g_utf8_make_valid(detail, -1) : NULL;
    GtkWidget *message = gtk_message_dialog_new(parent, GTK_DIALOG_MODAL, GTK_MESSAGE_OTHER,
                                                GTK_BUTTONS_NONE, "%s", heading);

    g_object_set(message, "secondary-text", valid_detail, NULL);
    ccd_widget_set_accessible_name(message, heading);
    return GTK_DIALOG(message);
}

gpointer ccd_message_add(GtkDialog *message, GtkWidget *widget)
{
    gtk_box_append(GTK_BOX(gtk_message_dialog_get_message_area(GTK_MESSAGE_DIALOG(message))),
                   widget);
    return widget;
}

/* The mnemonic is kept out of the accessible name. */
static void add_answer(GtkDialog *dialog, CcdAnswer answer)
{
    GtkWidget *button = gtk_dialog_add_button(dialog, answer.label, answer.response);
    GtkLabel *face = GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button)));

    ccd_widget_set_accessible_name(button, gtk_label_get_text(face));
    ccd_widget_set_css_class(button, "destructive-action", answer.is_destructive);
}

void ccd_dialog_add_answers(GtkDialog *dialog, const char *accept, const CcdAnswer *others)
{
    add_answer(dialog, (CcdAnswer){_("_Cancel"), GTK_RESPONSE_CANCEL, FALSE});
    for (; others && others->label; others++)
        add_answer(dialog, *others);
    if (accept)
        add_answer(dialog, (CcdAnswer){accept, GTK_RESPONSE_ACCEPT, FALSE});
    gtk_dialog_set_default_response(dialog, accept ? GTK_RESPONSE_ACCEPT : GTK_RESPONSE_CANCEL);
}

typedef struct {
    CcdAnswerFunc answered;
    gpointer data;
} Question;

static void on_response(GtkWindow *message, int response, gpointer data)
{
    g_autofree Question *question = data;
    GtkWindow *parent = gtk_window_get_transient_for(message);

    gtk_window_destroy(message);
    question->answered(parent, response, question->data);
}

void ccd_message_ask(GtkDialog *message, CcdAnswerFunc answered, gpointer data)
{
    const Question question = {answered, data};

    g_signal_connect(message, "response", G_CALLBACK(on_response),
                     g_memdup2(&question, sizeof question));
    gtk_window_present(GTK_WINDOW(message));
}

void ccd_alert_show(gpointer parent, const char *heading, const char *detail)
{
    GtkDialog *message = ccd_message_new(parent, heading, detail);

    add_answer(message, (CcdAnswer){_("_Close"), GTK_RESPONSE_CLOSE, FALSE});
    gtk_dialog_set_default_response(message, GTK_RESPONSE_CLOSE);
    gtk_window_set_destroy_with_parent(GTK_WINDOW(message), TRUE);
    g_signal_connect(message, "response", G_CALLBACK(gtk_window_destroy), NULL);
    gtk_window_present(GTK_WINDOW(message));
}
