#include "app/panels/timing/timing_panel.h"

#include <glib/gi18n-lib.h>

#include "app/panels/timing/own_values_menu.h"
#include "app/panels/timing/parameter_row.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

#define TITLE_CHARS 28

typedef struct {
    const char *title;
    GtkExpander *expander;
    GtkLabel *tally;
    GtkWidget *rows;
    gboolean open; /* As the user left it; a search opens groups only while it lasts */
} Group;

typedef struct {
    guint group;
    CcdParameterRow *row; /* NULL until its group is first opened */
    gboolean found;       /* By the search */
} Item;

struct _CcdTimingPanel {
    CcdPanel parent_instance;
    GtkWidget *search;
    GtkLabel *summary;
    GtkWidget *scroller;
    GtkWidget *content;
    GtkWidget *nothing_found;
    GtkWidget *footer;
    GtkLabel *waiting;
    GtkWidget *source;
    GtkLabel *problem;
    GArray *groups;
    Item *items; /* One for each parameter */
    CcdIndex count;
    CcdParameters *shown;
    CcdIndex wanted; /* To be scrolled to, once it has been laid out */
    gboolean searching;
};

G_DEFINE_FINAL_TYPE(CcdTimingPanel, ccd_timing_panel, CCD_TYPE_PANEL)

static Group *group_at(const CcdTimingPanel *self, guint index)
{
    return &g_array_index(self->groups, Group, index);
}

static gboolean mentions(const char *text, const char *name)
{
    g_autofree char *escaped = g_regex_escape_string(name, -1);
    g_autofree char *pattern = g_strconcat("\\b", escaped, "\\b", NULL);

    return strstr(text, name) && g_regex_match_simple(pattern, text, 0, 0);
}

CcdIndex ccd_timing_panel_first_asked_for(const CcdDevice *device)
{
    for (CcdIndex i = 0; i < device->parameter_count; i++)
        if (mentions(device->notice, device->parameters[i].name))
            return i;
    return CCD_NONE;
}

static guint count_waiting(const CcdTimingPanel *self)
{
    guint count = 0;

    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].row && ccd_parameter_row_is_waiting(self->items[i].row))
            count++;
    return count;
}

static void on_staged(CcdTimingPanel *self)
{
    const guint count = count_waiting(self);
    g_autofree char *text = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%u value to apply", "%u values to apply", count), count);

    gtk_label_set_text(self->waiting, text);
    gtk_widget_set_visible(self->footer, count > 0);
    ccd_label_show_problem(self->problem, NULL);
}

static void on_discard(CcdTimingPanel *self)
{
    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].row)
            ccd_parameter_row_discard(self->items[i].row);
    on_staged(self);
}

static gboolean take_parameters(CcdSetup *setup, gconstpointer parameters,
                                G_GNUC_UNUSED GError **error)
{
    ccd_parameters_free(setup->parameters);
    setup->parameters = ccd_parameters_copy(parameters);
    return TRUE;
}

/* Gives the first parameter that was refused, or CCD_NONE. */
static CcdIndex store_rows(CcdTimingPanel *self, CcdParameters *parameters)
{
    g_autofree char *source =
        g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->source))));
    CcdIndex refused = CCD_NONE;

    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].row &&
            !ccd_parameter_row_store(self->items[i].row, parameters, source) && refused == CCD_NONE)
            refused = i;
    return refused;
}

static void show_misfit(CcdTimingPanel *self, const char *message)
{
    ccd_label_show_problem(self->problem, message);
    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].row)
            ccd_parameter_row_blame(self->items[i].row,
                                    mentions(message, ccd_panel_device(self)->parameters[i].name));
}

