#include "app/panels/capture/capture_panel.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/section.h"
#include "base/quantity.h"

#define MAX_MESSAGE_HEIGHT_PX 110
#define MESSAGE_WIDTH_CHARS 44

typedef enum {
    SECTION_CAUSES,
    SECTION_DIFFERENCES,
    SECTION_CHANNELS,
    SECTION_ALIGNMENT,
    SECTION_WORDS,
    SECTION_LIMITS,
    SECTION_READING,
    SECTION_COUNT,
} Section;

struct _CcdCapturePanel {
    CcdPanel parent_instance;
    CcdOpenCapture *opened;
    const CcdCaptureState *state;
    GtkWidget *invitation;
    GtkWidget *top;
    GtkLabel *name;
    GtkLabel *facts;
    GtkLabel *verdict;
    GtkLabel *coverage;
    GtkWidget *messages;
    GtkLabel *problem;
    GtkLabel *warnings;
    GtkWidget *steps;
    GtkLabel *position;
    GtkWidget *progress;
    GtkProgressBar *bar;
    GtkWidget *resume;
    GtkExpander *sections[SECTION_COUNT];
    gboolean wants_section; /* It has yet to open the one that suits this capture */
};

G_DEFINE_FINAL_TYPE(CcdCapturePanel, ccd_capture_panel, CCD_TYPE_PANEL)

static char *describe_capture(const CcdCapture *capture)
{
    g_autofree char *length = ccd_format_duration(ccd_capture_duration_s(capture), 4);

    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%s · %u channel", "%s · %u channels", capture->channel_count),
        length, capture->channel_count);
}

static void show_verdict(CcdCapturePanel *self)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);
    const char *classes[] = {"item-title", NULL, NULL};
    g_autofree char *covered = comparison ? ccd_comparison_describe_coverage(comparison) : NULL;
    g_autofree char *coverage = covered ? g_strdup_printf(_("Covers: %s"), covered) : NULL;
    g_autofree char *text = NULL;

    ccd_label_show_text(self->coverage, coverage);
    if (comparison) {
        const gboolean known = comparison->difference_count > comparison->assumed_count;
        const gboolean any = comparison->difference_count > 0;
        g_autofree char *verdict = ccd_comparison_verdict(comparison);

        text = g_strconcat(known ? "✗ " : any ? "⚠ " : "✓ ", verdict, NULL);
        classes[1] = known ? "bad" : any ? "assumed" : "good";
    } else if (ccd_open_capture_is_busy(self->opened)) {
        text = g_strdup(_("Comparing…"));
    } else {
        text = g_strdup(self->state->capture ? _("Not compared") : _("Not read"));
    }
    gtk_label_set_text(self->verdict, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->verdict), classes);
}

static void show_messages(CcdCapturePanel *self)
{
    const CcdCaptureResults *results = self->state->results;
    const GError *error = results ? results->error : self->state->reading_error;
    g_autofree char *joined =
        results ? ccd_diagnostics_join(results->warnings, "\n⚠ ", G_MAXUINT) : NULL;
    g_autofree char *text = joined && *joined ? g_strconcat("⚠ ", joined, NULL) : NULL;

    ccd_capture_show_message(self->problem, error ? error->message : NULL);
    ccd_capture_show_message(self->warnings, text);
    gtk_widget_set_visible(self->messages, error || text);
}

static void show_position(CcdCapturePanel *self)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self->opened);
    const gint chosen = self->state->chosen;
    g_autofree char *text =
        chosen < 0 ? NULL
                   : g_strdup_printf(_("%d of %u"), chosen + 1, comparison->difference_count);

    gtk_label_set_text(self->position, text ? text : "");
}

/* The progress takes the place of the buttons, so that nothing moves. */
static void show_progress(CcdCapturePanel *self)
{
    const double fraction = ccd_open_capture_progress(self->opened);

    gtk_widget_set_visible(self->progress, fraction >= 0);
    gtk_progress_bar_set_fraction(self->bar, MAX(fraction, 0));
    gtk_widget_set_visible(self->steps, fraction < 0 && ccd_open_capture_comparison(self->opened));
    gtk_widget_set_sensitive(GTK_WIDGET(self->verdict), fraction < 0);
}

