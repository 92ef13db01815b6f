#include "app/shell/shortcuts.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/commands.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

#define NUMBERED_PANELS 9

typedef struct {
    const char *group;
    const char *label;
    const char *action; /* NULL where the keys are bound elsewhere */
    const char *keys;   /* Parted by spaces */
} Shortcut;

static const Shortcut shortcuts[] = {
    {N_("Document"), N_("New, for the Same Part"), "win.new", "<Control>n"},
    {N_("Document"), N_("New Part"), "win.make-part", "<Control><Shift>n"},
    {N_("Document"), N_("Open a File"), "win.open", "<Control>o"},
    {N_("Document"), N_("Reload"), "win.reload", "F5"},
    {N_("Document"), N_("Save"), "win.save", "<Control>s"},
    {N_("Document"), N_("Save As"), "win.save-as", "<Control><Shift>s"},
    {N_("Document"), N_("Edit the Title"), "win.edit-title", "F2"},
    {N_("Document"), N_("Export"), "win.export", "<Control>e"},
    {N_("Document"), N_("Copy the Charts as a Picture"), "win.copy-picture", "<Control><Shift>c"},
    {N_("Document"), N_("Undo"), "win.undo", "<Control>z"},
    {N_("Document"), N_("Redo"), "win.redo", "<Control><Shift>z <Control>y"},
    {N_("Capture"), N_("Open a Capture"), "win.open-capture", "<Control>k"},
    {N_("Capture"), N_("Next Difference"), "win.step-difference(1)", "F3"},
    {N_("Capture"), N_("Previous Difference"), "win.step-difference(-1)", "<Shift>F3"},
    {N_("Window"), N_("Between Panel and Charts"), "win.switch-focus", "F6 <Control>Tab"},
    {N_("Window"), N_("Hide or Show the Side Panel"), "win.side-panel", "F9"},
    {N_("Window"), N_("A Panel by its Number"), NULL, "<Alt>1...9"},
    {N_("Window"), N_("Next Panel"), "win.step-panel(1)", "<Control>Page_Down"},
    {N_("Window"), N_("Previous Panel"), "win.step-panel(-1)", "<Control>Page_Up"},
    {N_("Window"), N_("Recent Files and Examples"), "win.show-menu::recent", "<Control><Shift>o"},
    {N_("Window"), N_("Parts"), "win.show-menu::parts", "<Control><Shift>p"},
    {N_("Window"), N_("Datasheet Charts"), "win.show-menu::charts", "<Control><Shift>d"},
    {N_("Window"), N_("Main Menu"), NULL, "F10"},
    {N_("Window"), N_("Manual"), "win.manual", "<Shift>F1"},
    {N_("Window"), N_("Keyboard Shortcuts"), "win.shortcuts", "<Control>question F1"},
    {N_("Window"), N_("Close the Window"), "window.close", "<Control>w"},
    {N_("Window"), N_("Quit"), "app.quit", "<Control>q"},
};

static void bind_keys(GtkApplication *application, const char *action, const char *keys)
{
    g_auto(GStrv) list = g_strsplit(keys, " ", -1);

    gtk_application_set_accels_for_action(application, action, (const char *const *)list);
}

void ccd_shortcuts_install(GtkApplication *application)
{
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        if (shortcuts[i].action)
            bind_keys(application, shortcuts[i].action, shortcuts[i].keys);
    }
    for (int number = 1; number <= NUMBERED_PANELS; number++) {
        g_autofree char *action = g_strdup_printf("win.show-panel(%d)", number);
        g_autofree char *keys = g_strdup_printf("<Alt>%d", number);
        bind_keys(application, action, keys);
    }
}

typedef struct {
    GtkBox *box;
    const char *group; /* Of the last row */
} Column;

static Column add_column(GtkWidget *columns)
{
    return (Column){ccd_box_add(columns, ccd_column_new(4, NULL)), NULL};
}

/* The keypad's keys come last, and would look the same as their twins. */
static GtkWidget *keys_new(const char *keys)
{
    g_auto(GStrv) parts = g_strsplit(keys, " KP_", 2);
    GtkWidget *label = gtk_shortcut_label_new(parts[0]);

    /* GTK gives some keys their names in X, such as Page_Up, unless a translation does better. */
    for (GtkWidget *key = gtk_widget_get_first_child(label); key;
         key = gtk_widget_get_next_sibling(key)) {
        g_autofree char *name =
            g_strdup(GTK_IS_LABEL(key) ? gtk_label_get_text(GTK_LABEL(key)) : "");

        if (strlen(name) > 1)
            gtk_label_set_text(GTK_LABEL(key), g_strdelimit(name, "_", ' '));
    }
    return label;
}

static void add_row(Column *column, const char *group, const char *label, const char *keys)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 16);
    GtkWidget *name = ccd_label_new(label, NULL);

    if (g_strcmp0(group, column->group) != 0)
        gtk_box_append(column->box, ccd_label_new(group, "heading"));
    column->group = group;
    gtk_widget_set_hexpand(name, TRUE);
    gtk_box_append(GTK_BOX(row), name);
    gtk_box_append(GTK_BOX(row), keys_new(keys));
    gtk_box_append(column->box, row);
}

/* Two columns, so that all three fit a small screen. A section is not split. */
static void add_chart_columns(GtkWidget *columns)
{
    gsize count = 0;
    const CcdChartCommand *commands = ccd_chart_commands(&count);
    Column column = add_column(columns);

    for (gsize i = 0; i < count; i++) {
        const char *group = ccd_command_section_title(commands[i].section);
        if (commands[i].section == CCD_COMMANDS_MEASURE && g_strcmp0(group, column.group) != 0)
            column = add_column(columns);
        add_row(&column, group, _(commands[i].label), commands[i].keys);
    }
}

static GtkWidget *columns_new(void)
{
    GtkWidget *columns = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 48);
    Column column = add_column(columns);

    gtk_widget_add_css_class(columns, "shortcuts");
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        add_row(&column, _(shortcuts[i].group), _(shortcuts[i].label), shortcuts[i].keys);
    add_chart_columns(columns);
    return columns;
}

void ccd_shortcuts_show(GtkWindow *parent)
{
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", columns_new(),
                                       "propagate-natural-width", TRUE, "propagate-natural-height",
                                       TRUE, "max-content-height", 620, "focusable", TRUE, NULL);

    gtk_widget_set_vexpand(scroller, TRUE);
    gtk_window_present(GTK_WINDOW(ccd_dialog_new(parent, _("Keyboard Shortcuts"), scroller)));
}
