#include "export/verilog/module.h"

#include "export/verilog/keywords.h"

#define COLUMNS 100
#define PROSE_COLUMNS 88 /* As many as the export dialog shows */
#define MIN_BROKEN_COLUMNS 20
#define INDENT "    "
#define ALWAYS "always @(posedge clk)"
#define MAX_NAME_LENGTH 100 /* Verilator shortens names of more than 127 characters */
#define WORD_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_"

typedef struct {
    const char *name;
    CcdHdlPart part;
    const char *declaration; /* With no semicolon */
    const char *logic;
    const char *note;
    gboolean is_cut_short; /* Something leaves its top bits unread */
    gboolean is_port;
    gboolean is_used;
} Item;

struct CcdHdl {
    gint64 steps;
    CcdHdlPart part;
    GStringChunk *texts;
    GHashTable *names;  /* Each that is taken, to its Item or NULL */
    GHashTable *shared; /* From what something holds, to its name */
    GPtrArray *items;
};

CcdHdl *ccd_hdl_new(gint64 steps)
{
    CcdHdl *const hdl = g_new(CcdHdl, 1);

    *hdl = (CcdHdl){.steps = steps,
                    .texts = g_string_chunk_new(4096),
                    .names = g_hash_table_new(g_str_hash, g_str_equal),
                    .shared = g_hash_table_new(g_str_hash, g_str_equal),
                    .items = g_ptr_array_new_with_free_func(g_free)};
    ccd_hdl_name(hdl, "unused");
    return hdl;
}

void ccd_hdl_free(CcdHdl *hdl)
{
    g_ptr_array_unref(hdl->items);
    g_hash_table_unref(hdl->shared);
    g_hash_table_unref(hdl->names);
    g_string_chunk_free(hdl->texts);
    g_free(hdl);
}

CcdHdlPart ccd_hdl_enter(CcdHdl *hdl, CcdHdlPart part)
{
    const CcdHdlPart former = hdl->part;

    hdl->part = part;
    return former;
}

static const char *keep(CcdHdl *hdl, char *text)
{
    const char *const kept = g_string_chunk_insert_const(hdl->texts, text);

    g_free(text);
    return kept;
}

const char *ccd_hdl_text(CcdHdl *hdl, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *const text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return keep(hdl, text);
}

const char *ccd_hdl_upper(CcdHdl *hdl, const char *text)
{
    return keep(hdl, g_ascii_strup(text, -1));
}

const char *ccd_hdl_lower(CcdHdl *hdl, const char *text)
{
    return keep(hdl, g_ascii_strdown(text, -1));
}

const char *ccd_hdl_name(CcdHdl *hdl, const char *wanted)
{
    g_autoptr(GString) legal = g_string_new(g_ascii_isalpha(*wanted) ? "" : "_");

    for (const char *at = wanted; *at != '\0' && legal->len < MAX_NAME_LENGTH; at++) {
        if (g_ascii_isalnum(*at))
            g_string_append_c(legal, *at);
        else if (legal->str[legal->len - 1] != '_')
            g_string_append_c(legal, '_');
    }

    const char *name =
        ccd_hdl_text(hdl, "%s%s", legal->str, ccd_hdl_is_keyword(legal->str) ? "_" : "");
    const char *const joint = legal->str[legal->len - 1] == '_' ? "" : "_";
    for (int i = 2; g_hash_table_contains(hdl->names, name); i++)
        name = ccd_hdl_text(hdl, "%s%s%d", legal->str, joint, i);
    g_hash_table_insert(hdl->names, (gpointer)name, NULL);
    return name;
}

int ccd_hdl_bits(gint64 maximum)
{
    int bits = 1;

    while (maximum >> bits > 0)
        bits++;
    return bits;
}

const char *ccd_hdl_literal(CcdHdl *hdl, int width, gint64 value)
{
    if (width == 1)
        return value & 1 ? CCD_HDL_TRUE : CCD_HDL_FALSE;
    return ccd_hdl_text(hdl, "%s%d'd%" G_GINT64_FORMAT, value < 0 ? "-" : "", width, ABS(value));
}