static void on_apply(CcdTimingPanel *self)
{
    CcdDocument *document = ccd_panel_document(self);
    g_autoptr(CcdParameters) parameters =
        ccd_parameters_copy(ccd_document_setup(document)->parameters);
    g_autoptr(GError) error = NULL;
    const CcdIndex refused = store_rows(self, parameters);

    if (refused != CCD_NONE) {
        ccd_label_show_problem(self->problem, _("Nothing was applied. Mend the marked values."));
        ccd_timing_panel_show_parameter(self, refused);
    } else if (!ccd_document_edit(document, take_parameters, parameters, &error)) {
        show_misfit(self, error->message);
    } else {
        CCD_PANEL_GET_CLASS(self)->refresh(CCD_PANEL(self));
        on_discard(self);
    }
}

static void fill_group(CcdTimingPanel *self, guint group)
{
    for (CcdIndex i = 0; i < self->count; i++) {
        Item *item = &self->items[i];
        if (item->group != group)
            continue;
        if (!item->row) {
            item->row = ccd_parameter_row_new(&ccd_panel_device(self)->parameters[i], i);
            ccd_parameter_row_show(item->row, self->shown);
            ccd_box_add(group_at(self, group)->rows, GTK_WIDGET(item->row));
            g_signal_connect_swapped(item->row, "staged", G_CALLBACK(on_staged), self);
            g_signal_connect_swapped(item->row, "entered", G_CALLBACK(on_apply), self);
        }
        gtk_widget_set_visible(GTK_WIDGET(item->row), item->found);
    }
}

static void on_expanded(CcdTimingPanel *self)
{
    for (guint i = 0; i < self->groups->len; i++) {
        Group *group = group_at(self, i);
        if (gtk_expander_get_expanded(group->expander) && !gtk_widget_get_first_child(group->rows))
            fill_group(self, i);
    }
}

static gboolean is_found(CcdTimingPanel *self, CcdIndex index)
{
    const CcdParameter *parameter = &ccd_panel_device(self)->parameters[index];
    const CcdBasis basis = ccd_parameters_basis(self->shown, index);
    g_autofree char *words =
        g_strjoin(" ", parameter->name, parameter->label, parameter->group,
                  basis == CCD_BASIS_USER ? _("★ Yours") : ccd_basis_label(basis),
                  basis == CCD_BASIS_USER ? ccd_parameters_source(self->shown, index) : "", NULL);

    return ccd_search_matches(self->search, words);
}

static void on_search(CcdTimingPanel *self)
{
    const gboolean searching = *gtk_editable_get_text(GTK_EDITABLE(self->search)) != '\0';
    gboolean any = FALSE;

    for (guint index = 0; index < self->groups->len; index++) {
        Group *group = group_at(self, index);
        gboolean found = FALSE;
        for (CcdIndex i = 0; i < self->count; i++)
            if (self->items[i].group == index)
                found = (self->items[i].found = is_found(self, i)) || found;
        if (!self->searching)
            group->open = gtk_expander_get_expanded(group->expander);
        if (gtk_widget_get_first_child(group->rows))
            fill_group(self, index);
        gtk_widget_set_visible(GTK_WIDGET(group->expander), found);
        gtk_expander_set_expanded(group->expander, searching ? found : group->open);
        any = any || found;
    }
    self->searching = searching;
    gtk_widget_set_visible(self->nothing_found, !any);
}

static gboolean scroll_to_wanted(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                 gpointer data)
{
    CcdTimingPanel *self = CCD_TIMING_PANEL(widget);
    GtkAdjustment *scroll =
        gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller));
    CcdParameterRow *row = self->items[self->wanted].row;
    guint *frames = data;
    graphene_rect_t box;

    /* A tick comes before its frame's layout. */
    if ((*frames)++ == 0)
        return G_SOURCE_CONTINUE;
    ccd_parameter_row_focus(row);
    if (gtk_widget_compute_bounds(GTK_WIDGET(row), self->content, &box))
        gtk_adjustment_set_value(
            scroll, box.origin.y - (gtk_adjustment_get_page_size(scroll) - box.size.height) / 3);
    return G_SOURCE_REMOVE;
}

