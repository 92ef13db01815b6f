#include "app/panels/timing/timing_panel.h"

#include <glib/gi18n-lib.h>

#include "app/panels/timing/own_values_menu.h"
#include "app/panels/timing/parameter_details.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

#define SUBJECT_END ": " /* As in the label "Draft transfer: V1 falls" */

typedef struct {
    const char *title;
    GtkWidget *box;
    GtkLabel *tally;
    GtkGrid *grid;
    GtkWidget *subject; /* Of the last cell that was added */
} Group;

typedef struct {
    guint group;
    CcdParameterCell *cell;
    GtkWidget *subject; /* Above its run: what the labels start with, or else a rule. May be NULL */
} Item;

struct _CcdTimingPanel {
    CcdPanel parent_instance;
    GtkWidget *search;
    GtkLabel *summary;
    GtkWidget *scroller;
    GtkWidget *content;
    GtkWidget *nothing_found;
    CcdParameterDetails *details;
    GtkWidget *footer;
    GtkLabel *waiting;
    GtkWidget *source;
    GtkLabel *problem;
    GArray *groups;
    Item *items; /* One for each parameter */
    CcdIndex count;
    CcdParameters *shown;
    CcdParameterCell *in_hand; /* The last to have the focus; may be NULL */
    CcdIndex wanted;           /* To be scrolled to, once it has been laid out */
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

/* Applying */

static guint count_waiting(const CcdTimingPanel *self)
{
    guint count = 0;

    for (CcdIndex i = 0; i < self->count; i++)
        if (ccd_parameter_cell_is_waiting(self->items[i].cell))
            count++;
    return count;
}

/* The cell in hand if it is refused, or else the first that is, or else NULL. */
static CcdParameterCell *find_refused(const CcdTimingPanel *self)
{
    if (self->in_hand && ccd_parameter_cell_refusal(self->in_hand))
        return self->in_hand;
    for (CcdIndex i = 0; i < self->count; i++)
        if (ccd_parameter_cell_refusal(self->items[i].cell))
            return self->items[i].cell;
    return NULL;
}

static void show_progress(CcdTimingPanel *self)
{
    const guint count = count_waiting(self);
    CcdParameterCell *refused = find_refused(self);
    g_autofree char *text = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%u value to apply", "%u values to apply", count), count);
    g_autofree char *problem =
        refused ? g_strdup_printf(
                      _("“%s” was refused: %s"),
                      ccd_panel_device(self)->parameters[ccd_parameter_cell_index(refused)].label,
                      ccd_parameter_cell_refusal(refused))
                : NULL;

    gtk_label_set_text(self->waiting, text);
    gtk_widget_set_visible(self->footer, count > 0);
    ccd_label_show_problem(self->problem, problem);
    if (self->in_hand)
        ccd_parameter_details_show(self->details, self->in_hand, self->shown);
}

static void on_focused(CcdTimingPanel *self, CcdParameterCell *cell)
{
    self->in_hand = cell;
    show_progress(self);
}

static void on_discard(CcdTimingPanel *self)
{
    for (CcdIndex i = 0; i < self->count; i++)
        ccd_parameter_cell_discard(self->items[i].cell);
    show_progress(self);
}

/* A slip does not cost the rest of a chart that has been typed. */
static void on_escape(CcdTimingPanel *self)
{
    for (CcdIndex i = 0; i < self->count; i++)
        if (self->items[i].cell == self->in_hand || ccd_parameter_cell_refusal(self->items[i].cell))
            ccd_parameter_cell_discard(self->items[i].cell);
    show_progress(self);
}

static gboolean take_parameters(CcdSetup *setup, gconstpointer parameters,
                                G_GNUC_UNUSED GError **error)
{
    ccd_parameters_free(setup->parameters);
    setup->parameters = ccd_parameters_copy(parameters);
    return TRUE;
}

static gboolean is_candidate(CcdParameterCell *cell)
{
    return ccd_parameter_cell_is_waiting(cell) && !ccd_parameter_cell_refusal(cell);
}

static gboolean apply_candidates(CcdTimingPanel *self, GError **error)
{
    CcdDocument *document = ccd_panel_document(self);
    g_autoptr(CcdParameters) parameters =
        ccd_parameters_copy(ccd_document_setup(document)->parameters);
    g_autofree char *source =
        g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->source))));

    for (CcdIndex i = 0; i < self->count; i++)
        if (is_candidate(self->items[i].cell))
            ccd_parameter_cell_store(self->items[i].cell, parameters, source);
    return ccd_document_edit(document, take_parameters, parameters, error);
}

/* Refuses the candidates that the message names, or else all. FALSE when none was left. */
static gboolean refuse_candidates(CcdTimingPanel *self, const char *message)
{
    gboolean any = FALSE;

    for (int all = 0; all < 2 && !any; all++) {
        for (CcdIndex i = 0; i < self->count; i++) {
            if (is_candidate(self->items[i].cell) &&
                (all || mentions(message, ccd_panel_device(self)->parameters[i].name))) {
                ccd_parameter_cell_set_refusal(self->items[i].cell, message);
                any = TRUE;
            }
        }
    }
    return any;
}