const char *ccd_hdl_range(CcdHdl *hdl, int width)
{
    return width > 1 ? ccd_hdl_text(hdl, "[%d:0] ", width - 1) : "";
}

const char *ccd_hdl_resize(CcdHdl *hdl, const char *net, int from, int to, gboolean is_signed)
{
    if (to == from)
        return net;
    if (to < from) {
        ((Item *)g_hash_table_lookup(hdl->names, net))->is_cut_short = TRUE;
        return ccd_hdl_text(hdl, "%s[%d:0]", net, to - 1);
    }
    return is_signed ? ccd_hdl_text(hdl, "{{%d{%s[%d]}}, %s}", to - from, net, from - 1, net)
                     : ccd_hdl_text(hdl, "{%d'd0, %s}", to - from, net);
}

/* In brackets if one of `operators` stands outside all those that it has. */
static const char *enclose(CcdHdl *hdl, const char *text, const char *operators)
{
    int depth = 0;

    for (const char *at = text; *at != '\0'; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0 && strchr(operators, *at) != NULL)
            return ccd_hdl_text(hdl, "(%s)", text);
    }
    return text;
}

static const char *join(CcdHdl *hdl, const char *a, const char *b, gboolean is_and)
{
    const char *const neutral = is_and ? CCD_HDL_TRUE : CCD_HDL_FALSE;
    const char *const decisive = is_and ? CCD_HDL_FALSE : CCD_HDL_TRUE;
    const char *const other = is_and ? "|?" : "&?";

    if (g_str_equal(a, neutral) || g_str_equal(b, decisive) || g_str_equal(a, b))
        return b;
    if (g_str_equal(b, neutral) || g_str_equal(a, decisive))
        return a;
    return ccd_hdl_text(hdl, "%s %s %s", enclose(hdl, a, other), is_and ? "&&" : "||",
                        enclose(hdl, b, other));
}

const char *ccd_hdl_and(CcdHdl *hdl, const char *a, const char *b)
{
    return join(hdl, a, b, TRUE);
}

const char *ccd_hdl_or(CcdHdl *hdl, const char *a, const char *b)
{
    return join(hdl, a, b, FALSE);
}

const char *ccd_hdl_not(CcdHdl *hdl, const char *a)
{
    if (g_str_equal(a, CCD_HDL_TRUE) || g_str_equal(a, CCD_HDL_FALSE))
        return g_str_equal(a, CCD_HDL_TRUE) ? CCD_HDL_FALSE : CCD_HDL_TRUE;

    const char *const equals = strstr(a, " == ");
    if (equals != NULL && strpbrk(a, "&|?") == NULL)
        return ccd_hdl_text(hdl, "%.*s != %s", (int)(equals - a), a, equals + strlen(" == "));
    if (*a == '!' && strchr(a, ' ') == NULL)
        return a + 1;
    return ccd_hdl_text(hdl, "!%s", enclose(hdl, a, " !"));
}

/* An output is declared as a port, and gets its logic later. */
static Item *define(CcdHdl *hdl, const char *name, const char *kind, int width, const char *logic)
{
    Item *item = g_hash_table_lookup(hdl->names, name);

    if (item == NULL) {
        item = g_new0(Item, 1);
        item->name = name;
        item->declaration = ccd_hdl_text(hdl, "%s %s%s", kind, ccd_hdl_range(hdl, width), name);
        g_hash_table_insert(hdl->names, (gpointer)name, item);
        g_ptr_array_add(hdl->items, item);
    }
    item->part = hdl->part;
    item->logic = logic;
    return item;
}

void ccd_hdl_input(CcdHdl *hdl, const char *name, int width, const char *note)
{
    define(hdl, name, "input  wire", width, NULL)->is_port = TRUE;
    ccd_hdl_explain(hdl, name, note);
}

void ccd_hdl_output(CcdHdl *hdl, const char *name, const char *note)
{
    define(hdl, name, "output reg ", 1, NULL)->is_port = TRUE;
    ccd_hdl_explain(hdl, name, note);
}

void ccd_hdl_explain(CcdHdl *hdl, const char *name, const char *note)
{
    Item *const item = g_hash_table_lookup(hdl->names, name);

    if (item != NULL && item->note == NULL && note != NULL && *note != '\0')
        item->note = ccd_hdl_text(hdl, "%s", note);
}