/* Opens the section that settles a failure, or else the causes. */
static void suggest_section(CcdCapturePanel *self)
{
    const CcdCaptureResults *results = self->state->results;
    Section section = SECTION_READING;

    if (!self->wants_section || (!results && !self->state->reading_error))
        return;
    if (results) {
        section = results->comparison   ? SECTION_CAUSES
                  : results->can_replay ? SECTION_WORDS
                                        : SECTION_CHANNELS;
        self->wants_section = FALSE;
    }
    gtk_expander_set_expanded(self->sections[section], TRUE);
}

static void on_open_capture_changed(CcdCapturePanel *self)
{
    const char *path = self->state->path;
    const CcdCapture *capture = self->state->capture;
    const gboolean analysed = self->state->results != NULL;
    g_autofree char *name = path ? g_filename_display_basename(path) : NULL;
    g_autofree char *facts = capture ? describe_capture(capture) : NULL;

    gtk_widget_set_visible(self->invitation, !path);
    gtk_widget_set_visible(self->top, path != NULL);
    gtk_widget_set_visible(self->resume,
                           capture && !analysed && !ccd_open_capture_is_busy(self->opened));
    ccd_label_show_text(self->name, name);
    ccd_label_show_text(self->facts, facts);
    show_verdict(self);
    show_messages(self);
    show_position(self);
    show_progress(self);
    self->wants_section = self->wants_section || !analysed;
    suggest_section(self);
}

/* One is open at a time, and has all the room. */
static void on_expanded(CcdCapturePanel *self, G_GNUC_UNUSED GParamSpec *property,
                        GtkExpander *expander)
{
    for (Section i = 0; i < SECTION_COUNT && gtk_expander_get_expanded(expander); i++)
        if (self->sections[i] != expander)
            gtk_expander_set_expanded(self->sections[i], FALSE);
}

static GtkWidget *add_command(GtkWidget *box, const char *name, const char *icon,
                              const char *action)
{
    return ccd_box_add(box, ccd_action_button_new(name, icon, action));
}

static void build_invitation(CcdCapturePanel *self)
{
    self->invitation = ccd_box_add(self, ccd_column_new(10, "panel-top"));
    ccd_box_add(self->invitation,
                ccd_paragraph_new(_("Hold a real board against the model"), "item-title"));
    ccd_box_add(self->invitation,
                ccd_paragraph_new(
                    _("Open a VCD, CSV, sigrok or FST file from a logic analyser, an oscilloscope "
                      "or a simulator, or drop one on the window. You see where it "
                      "differs, and can measure the assumed edges on it."),
                    NULL));

    GtkWidget *open = add_command(self->invitation, _("Open a Capture…"), NULL, "win.open-capture");
    gtk_widget_add_css_class(open, "main");
    gtk_widget_set_halign(open, GTK_ALIGN_START);
}

static void build_heading(CcdCapturePanel *self)
{
    GtkWidget *line = ccd_box_add(self->top, ccd_line_new(4, NULL));
    GtkWidget *texts = ccd_box_add(line, ccd_column_new(0, NULL));

    self->name = ccd_box_add(texts, ccd_label_new(NULL, "item-title"));
    g_object_set(self->name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                 "single-line-mode", TRUE, "max-width-chars", 1, NULL);
    self->facts = ccd_box_add(texts, ccd_paragraph_new(NULL, "caption"));
    gtk_widget_add_css_class(
        add_command(line, _("Open another capture"), "document-open-symbolic", "win.open-capture"),
        "quiet");
    gtk_widget_add_css_class(
        add_command(line, _("Close the capture"), "window-close-symbolic", "win.close-capture"),
        "quiet");
}

