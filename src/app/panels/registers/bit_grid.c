#include "app/panels/registers/bit_grid.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"
#include "device/word.h"
#include "document/bit_hint.h"

#define MAX_BITS 64
#define COLUMNS 16
#define LETTERS_PER_COLUMN 4
#define FIELD_COLOURS 4

/* A hint takes a whole model. GTK asks for it at each motion, but shows it only after 500 ms. */
#define HINT_DELAY_MS 250

/* A row of bits takes this many rows of the grid: lanes of names, the toggles, their numbers. Names
 * that would collide go in a higher lane, and an empty lane has no height. */
#define NAME_LANES COLUMNS
#define GRID_ROWS (NAME_LANES + 2)

typedef struct {
    CcdIndex setting;          /* CCD_NONE for a locked bit */
    const CcdFixedBits *fixed; /* NULL for a field's bit, and for one that nothing names */
    int first_bit;             /* Of its field or its fixed bits */
    int colour;
} Bit;

struct _CcdBitGrid {
    GtkGrid parent_instance;
    CcdDocument *document;
    CcdViewState *view;
    CcdIndex word;
    int bit_count;
    Bit bits[MAX_BITS];
    GtkToggleButton *toggles[MAX_BITS];
    char *hints[MAX_BITS]; /* Worked out when first wanted, for the present model */
    int pointed_bit;
    guint hint_timer;
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(CcdBitGrid, ccd_bit_grid, GTK_TYPE_GRID)

static guint refused_signal;

static void find_bits(const CcdBitGrid *self, Bit bits[MAX_BITS])
{
    const CcdSetup *setup = ccd_document_setup(self->document);
    const CcdWord *word = &setup->device->words[self->word];
    int fields = 0;

    for (int bit = 0; bit < MAX_BITS; bit++)
        bits[bit] = (Bit){.setting = CCD_NONE};
    for (CcdIndex i = 0; i < word->fixed_count; i++) {
        const CcdFixedBits *fixed = &word->fixed[i];
        for (int bit = 0; bit < fixed->bit_count; bit++)
            bits[fixed->first_bit + bit] = (Bit){CCD_NONE, fixed, fixed->first_bit, 0};
    }
    for (CcdIndex i = 0; i < setup->device->setting_count; i++) {
        const CcdSetting *setting = &setup->device->settings[i];
        if (setting->kind != CCD_SETTING_FIELD || setting->word != self->word)
            continue;
        const int first = ccd_word_first_bit(setup->parameters, i);
        for (int bit = 0; bit < setting->bit_count; bit++)
            bits[first + bit] = (Bit){i, NULL, first, fields % FIELD_COLOURS};
        fields++;
    }
}

static const char *bit_owner_name(const CcdBitGrid *self, const Bit *bit)
{
    if (bit->setting != CCD_NONE)
        return ccd_document_device(self->document)->settings[bit->setting].name;
    return bit->fixed ? bit->fixed->name : "";
}

static char *describe_bit(const CcdBitGrid *self, int number)
{
    const Bit *bit = &self->bits[number];

    if (bit->setting != CCD_NONE)
        return g_strdup_printf(_("D%02d: %s bit %d"), number, bit_owner_name(self, bit),
                               number - bit->first_bit);
    switch (bit->fixed ? bit->fixed->kind : CCD_FIXED_RESERVED) {
    case CCD_FIXED_CHIP_ID:
        return g_strdup_printf(_("D%02d: chip ID, fixed"), number);
    case CCD_FIXED_CATEGORY:
        return g_strdup_printf(_("D%02d: category, fixed"), number);
    case CCD_FIXED_CHECKSUM:
        return g_strdup_printf(_("D%02d: checksum, filled in for you"), number);
    case CCD_FIXED_RESERVED:
        break;
    }
    if (bit->fixed && bit->fixed->basis == CCD_BASIS_ASSUMED)
        return g_strdup_printf(_("D%02d: reserved. %s"), number, bit->fixed->source);
    return g_strdup_printf(_("D%02d: reserved, fixed"), number);
}

static void add_bit_classes(GtkWidget *widget, const Bit *bit)
{
    g_autofree char *colour = g_strdup_printf("field-%d", bit->colour);

    gtk_widget_add_css_class(widget, bit->setting == CCD_NONE ? "locked" : colour);
}

static void show_values(CcdBitGrid *self)
{
    const CcdSetup *setup = ccd_document_setup(self->document);
    const guint64 word =
        ccd_word_encode(setup->parameters, self->word, ccd_document_values(self->document));

    self->showing = TRUE;
    for (int bit = 0; bit < self->bit_count; bit++) {
        const gboolean set = ((word >> bit) & 1) != 0;
        gtk_toggle_button_set_active(self->toggles[bit], set);
        gtk_label_set_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(self->toggles[bit]))),
                           set ? "1" : "0");
    }
    self->showing = FALSE;
}