const char *ccd_hdl_remember(CcdHdl *hdl, const char *key, const char *made)
{
    g_hash_table_insert(hdl->shared, (gpointer)key, (gpointer)made);
    return made;
}

const char *ccd_hdl_recall(const CcdHdl *hdl, const char *key)
{
    return g_hash_table_lookup(hdl->shared, key);
}

/* Gives the name that `key` has, or else a new one. */
static gboolean is_new(CcdHdl *hdl, const char *key, const char *wanted, const char **name)
{
    const char *const known = ccd_hdl_recall(hdl, key);

    *name = known != NULL ? known : ccd_hdl_remember(hdl, key, ccd_hdl_name(hdl, wanted));
    return known == NULL;
}

const char *ccd_hdl_constant(CcdHdl *hdl, const char *wanted, int width, gint64 value)
{
    const char *const upper = ccd_hdl_upper(hdl, wanted);
    const char *const literal = ccd_hdl_literal(hdl, width, value);
    const char *name;

    if (is_new(hdl, ccd_hdl_text(hdl, "%s = %s", upper, literal), upper, &name)) {
        Item *const item = define(hdl, name, "localparam", width, NULL);
        item->part = CCD_HDL_CONSTANTS;
        item->declaration = ccd_hdl_text(hdl, "%s = %s", item->declaration, literal);
    }
    return name;
}

/* The middle of the logic is cut first. */
static gboolean is_cut(const CcdHdl *hdl, CcdHdlDepth depth)
{
    static const gint64 steps_needed[] = {G_MAXINT64, 3, 2, 4};

    return hdl->steps >= steps_needed[depth];
}

void ccd_hdl_assign(CcdHdl *hdl, const char *name, int width, CcdHdlDepth depth, const char *value)
{
    /* A literal has no need to settle. */
    if (is_cut(hdl, depth) && (!g_ascii_isdigit(*value) || strchr(value, ' ') != NULL))
        ccd_hdl_register(hdl, name, width, NULL, NULL, value);
    else
        define(hdl, name, "wire", width, ccd_hdl_text(hdl, "assign %s = %s;", name, value));
}

const char *ccd_hdl_net(CcdHdl *hdl, const char *wanted, int width, CcdHdlDepth depth,
                        const char *value)
{
    const char *name;

    if (g_str_equal(value, CCD_HDL_TRUE) || g_str_equal(value, CCD_HDL_FALSE) ||
        g_hash_table_contains(hdl->names, value))
        return value;
    if (is_new(hdl, ccd_hdl_text(hdl, "%d %d %s", width, depth, value), ccd_hdl_lower(hdl, wanted),
               &name))
        ccd_hdl_assign(hdl, name, width, depth, value);
    return name;
}

void ccd_hdl_register(CcdHdl *hdl, const char *name, int width, const char *reset,
                      const char *enable, const char *next)
{
    const char *logic = ccd_hdl_text(hdl, "%s <=%s%s;", name, *next == '\n' ? "" : " ", next);

    if (enable != NULL && !g_str_equal(enable, CCD_HDL_TRUE))
        logic = ccd_hdl_text(hdl, "if (%s) %s", enable, logic);
    if (reset != NULL)
        logic = ccd_hdl_text(hdl, "if (rst) %s <= %s;\n" INDENT "else %s", name, reset, logic);

    const gboolean is_short = reset == NULL && strlen(INDENT ALWAYS " ") + strlen(logic) <= COLUMNS;
    ccd_hdl_block(hdl, name, width,
                  ccd_hdl_text(hdl, ALWAYS "%s%s", is_short ? " " : "\n" INDENT, logic));
}

void ccd_hdl_block(CcdHdl *hdl, const char *name, int width, const char *logic)
{
    define(hdl, name, "reg ", width, logic != NULL ? ccd_hdl_text(hdl, "%s", logic) : NULL);
}

/* Tools take a comment that starts with one of these as an order. */
static gboolean is_pragma(const char *word)
{
    static const char *const prefixes[] = {"verilator", "synopsys", "synthesis", "pragma",
                                           "cadence",   "ambit",    "altera",    "exemplar"};

    for (gsize i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if (g_ascii_strncasecmp(word, prefixes[i], strlen(prefixes[i])) == 0)
            return TRUE;
    }
    return FALSE;
}

