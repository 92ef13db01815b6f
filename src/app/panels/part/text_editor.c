#include "app/panels/part/text_editor.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/part/edit.h"

#define PAUSE_MS 300 /* Longer than the gap between two keys of a word */
#define WIDTH_PX 500 /* Most lines fit, and the charts keep more than half of a small screen */
#define MARGIN_PX 8
#define WRAP_INDENT_PX 48
#define SCROLL_MARGIN 0.1

struct _CcdTextEditor {
    GtkBox parent_instance;
    CcdDocument *document;
    GtkTextView *view;
    GtkTextBuffer *buffer;
    GtkTextTag *mistake;
    GtkLabel *position;
    char *known; /* The document's text, as last seen */
    guint pause;
};

G_DEFINE_FINAL_TYPE(CcdTextEditor, ccd_text_editor, GTK_TYPE_BOX)

static char *typed_text(CcdTextEditor *self)
{
    char *text = NULL;

    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

static void forget_typing(CcdTextEditor *self)
{
    g_clear_handle_id(&self->pause, g_source_remove);
}

static void finish_typing(CcdTextEditor *self)
{
    g_autofree char *text = self->pause ? typed_text(self) : NULL;

    forget_typing(self);
    if (text)
        ccd_document_type_part(self->document, text);
}

static gboolean on_pause(gpointer self)
{
    finish_typing(self);
    return G_SOURCE_REMOVE;
}

static void on_typed(CcdTextEditor *self)
{
    forget_typing(self);
    self->pause = g_timeout_add(PAUSE_MS, on_pause, self);
}

static void on_cursor_moved(CcdTextEditor *self)
{
    GtkTextIter at;

    gtk_text_buffer_get_iter_at_mark(self->buffer, &at, gtk_text_buffer_get_insert(self->buffer));

    g_autofree char *text =
        g_strdup_printf(_("Line %d, column %d"), gtk_text_iter_get_line(&at) + 1,
                        gtk_text_iter_get_line_offset(&at) + 1);
    gtk_label_set_text(self->position, text);
}

static void put_cursor(CcdTextEditor *self, const GtkTextIter *at)
{
    gtk_text_buffer_place_cursor(self->buffer, at);
    gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(self->buffer),
                                 SCROLL_MARGIN, FALSE, 0, 0);
}

/* Only what differs is replaced, and is brought into sight: so a drag can be watched here. */
static void show_text(CcdTextEditor *self, const char *text)
{
    g_autofree char *former = typed_text(self);
    const char *was = former;
    const char *was_end = former + strlen(former);
    const char *end = text + strlen(text);
    GtkTextIter from;
    GtkTextIter to;

    if (g_str_equal(former, text))
        return;
    for (; *text && g_utf8_get_char(was) == g_utf8_get_char(text); text = g_utf8_next_char(text))
        was = g_utf8_next_char(was);
    while (was_end > was && end > text &&
           g_utf8_get_char(g_utf8_prev_char(was_end)) == g_utf8_get_char(g_utf8_prev_char(end))) {
        was_end = g_utf8_prev_char(was_end);
        end = g_utf8_prev_char(end);
    }
    gtk_text_buffer_get_iter_at_offset(self->buffer, &from,
                                       (int)g_utf8_pointer_to_offset(former, was));
    gtk_text_buffer_get_iter_at_offset(self->buffer, &to,
                                       (int)g_utf8_pointer_to_offset(former, was_end));
    gtk_text_buffer_delete(self->buffer, &from, &to);
    gtk_text_buffer_insert(self->buffer, &from, text, (int)(end - text));
    if (*former)
        put_cursor(self, &from);
}

static void mark_mistakes(CcdTextEditor *self, const char *mistakes)
{
    g_auto(GStrv) lines = g_strsplit(mistakes ? mistakes : "", "\n", -1);
    GtkTextIter from;
    GtkTextIter to;

    gtk_text_buffer_get_bounds(self->buffer, &from, &to);
    gtk_text_buffer_remove_tag(self->buffer, self->mistake, &from, &to);
    for (GStrv each = lines; *each; each++) {
        const int line = (int)ccd_part_mistake(*each).line;

        if (line == 0)
            continue;
        gtk_text_buffer_get_iter_at_line(self->buffer, &from, line - 1);
        gtk_text_buffer_get_iter_at_line(self->buffer, &to, line);
        gtk_text_buffer_apply_tag(self->buffer, self->mistake, &from, &to);
    }
}