static int number_of(const CcdBitGrid *self, const GtkWidget *toggle)
{
    int number = 0;

    while (GTK_WIDGET(self->toggles[number]) != toggle)
        number++;
    return number;
}

static const char *hint_on(CcdBitGrid *self, const GtkWidget *toggle)
{
    const int number = number_of(self, toggle);
    const Bit *bit = &self->bits[number];

    if (!self->hints[number])
        self->hints[number] = ccd_bit_hint(self->document, bit->setting, number - bit->first_bit);
    return self->hints[number];
}

static void on_pointer_rested(gpointer data)
{
    CcdBitGrid *self = data;
    GtkWidget *toggle = GTK_WIDGET(self->toggles[self->pointed_bit]);

    self->hint_timer = 0;
    hint_on(self, toggle);
    gtk_widget_trigger_tooltip_query(toggle);
}

static void drop_hints(CcdBitGrid *self)
{
    g_clear_handle_id(&self->hint_timer, g_source_remove);
    for (int bit = 0; bit < self->bit_count; bit++)
        g_clear_pointer(&self->hints[bit], g_free);
}

static gboolean on_query_tooltip(GtkWidget *toggle, G_GNUC_UNUSED int x, G_GNUC_UNUSED int y,
                                 G_GNUC_UNUSED gboolean keyboard, GtkTooltip *tooltip,
                                 CcdBitGrid *self)
{
    g_clear_handle_id(&self->hint_timer, g_source_remove);
    self->pointed_bit = number_of(self, toggle);

    const char *hint = self->hints[self->pointed_bit];
    if (!hint)
        self->hint_timer = g_timeout_add_once(HINT_DELAY_MS, on_pointer_rested, self);
    gtk_tooltip_set_text(tooltip, hint ? hint : gtk_widget_get_tooltip_text(toggle));
    return TRUE;
}

/* A click gives the focus too, but by then the bit has been toggled, and it is too late to hint. */
static void on_focus_changed(GtkWidget *toggle, G_GNUC_UNUSED GParamSpec *spec, CcdBitGrid *self)
{
    const gboolean pointed_at = (gtk_widget_get_state_flags(toggle) & GTK_STATE_FLAG_ACTIVE) != 0;
    const char *hint = gtk_widget_has_focus(toggle) && !pointed_at ? hint_on(self, toggle) : NULL;

    gtk_accessible_update_property(GTK_ACCESSIBLE(toggle), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   hint ? hint : "", -1);
    ccd_view_state_set_hint(self->view, hint);
}

static void on_toggled(CcdBitGrid *self, GtkWidget *toggle)
{
    if (self->showing)
        return;

    const int number = number_of(self, toggle);
    g_autoptr(GError) error = NULL;
    const Bit *bit = &self->bits[number];
    const gint64 value = ccd_document_values(self->document)[bit->setting];
    const gint64 mask = (gint64)1 << (number - bit->first_bit);
    if (!ccd_document_set(self->document, bit->setting, value ^ mask, &error))
        g_signal_emit(self, refused_signal, 0, error->message);
    show_values(self);
}

/* Screen readers skip it, since the toggle's own name and state say the same. */
static GtkWidget *ornament_new(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "accessible-role", GTK_ACCESSIBLE_ROLE_NONE,
                        NULL);
}

static void add_toggle(CcdBitGrid *self, int number)
{
    const Bit *bit = &self->bits[number];
    const int row = number / COLUMNS * GRID_ROWS + NAME_LANES;
    g_autofree char *description = describe_bit(self, number);
    g_autofree char *digits = g_strdup_printf("%02d", number);
    GtkWidget *toggle = gtk_toggle_button_new();
    GtkWidget *caption = ornament_new(digits);

    gtk_button_set_child(GTK_BUTTON(toggle), ornament_new("0"));
    gtk_widget_add_css_class(toggle, "bit");
    add_bit_classes(toggle, bit);
    gtk_widget_set_sensitive(toggle, bit->setting != CCD_NONE);
    gtk_widget_set_tooltip_text(toggle, description);
    if (bit->setting != CCD_NONE) {
        g_signal_connect_object(toggle, "query-tooltip", G_CALLBACK(on_query_tooltip), self, 0);
        g_signal_connect_object(toggle, "notify::has-focus", G_CALLBACK(on_focus_changed), self, 0);
    }
    ccd_widget_set_accessible_name(toggle, description);
    g_signal_connect_object(toggle, "toggled", G_CALLBACK(on_toggled), self, G_CONNECT_SWAPPED);
    self->toggles[number] = GTK_TOGGLE_BUTTON(toggle);

    gtk_widget_add_css_class(caption, "bit-number");
    gtk_grid_attach(GTK_GRID(self), toggle, number % COLUMNS, row, 1, 1);
    gtk_grid_attach(GTK_GRID(self), caption, number % COLUMNS, row + 1, 1, 1);
}