/* On one line, and with no backslash to join the next one to it. */
static char *comment_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *const safe = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const gboolean shows = g_unichar_isgraph(character) && !g_unichar_isspace(character);
        g_string_append_unichar(safe, shows && character != '\\' ? character : ' ');
    }
    return g_strstrip(g_string_free(safe, FALSE));
}

static void append_paragraph(GString *out, const char *indent, const char *paragraph)
{
    g_autofree char *safe = comment_text(paragraph);
    g_auto(GStrv) words = g_strsplit(safe, " ", -1);
    const int margin = (int)strspn(paragraph, " ");
    glong column = PROSE_COLUMNS;

    if (*safe == '\0')
        g_string_append_printf(out, "%s//", indent);
    for (char **word = words; *word != NULL; word++) {
        const glong width = g_utf8_strlen(*word, -1) + 1;
        if (width == 1)
            continue;
        if (column + width > PROSE_COLUMNS) {
            g_string_append_printf(out, "%s%s//%*s%s", word != words ? "\n" : "", indent, margin,
                                   "", is_pragma(*word) ? " :" : "");
            column = (glong)strlen(indent) + margin + 2;
        }
        g_string_append_printf(out, " %s", *word);
        column += width;
    }
    g_string_append_c(out, '\n');
}

void ccd_hdl_append_comment(GString *out, const char *indent, const char *text)
{
    g_auto(GStrv) paragraphs = g_strsplit(text, "\n", -1);

    for (char **paragraph = paragraphs; *paragraph != NULL; paragraph++)
        append_paragraph(out, indent, *paragraph);
}

/* Adds to `pending` the items that `text` names, outside its comments. */
static void use_names(CcdHdl *hdl, const char *text, GPtrArray *pending)
{
    for (const char *at = text; at != NULL && *at != '\0';) {
        const gsize length = strspn(at, WORD_CHARACTERS);
        g_autofree char *word = g_strndup(at, length);
        Item *const item = g_hash_table_lookup(hdl->names, word);

        if (item != NULL && !item->is_used && (at == text || at[-1] != '\'')) {
            item->is_used = TRUE;
            g_ptr_array_add(pending, item);
        }
        at = g_str_has_prefix(at, "//") ? strchr(at, '\n') : at + MAX(length, 1);
    }
}

static void find_used(CcdHdl *hdl)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();

    for (guint i = 0; i < hdl->items->len; i++) {
        const Item *const item = hdl->items->pdata[i];
        if (item->is_port && g_str_has_prefix(item->declaration, "output"))
            use_names(hdl, item->name, pending);
    }
    for (guint i = 0; i < pending->len; i++)
        use_names(hdl, ((const Item *)pending->pdata[i])->logic, pending);
}

/* The space at which to break a line within `room`: the last of those in the fewest brackets,
 * before the loosest operator. NULL if there is none. */
static const char *find_break(const char *line, gsize room)
{
    static const char *const joints[] = {"; ", " : ", " ? ", " || ", " && ", " + ", ", "};
    const char *best = NULL;
    int best_cost = G_MAXINT;
    int depth = 0;

    for (const char *at = line; at < line + room; at++) {
        const gboolean ends_condition = g_str_has_prefix(at, ") ") && g_ascii_isalpha(at[2]);

        depth += (*at == '(') - (*at == ')');
        for (int i = 0; i < (int)G_N_ELEMENTS(joints) && at > line + MIN_BROKEN_COLUMNS; i++) {
            const int cost = depth * (int)G_N_ELEMENTS(joints) + i;
            if ((ends_condition || g_str_has_prefix(at, joints[i])) && cost <= best_cost) {
                best = at + (*at != ' ');
                best_cost = cost;
            }
        }
    }
    return best;
}