void ccd_timing_panel_show_parameter(CcdTimingPanel *self, CcdIndex parameter)
{
    if (parameter < 0 || parameter >= self->count) {
        gtk_widget_grab_focus(self->search);
        return;
    }
    if (!self->items[parameter].found)
        gtk_editable_set_text(GTK_EDITABLE(self->search), "");
    gtk_expander_set_expanded(group_at(self, self->items[parameter].group)->expander, TRUE);
    self->wanted = parameter;
    gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_to_wanted, g_new0(guint, 1), g_free);
}

static void show_tally(const CcdTimingPanel *self, guint group)
{
    guint counts[CCD_BASIS_ASSUMED + 1] = {0};
    g_autoptr(GString) text = g_string_new(NULL);
    GtkLabel *tally = group_at(self, group)->tally;

    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].group == group)
            counts[ccd_parameters_basis(self->shown, i)]++;
    if (counts[CCD_BASIS_USER] > 0)
        g_string_append_printf(text, "★ %u  ", counts[CCD_BASIS_USER]);
    if (counts[CCD_BASIS_ASSUMED] > 0)
        g_string_append_printf(text, "≈ %u", counts[CCD_BASIS_ASSUMED]);
    gtk_label_set_text(tally, g_strchomp(text->str));
    ccd_widget_set_css_class(GTK_WIDGET(tally), "assumed", counts[CCD_BASIS_ASSUMED] > 0);
    g_string_printf(text, _("Yours: %u. Assumed: %u."), counts[CCD_BASIS_USER],
                    counts[CCD_BASIS_ASSUMED]);
    gtk_widget_set_tooltip_text(GTK_WIDGET(tally), text->str);
}

static void show_summary(const CcdTimingPanel *self)
{
    guint assumed = 0;

    for (CcdIndex i = 0; i < self->count; i++)
        if (ccd_parameters_basis(self->shown, i) == CCD_BASIS_ASSUMED)
            assumed++;

    g_autofree char *text =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "≈ %u of the %d values is assumed.",
                                    "≈ %u of the %d values are assumed.", assumed),
                        assumed, self->count);
    ccd_label_show_text(self->summary, assumed > 0 ? text : NULL);
}

static void refresh(CcdPanel *panel)
{
    CcdTimingPanel *self = CCD_TIMING_PANEL(panel);
    const CcdParameters *parameters = ccd_document_setup(ccd_panel_document(self))->parameters;

    if (self->shown && ccd_parameters_equal(self->shown, parameters))
        return;
    g_clear_pointer(&self->shown, ccd_parameters_free);
    self->shown = ccd_parameters_copy(parameters);
    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].row)
            ccd_parameter_row_show(self->items[i].row, parameters);
    for (guint i = 0; i < self->groups->len; i++)
        show_tally(self, i);
    show_summary(self);
    on_expanded(self);
}

/* Finds the group of that title, or adds it. */
static guint need_group(CcdTimingPanel *self, const char *title, gboolean open)
{
    for (guint i = 0; i < self->groups->len; i++)
        if (g_str_equal(group_at(self, i)->title, title))
            return i;

    GtkWidget *head = ccd_line_new(6, NULL);
    Group group = {.title = title, .rows = ccd_column_new(0, NULL)};
    /* An expander makes room only for the lines that a title has at its natural width. */
    g_object_set(ccd_box_add(head, ccd_label_new(title, "group-title")), "wrap", TRUE, "wrap-mode",
                 PANGO_WRAP_WORD_CHAR, "width-chars", TITLE_CHARS, "max-width-chars", TITLE_CHARS,
                 "hexpand", TRUE, NULL);
    group.tally = ccd_box_add(head, ccd_label_new(NULL, "tally"));
    group.expander =
        ccd_box_add(self->content, g_object_new(GTK_TYPE_EXPANDER, "label-widget", head, "child",
                                                group.rows, "expanded", open, NULL));
    ccd_widget_set_accessible_name(GTK_WIDGET(group.expander), title);
    g_signal_connect_swapped(group.expander, "notify::expanded", G_CALLBACK(on_expanded), self);
    g_array_append_val(self->groups, group);
    return self->groups->len - 1;
}