static void refresh(CcdTextEditor *self)
{
    const char *text = ccd_document_part_text(self->document);

    if (g_strcmp0(text, self->known) == 0)
        return;
    g_free(self->known);
    self->known = g_strdup(text);
    show_text(self, text);
    forget_typing(self);
    mark_mistakes(self, ccd_document_part_mistakes(self->document));
}

void ccd_text_editor_go_to(CcdTextEditor *self, guint line, guint column)
{
    GtkTextIter at;

    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    if (line == 0)
        return;
    gtk_text_buffer_get_iter_at_line_offset(self->buffer, &at, (int)line - 1, (int)column - 1);
    put_cursor(self, &at);
}

/* The side panel is as wide as its widest page, so the room is asked for only while on show. */
static void on_map(GtkWidget *widget)
{
    gtk_widget_set_size_request(widget, WIDTH_PX, -1);
}

static void on_unmap(GtkWidget *widget)
{
    gtk_widget_set_size_request(widget, -1, -1);
}

static void on_realize(GtkWidget *widget)
{
    ccd_listen(gtk_widget_get_root(widget), "typing-finished", G_CALLBACK(finish_typing), widget);
}

static void ccd_text_editor_dispose(GObject *object)
{
    forget_typing(CCD_TEXT_EDITOR(object));
    G_OBJECT_CLASS(ccd_text_editor_parent_class)->dispose(object);
}

static void ccd_text_editor_finalize(GObject *object)
{
    CcdTextEditor *self = CCD_TEXT_EDITOR(object);

    g_object_unref(self->document);
    g_free(self->known);
    G_OBJECT_CLASS(ccd_text_editor_parent_class)->finalize(object);
}

static void ccd_text_editor_class_init(CcdTextEditorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = ccd_text_editor_dispose;
    G_OBJECT_CLASS(class)->finalize = ccd_text_editor_finalize;
}

static void ccd_text_editor_init(CcdTextEditor *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "part-text");
    self->view = g_object_new(GTK_TYPE_TEXT_VIEW, "monospace", TRUE, "accepts-tab", FALSE,
                              "wrap-mode", GTK_WRAP_WORD_CHAR, "indent", -WRAP_INDENT_PX,
                              "left-margin", MARGIN_PX, "right-margin", MARGIN_PX, "top-margin",
                              MARGIN_PX, "bottom-margin", MARGIN_PX, NULL);
    self->buffer = gtk_text_view_get_buffer(self->view);
    self->mistake =
        gtk_text_buffer_create_tag(self->buffer, NULL, "paragraph-background",
                                   "rgba(224, 27, 36, 0.2)", "weight", PANGO_WEIGHT_BOLD, NULL);
    gtk_text_buffer_set_enable_undo(self->buffer, FALSE);
    ccd_widget_set_accessible_name(GTK_WIDGET(self->view), _("Text of the part"));
    g_object_set(ccd_box_add(self, ccd_scroller_new(GTK_WIDGET(self->view))), "hscrollbar-policy",
                 GTK_POLICY_EXTERNAL, NULL);
    self->position = ccd_box_add(self, ccd_label_new(NULL, "caption"));
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(on_unmap), NULL);
    g_signal_connect(self, "realize", G_CALLBACK(on_realize), NULL);
}

CcdTextEditor *ccd_text_editor_new(CcdDocument *document)
{
    CcdTextEditor *self = g_object_new(CCD_TYPE_TEXT_EDITOR, NULL);
    GtkTextIter start;

    self->document = g_object_ref(document);
    refresh(self);
    gtk_text_buffer_get_start_iter(self->buffer, &start);
    gtk_text_buffer_place_cursor(self->buffer, &start);
    on_cursor_moved(self);
    ccd_listen(self->buffer, "changed", G_CALLBACK(on_typed), self);
    ccd_listen(self->buffer, "notify::cursor-position", G_CALLBACK(on_cursor_moved), self);
    ccd_listen(document, "changed", G_CALLBACK(refresh), self);
    ccd_listen(document, "replaced::whole", G_CALLBACK(forget_typing), self);
    return self;
}