static void append_line(GString *out, const char *line)
{
    const gsize hanging = MIN(strspn(line, " ") + 2 * strlen(INDENT), COLUMNS / 2);

    for (gsize lead = strlen(INDENT);; lead = hanging) {
        const gsize room = COLUMNS - lead;
        const char *const cut = strnlen(line, room + 1) > room ? find_break(line, room) : NULL;

        g_string_append_printf(out, "%*s%.*s\n", (int)lead, "",
                               (int)(cut ? (gsize)(cut - line) : strlen(line)), line);
        if (cut == NULL)
            return;
        line = cut + 1;
    }
}

static void append_logic(GString *out, const char *logic)
{
    g_auto(GStrv) lines = g_strsplit(logic, "\n", -1);

    for (char **line = lines; *line != NULL; line++)
        append_line(out, *line);
}

static void append_declaration(GString *out, const Item *item, const char *end)
{
    g_autofree char *note = comment_text(item->note != NULL ? item->note : "");
    const gsize length =
        strlen(INDENT) + strlen(item->declaration) + strlen(note) + strlen(";  // ");
    const gboolean shows = *note != '\0' && (item->is_port || item->logic == NULL);
    const gboolean fits = length <= COLUMNS && !is_pragma(note);

    if (shows && !fits)
        append_paragraph(out, INDENT, note);
    g_string_append_printf(out, INDENT "%s%s%s%s\n", item->declaration, end,
                           shows && fits ? "  // " : "", shows && fits ? note : "");
}

static void append_ports(const CcdHdl *hdl, GString *out)
{
    const Item *waiting = NULL;

    for (guint i = 0; i < hdl->items->len; i++) {
        const Item *const item = hdl->items->pdata[i];
        if (item->is_port && waiting != NULL)
            append_declaration(out, waiting, ",");
        waiting = item->is_port ? item : waiting;
    }
    if (waiting != NULL)
        append_declaration(out, waiting, "");
}

static void append_part(const CcdHdl *hdl, CcdHdlPart part, gboolean is_logic, GString *out)
{
    static const char *const titles[] = {
        "Constants. Other numbers follow from them, so export again to change one.",
        "The pixel clock",
        "Settings",
        "Fields, lines and clocks",
        "Patterns",
        "Outputs"};
    gboolean has_title = FALSE;
    gboolean stood_apart = FALSE;

    for (guint i = 0; i < hdl->items->len; i++) {
        const Item *const item = hdl->items->pdata[i];
        if (!item->is_used || item->part != part || (is_logic ? !item->logic : item->is_port))
            continue;
        if (!has_title)
            g_string_append_printf(
                out, is_logic ? "\n" INDENT "// ---- %s ----\n" : "\n" INDENT "// %s\n",
                titles[part]);
        if (!is_logic) {
            append_declaration(out, item, ";");
        } else {
            const gboolean has_note = item->note != NULL && !item->is_port;
            const gboolean stands_apart = has_note || strchr(item->logic, '\n') != NULL;
            g_string_append(out, stands_apart || stood_apart || !has_title ? "\n" : "");
            if (has_note)
                append_paragraph(out, INDENT, item->note);
            append_logic(out, item->logic);
            stood_apart = stands_apart;
        }
        has_title = TRUE;
    }
}

static void append_unused(const CcdHdl *hdl, GString *out)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint i = 0; i < hdl->items->len; i++) {
        const Item *const item = hdl->items->pdata[i];
        if (item->is_used ? item->is_cut_short : item->is_port)
            g_string_append_printf(list, ", %s", item->name);
    }
    if (list->len == 0)
        return;
    g_string_append(out, "\n" INDENT "// Nothing needs these, or their top bits.\n");
    append_line(out, g_string_append(g_string_prepend(list, "wire unused = &{1'b0"), "};")->str);
}

void ccd_hdl_append_module(CcdHdl *hdl, const char *name, GString *out)
{
    find_used(hdl);
    g_string_append_printf(out, "module %s (\n", name);
    append_ports(hdl, out);
    g_string_append(out, ");\n");
    for (CcdHdlPart part = 0; part < CCD_HDL_PART_COUNT; part++)
        append_part(hdl, part, FALSE, out);
    for (CcdHdlPart part = 0; part < CCD_HDL_PART_COUNT; part++)
        append_part(hdl, part, TRUE, out);
    append_unused(hdl, out);
    g_string_append(out, "\nendmodule\n");
}