/* Applies all that fit together. The others stay to be mended, and hold up nothing else. */
static void on_apply(CcdTimingPanel *self)
{
    const guint waiting = count_waiting(self);
    g_autoptr(GError) error = NULL;

    for (CcdIndex i = 0; i < self->count; i++)
        if (ccd_parameter_cell_is_waiting(self->items[i].cell))
            ccd_parameter_cell_set_refusal(self->items[i].cell, NULL);
    while (!apply_candidates(self, &error) && refuse_candidates(self, error->message))
        g_clear_error(&error);
    CCD_PANEL_GET_CLASS(self)->refresh(CCD_PANEL(self));
    for (CcdIndex i = 0; i < self->count; i++)
        if (is_candidate(self->items[i].cell))
            ccd_parameter_cell_discard(self->items[i].cell);
    show_progress(self);
    if (waiting > 0 && count_waiting(self) == waiting && find_refused(self) != self->in_hand)
        ccd_timing_panel_show_parameter(self, ccd_parameter_cell_index(find_refused(self)));
}

/* Finding */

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

/* Where the next cell goes in a grid. */
typedef struct {
    int row;
    GtkWidget *lone; /* A narrow cell that has the last row to itself so far; may be NULL */
} Place;

static void put(GtkWidget *widget, int row, int column, int columns)
{
    GtkLayoutManager *grid = gtk_widget_get_layout_manager(gtk_widget_get_parent(widget));

    g_object_set(gtk_layout_manager_get_layout_child(grid, widget), "row", row, "column", column,
                 "column-span", columns, NULL);
    gtk_widget_set_visible(widget, TRUE);
}

/* Two narrow neighbours share a row. */
static void append(Place *place, GtkWidget *widget, gboolean narrow)
{
    if (narrow && place->lone) {
        put(g_steal_pointer(&place->lone), place->row - 1, 0, 1);
        put(widget, place->row - 1, 1, 1);
    } else {
        put(widget, place->row++, 0, 2);
        place->lone = narrow ? widget : NULL;
    }
}

/* Shows the cells that the search finds, with no gaps. FALSE when there are none. */
static gboolean arrange_group(CcdTimingPanel *self, guint group)
{
    GtkWidget *subject = NULL;
    Place place = {0};

    for (CcdIndex i = 0; i < self->count; i++) {
        const Item *item = &self->items[i];

        if (item->group != group)
            continue;

        const gboolean found = is_found(self, i);

        if (item->subject && item->subject != subject && found)
            append(&place, subject = item->subject, FALSE);
        else if (item->subject && item->subject != subject)
            gtk_widget_set_visible(item->subject, FALSE);
        if (found)
            append(&place, GTK_WIDGET(item->cell), ccd_parameter_cell_is_narrow(item->cell));
        else
            gtk_widget_set_visible(GTK_WIDGET(item->cell), FALSE);
    }
    gtk_widget_set_visible(group_at(self, group)->box, place.row > 0);
    return place.row > 0;
}

static void on_search(CcdTimingPanel *self)
{
    gboolean any = FALSE;

    for (guint group = 0; group < self->groups->len; group++)
        any = arrange_group(self, group) || any;
    gtk_widget_set_visible(self->nothing_found, !any);
}

static gboolean scroll_to_wanted(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                 gpointer data)
{
    CcdTimingPanel *self = CCD_TIMING_PANEL(widget);
    GtkAdjustment *scroll =
        gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller));
    CcdParameterCell *cell = self->items[self->wanted].cell;
    guint *frames = data;
    graphene_rect_t box;

    /* A tick comes before its frame's layout. */
    if ((*frames)++ == 0)
        return G_SOURCE_CONTINUE;
    ccd_parameter_cell_focus(cell);
    if (gtk_widget_compute_bounds(GTK_WIDGET(cell), self->content, &box))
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
    if (!gtk_widget_get_visible(GTK_WIDGET(self->items[parameter].cell)))
        gtk_editable_set_text(GTK_EDITABLE(self->search), "");
    self->wanted = parameter;
    gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_to_wanted, g_new0(guint, 1), g_free);
}

/* Showing */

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
    ccd_widget_update_tooltip(GTK_WIDGET(tally), text->str);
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

    const gboolean first = !self->shown;

    g_clear_pointer(&self->shown, ccd_parameters_free);
    self->shown = ccd_parameters_copy(parameters);
    if (first)
        on_search(self);
    for (CcdIndex i = 0; i < self->count; i++)
        ccd_parameter_cell_show(self->items[i].cell, parameters);
    for (guint i = 0; i < self->groups->len; i++)
        show_tally(self, i);
    show_summary(self);
    show_progress(self);
}

/* Building */

/* Finds the group of that title, or adds it. */
static guint need_group(CcdTimingPanel *self, const char *title)
{
    for (guint i = 0; i < self->groups->len; i++)
        if (g_str_equal(group_at(self, i)->title, title))
            return i;

    Group group = {title, .box = ccd_box_add(self->content, ccd_column_new(2, "parameter-group"))};
    GtkWidget *head = ccd_box_add(group.box, ccd_line_new(6, NULL));

    ccd_box_add(head, ccd_filling_paragraph_new(title, "group-title"));
    group.tally = ccd_box_add(head, ccd_label_new(NULL, "tally"));
    group.grid = ccd_box_add(group.box, g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE,
                                                     "column-spacing", 10, NULL));
    g_array_append_val(self->groups, group);
    return self->groups->len - 1;
}