/* What the part's notice asks for comes first, and open. */
static void add_groups(CcdTimingPanel *self)
{
    const CcdDevice *device = ccd_panel_device(self);

    self->count = device->parameter_count;
    self->items = g_new0(Item, (gsize)self->count);
    for (CcdIndex i = 0; i < self->count; i++)
        if (mentions(device->notice, device->parameters[i].name))
            self->items[i] =
                (Item){.group = need_group(self, _("Enter these first"), TRUE), .found = TRUE};
    for (CcdIndex i = 0; i < self->count; i++) {
        const char *title = *device->parameters[i].group ? device->parameters[i].group : _("Other");
        if (!self->items[i].found)
            self->items[i] = (Item){.group = need_group(self, title, FALSE), .found = TRUE};
    }
}

static void add_footer(CcdTimingPanel *self)
{
    self->footer = ccd_box_add(self, ccd_column_new(6, "panel-foot"));
    self->problem = ccd_box_add(self->footer, ccd_paragraph_new(NULL, "problem"));
    self->source =
        ccd_box_add(self->footer, g_object_new(GTK_TYPE_ENTRY, "placeholder-text",
                                               _("Source, such as “Datasheet, Chart-5”"), NULL));
    ccd_widget_set_accessible_name(self->source, _("Source of the values"));
    g_signal_connect_swapped(self->source, "activate", G_CALLBACK(on_apply), self);

    GtkWidget *line = ccd_box_add(self->footer, ccd_line_new(6, NULL));
    self->waiting = ccd_box_add(line, ccd_filling_paragraph_new(NULL, NULL));
    ccd_box_add(line, ccd_button_new(_("Discard"), G_CALLBACK(on_discard), self));
    gtk_widget_add_css_class(
        ccd_box_add(line, ccd_button_new(_("Apply"), G_CALLBACK(on_apply), self)), "main");
    on_staged(self);
}

static void build(CcdPanel *panel)
{
    CcdTimingPanel *self = CCD_TIMING_PANEL(panel);
    GtkWidget *top = ccd_box_add(self, ccd_column_new(6, "panel-top"));
    GtkWidget *line = ccd_box_add(top, ccd_line_new(6, NULL));
    GtkLabel *news =
        ccd_box_add(top, ccd_paragraph_new(_("Type in a chart’s values, with Tab between them. "
                                             "Enter checks and applies them together."),
                                           "caption"));

    self->summary = ccd_box_add(top, ccd_paragraph_new(NULL, "assumed"));
    self->search = ccd_box_add(
        line, ccd_search_entry_new(_("Search parameters"), G_CALLBACK(on_search), self));
    ccd_box_add(line, ccd_own_values_menu_new(ccd_panel_document(self), news));
    self->content = ccd_column_new(0, "groups");
    self->nothing_found =
        ccd_box_add(self->content, ccd_paragraph_new(_("No parameters were found."), "empty"));
    gtk_widget_set_visible(self->nothing_found, FALSE);
    self->scroller = ccd_box_add(self, ccd_scroller_new(self->content));
    add_groups(self);
    add_footer(self);
}

static void ccd_timing_panel_finalize(GObject *object)
{
    CcdTimingPanel *self = CCD_TIMING_PANEL(object);

    g_array_unref(self->groups);
    g_free(self->items);
    ccd_parameters_free(self->shown);
    G_OBJECT_CLASS(ccd_timing_panel_parent_class)->finalize(object);
}

static void ccd_timing_panel_class_init(CcdTimingPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_timing_panel_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_timing_panel_init(CcdTimingPanel *self)
{
    self->groups = g_array_new(FALSE, FALSE, sizeof(Group));
}

GtkWidget *ccd_timing_panel_new(CcdDocument *document, CcdViewState *view)
{
    return ccd_panel_new(CCD_TYPE_TIMING_PANEL, document, view);
}