/* `free_from` holds the first free column of each lane of this row of bits. */
static void add_name(CcdBitGrid *self, int number, int free_from[NAME_LANES])
{
    const Bit *bit = &self->bits[number];
    const char *name = bit_owner_name(self, bit);
    const int span = MIN((int)g_utf8_strlen(name, -1) / LETTERS_PER_COLUMN + 1, COLUMNS);
    const int column = MIN(number % COLUMNS, COLUMNS - span);
    GtkWidget *label = ornament_new(name);
    int lane = 0;

    while (lane < NAME_LANES - 1 && free_from[lane] > column)
        lane++;
    free_from[lane] = column + span;

    add_bit_classes(label, bit);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_label_set_xalign(GTK_LABEL(label), column < number % COLUMNS ? 1 : 0);
    gtk_widget_add_css_class(label, "bit-name");
    gtk_grid_attach(GTK_GRID(self), label, column,
                    number / COLUMNS * GRID_ROWS + NAME_LANES - 1 - lane, span, 1);
}

static void lay_out(CcdBitGrid *self)
{
    ccd_widget_remove_children(GTK_WIDGET(self));
    for (int start = 0; start < self->bit_count; start += COLUMNS) {
        int free_from[NAME_LANES] = {0};
        for (int number = start; number < MIN(start + COLUMNS, self->bit_count); number++) {
            const Bit *bit = &self->bits[number];
            add_toggle(self, number);
            if (*bit_owner_name(self, bit) && (number == start || number == bit->first_bit))
                add_name(self, number, free_from);
        }
    }
    /* A short word keeps the pitch of a long one. */
    for (int column = self->bit_count; column < COLUMNS; column++)
        gtk_grid_attach(GTK_GRID(self), gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0), column,
                        NAME_LANES, 1, 1);
}

/* Where the order of fields is assumed, a parameter can move them. */
static void on_document_changed(CcdBitGrid *self)
{
    Bit bits[MAX_BITS];
    gboolean moved = self->toggles[0] == NULL;

    drop_hints(self);
    find_bits(self, bits);
    for (int bit = 0; bit < self->bit_count; bit++) {
        moved = moved || bits[bit].setting != self->bits[bit].setting;
        self->bits[bit] = bits[bit];
    }
    if (moved)
        lay_out(self);
    show_values(self);
}

/* It leaves the window when another document comes, whose part may lack these settings. */
static void ccd_bit_grid_unroot(GtkWidget *widget)
{
    drop_hints(CCD_BIT_GRID(widget));
    GTK_WIDGET_CLASS(ccd_bit_grid_parent_class)->unroot(widget);
}

static void ccd_bit_grid_finalize(GObject *object)
{
    drop_hints(CCD_BIT_GRID(object));
    g_object_unref(CCD_BIT_GRID(object)->view);
    G_OBJECT_CLASS(ccd_bit_grid_parent_class)->finalize(object);
}

static void ccd_bit_grid_class_init(CcdBitGridClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_bit_grid_finalize;
    GTK_WIDGET_CLASS(class)->unroot = ccd_bit_grid_unroot;
    refused_signal = g_signal_new("refused", CCD_TYPE_BIT_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void ccd_bit_grid_init(CcdBitGrid *self)
{
    gtk_grid_set_column_homogeneous(GTK_GRID(self), TRUE);
    gtk_grid_set_column_spacing(GTK_GRID(self), 1);
}

GtkWidget *ccd_bit_grid_new(CcdViewState *view, CcdIndex word)
{
    CcdDocument *document = ccd_view_state_document(view);
    CcdBitGrid *self = g_object_new(CCD_TYPE_BIT_GRID, NULL);

    self->view = g_object_ref(view);
    self->document = document;
    self->word = word;
    self->bit_count = ccd_document_device(document)->words[word].bit_count;
    ccd_document_follow(document, G_CALLBACK(on_document_changed), self);
    on_document_changed(self);
    return GTK_WIDGET(self);
}