/* The length of what the labels of two neighbours in a group share up to SUBJECT_END, or 0. */
static gsize shared_subject(CcdTimingPanel *self, CcdIndex one, int other)
{
    const CcdParameter *parameters = ccd_panel_device(self)->parameters;
    const char *end = strstr(parameters[one].label, SUBJECT_END);
    const gsize length = end ? (gsize)(end - parameters[one].label) + strlen(SUBJECT_END) : 0;

    return other >= 0 && other < self->count &&
                   self->items[other].group == self->items[one].group &&
                   strncmp(parameters[one].label, parameters[other].label, length) == 0
               ? length
               : 0;
}

static void add_cell(CcdTimingPanel *self, CcdIndex index)
{
    const char *label = ccd_panel_device(self)->parameters[index].label;
    const gsize with_former = shared_subject(self, index, index - 1);
    const gsize shared = MAX(with_former, shared_subject(self, index, index + 1));
    Item *item = &self->items[index];
    Group *group = group_at(self, item->group);
    g_autofree char *subject = g_strndup(label, shared > 0 ? shared - strlen(SUBJECT_END) : 0);

    if (shared > 0 ? with_former == 0 : GTK_IS_LABEL(group->subject)) {
        group->subject = shared > 0 ? ccd_paragraph_new(subject, "subject")
                                    : gtk_separator_new(GTK_ORIENTATION_HORIZONTAL);
        gtk_grid_attach(group->grid, group->subject, 0, 0, 1, 1);
    }
    item->subject = group->subject;
    item->cell = ccd_parameter_cell_new(ccd_panel_device(self), index, label + shared);
    gtk_grid_attach(group->grid, GTK_WIDGET(item->cell), 0, 0, 1, 1);
    g_signal_connect_swapped(item->cell, "staged", G_CALLBACK(show_progress), self);
    g_signal_connect_swapped(item->cell, "entered", G_CALLBACK(on_apply), self);
    g_signal_connect_swapped(item->cell, "focused", G_CALLBACK(on_focused), self);
}

/* What the part's notice asks for comes first. */
static void add_groups(CcdTimingPanel *self)
{
    const CcdDevice *device = ccd_panel_device(self);
    const char *first = _("Enter these first");

    self->count = device->parameter_count;
    self->items = g_new0(Item, (gsize)self->count);
    if (ccd_timing_panel_first_asked_for(device) != CCD_NONE)
        need_group(self, first);
    for (CcdIndex i = 0; i < self->count; i++) {
        const CcdParameter *parameter = &device->parameters[i];
        const char *title = *parameter->group ? parameter->group : _("Other");

        self->items[i].group =
            need_group(self, mentions(device->notice, parameter->name) ? first : title);
    }
    for (CcdIndex i = 0; i < self->count; i++)
        add_cell(self, i);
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
}

static void build(CcdPanel *panel)
{
    CcdTimingPanel *self = CCD_TIMING_PANEL(panel);
    GtkWidget *top = ccd_box_add(self, ccd_column_new(6, "panel-top"));
    GtkWidget *line = ccd_box_add(top, ccd_line_new(6, NULL));

    self->summary = ccd_box_add(top, ccd_paragraph_new(NULL, "assumed"));

    GtkLabel *news = ccd_box_add(top, ccd_paragraph_new(NULL, "caption"));

    ccd_label_show_text(news, NULL);
    self->search = ccd_box_add(
        line, ccd_search_entry_new(_("Search parameters"), G_CALLBACK(on_search), self));
    ccd_box_add(line, ccd_own_values_menu_new(ccd_panel_document(self), news));
    self->content = ccd_column_new(0, NULL);
    self->nothing_found =
        ccd_box_add(self->content, ccd_paragraph_new(_("No parameters were found."), "empty"));
    gtk_widget_set_visible(self->nothing_found, FALSE);
    self->scroller = ccd_box_add(self, ccd_scroller_new(self->content));
    add_groups(self);
    add_footer(self);
    self->details = ccd_box_add(self, ccd_parameter_details_new());
    ccd_widget_on_key(GTK_WIDGET(self), "Escape", G_CALLBACK(on_escape), self);
}

/* Typed values are not lost to a save or a close, wherever the keyboard has gone since. */
static void on_typing_finished(CcdTimingPanel *self)
{
    if (gtk_widget_get_root(GTK_WIDGET(self)) && count_waiting(self) > 0)
        on_apply(self);
}

static void ccd_timing_panel_root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(ccd_timing_panel_parent_class)->root(widget);
    g_signal_connect_object(gtk_widget_get_root(widget), "typing-finished",
                            G_CALLBACK(on_typing_finished), widget, G_CONNECT_SWAPPED);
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
    GTK_WIDGET_CLASS(class)->root = ccd_timing_panel_root;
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