static void build_controls(CcdCapturePanel *self)
{
    self->steps = ccd_box_add(self->top, ccd_line_new(6, NULL));
    add_command(self->steps, _("Previous difference"), "go-previous-symbolic",
                "win.step-difference(-1)");
    add_command(self->steps, _("Next difference"), "go-next-symbolic", "win.step-difference(1)");
    self->position = ccd_box_add(self->steps, ccd_filling_paragraph_new(NULL, "caption"));
    add_command(self->steps, _("Calibrate…"), NULL, "win.calibrate");

    self->progress = ccd_box_add(self->top, ccd_line_new(8, NULL));
    self->bar = ccd_box_add(self->progress, g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE,
                                                         "valign", GTK_ALIGN_CENTER, NULL));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->bar), _("Comparing…"));
    ccd_box_add(self->progress,
                ccd_button_new(_("Cancel"), G_CALLBACK(ccd_open_capture_stop), self->opened));
    self->resume =
        ccd_box_add(self->top, ccd_button_new(_("Compare"), G_CALLBACK(ccd_open_capture_analyse),
                                              self->opened));
}

static void build(CcdPanel *panel)
{
    static const CcdCaptureSectionKind *const kinds[SECTION_COUNT] = {
        &ccd_causes_section,    &ccd_differences_section, &ccd_channels_section,
        &ccd_alignment_section, &ccd_words_section,       &ccd_limits_section,
        &ccd_reading_section};
    CcdCapturePanel *self = CCD_CAPTURE_PANEL(panel);
    GtkWidget *messages = ccd_column_new(4, NULL);

    self->opened = ccd_open_capture_of(ccd_panel_view(self));
    self->state = ccd_open_capture_state(self->opened);
    build_invitation(self);
    self->top = ccd_box_add(self, ccd_column_new(6, "panel-top"));
    gtk_widget_add_css_class(self->top, "capture-top");
    build_heading(self);
    self->verdict = ccd_box_add(self->top, ccd_paragraph_new(NULL, NULL));
    self->coverage = ccd_box_add(self->top, ccd_paragraph_new(NULL, "caption"));
    self->problem = ccd_box_add(messages, ccd_paragraph_new(NULL, "problem"));
    self->warnings = ccd_box_add(messages, ccd_paragraph_new(NULL, "caption"));
    self->messages =
        ccd_box_add(self->top, ccd_short_scroller_new(messages, MAX_MESSAGE_HEIGHT_PX));
    g_object_set(self->messages, "overlay-scrolling", FALSE, NULL);
    /* A scrolled window asks for its height before it knows its width. */
    gtk_label_set_max_width_chars(self->problem, MESSAGE_WIDTH_CHARS);
    gtk_label_set_max_width_chars(self->warnings, MESSAGE_WIDTH_CHARS);
    build_controls(self);

    GtkWidget *groups = ccd_box_add(self, ccd_column_new(0, "groups"));
    gtk_widget_add_css_class(groups, "capture-sections");
    for (Section i = 0; i < SECTION_COUNT; i++) {
        self->sections[i] = ccd_box_add(
            groups, GTK_WIDGET(ccd_capture_section_expander_new(kinds[i], self->opened)));
        g_signal_connect_swapped(self->sections[i], "notify::expanded", G_CALLBACK(on_expanded),
                                 self);
    }
    ccd_listen(self->opened, "changed", G_CALLBACK(on_open_capture_changed), self);
    ccd_listen(self->opened, "stepped", G_CALLBACK(show_position), self);
    ccd_listen(self->opened, "progressed", G_CALLBACK(show_progress), self);
    self->wants_section = TRUE;
    on_open_capture_changed(self);
}

/* The open capture follows the document, and the panel follows the open capture. */
static void refresh(G_GNUC_UNUSED CcdPanel *panel)
{
}

static void ccd_capture_panel_class_init(CcdCapturePanelClass *class)
{
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_capture_panel_init(G_GNUC_UNUSED CcdCapturePanel *self)
{
}

GtkWidget *ccd_capture_panel_new(CcdDocument *document, CcdViewState *view)
{
    return ccd_panel_new(CCD_TYPE_CAPTURE_PANEL, document, view);
}
