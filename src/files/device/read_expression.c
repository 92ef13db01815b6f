/* The numbers of a device file: plain, a parameter with an offset, or an expression. */
#include "base/quantity.h"
#include "device/expression.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Named values may use each other, so a short file could otherwise stand for an endless sum. */
#define MAX_TERMS 1000
#define MAX_NESTING 64
#define MAX_NANOSECONDS 1e12
#define NAME_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_."

typedef struct Parser Parser;

struct Parser {
    CcdDeviceReader *reader;
    CcdJson json;
    const char *at;
    int nesting;
    const Parser *user; /* What uses the named value that this one reads; or NULL */
};

static const CcdTerm *read_sum(Parser *parser);

static const CcdTerm *refuse(const Parser *parser, const char *expected)
{
    g_autofree char *rest = ccd_text_excerpt(parser->at);

    ccd_json_fail(parser->json, parser->reader->error, CCD_ERROR_SYNTAX,
                  *rest == '\0' ? _("expected %s at the end%s") : _("expected %s at “%s”"),
                  expected, rest);
    return NULL;
}

static const CcdTerm *refuse_size(const Parser *parser)
{
    ccd_json_fail(parser->json, parser->reader->error, CCD_ERROR_LIMIT,
                  _("with its named values, an expression can have %d terms, nested %d deep"),
                  MAX_TERMS, MAX_NESTING);
    return NULL;
}

static const CcdTerm *keep(const Parser *parser, CcdTerm term)
{
    term.size = 1;
    for (int side = 0; side < 2; side++) {
        const CcdTerm *const operand = side == 0 ? term.left : term.right;
        term.size += operand != NULL ? operand->size : 0;
        term.uses_settings |= operand != NULL && operand->uses_settings;
    }
    if (term.size > MAX_TERMS)
        return refuse_size(parser);

    CcdTerm *const kept = ccd_device_allocate(parser->reader->device, 1, sizeof *kept);
    *kept = term;
    return kept;
}

/* NULL if either operand is. */
static const CcdTerm *combine(const Parser *parser, CcdOperation operation, const CcdTerm *left,
                              const CcdTerm *right)
{
    if (left == NULL || right == NULL)
        return NULL;
    return keep(parser, (CcdTerm){.operation = operation, .left = left, .right = right});
}

static void skip_spaces(Parser *parser)
{
    while (g_unichar_isspace(g_utf8_get_char(parser->at)))
        parser->at = g_utf8_next_char(parser->at);
}

/* Moves past the first of the spellings that comes next. */
static gboolean take(Parser *parser, const char *const *spellings)
{
    skip_spaces(parser);
    for (; *spellings != NULL; spellings++) {
        if (g_str_has_prefix(parser->at, *spellings)) {
            parser->at += strlen(*spellings);
            return TRUE;
        }
    }
    return FALSE;
}

static const CcdTerm *finish(Parser *parser, const CcdTerm *term)
{
    skip_spaces(parser);
    return term == NULL || *parser->at == '\0' ? term : refuse(parser, "+, -, * or /");
}

static const CcdTerm *close_bracket(Parser *parser, const CcdTerm *term)
{
    return term == NULL || take(parser, CCD_KEYS(")")) ? term : refuse(parser, "“)”");
}

static const CcdTerm *read_call(Parser *parser, const char *name)
{
    static const char *const names[] = {"round", "floor", "ceil", "mod", "min", "max", NULL};
    static const CcdOperation operations[] = {CCD_OP_ROUND, CCD_OP_FLOOR, CCD_OP_CEIL,
                                              CCD_OP_MOD,   CCD_OP_MIN,   CCD_OP_MAX};
    const int i = ccd_name_find(names, name);

    if (i < 0) {
        ccd_error_unknown_name(parser->reader->error, name, names,
                               _("there is no function “%.64s”"), name);
        ccd_json_locate_error(parser->json, parser->reader->error);
        return NULL;
    }

    const CcdTerm *term = read_sum(parser);
    if (term != NULL && operations[i] <= CCD_OP_CEIL)
        return close_bracket(parser,
                             keep(parser, (CcdTerm){.operation = operations[i], .left = term}));
    if (term != NULL && !take(parser, CCD_KEYS(",")))
        return refuse(parser, "“,”");
    while (term != NULL) {
        term = combine(parser, operations[i], term, read_sum(parser));
        if (operations[i] == CCD_OP_MOD || !take(parser, CCD_KEYS(",")))
            break;
    }
    return close_bracket(parser, term);
}

static const CcdTerm *read_setting(const Parser *parser, CcdIndex index)
{
    const CcdSetting *const setting = &parser->reader->device->settings[index];
    const CcdTerm *const count =
        keep(parser, (CcdTerm){.operation = CCD_OP_SETTING, .index = index, .uses_settings = TRUE});

    if (setting->latch == CCD_NONE) {
        ccd_read_refuse(parser->reader, parser->json, NULL,
                        _("%s may change within a field, so it needs a “latch” to be used here"),
                        setting->name);
        return NULL;
    }
    if (setting->unit != CCD_SETTING_TIME)
        return count;

    const double step_s = (double)setting->step.numerator / (double)setting->step.denominator;
    return combine(parser, CCD_OP_MULTIPLY, count,
                   keep(parser, (CcdTerm){.operation = CCD_OP_SECONDS, .value = step_s}));
}

static const CcdTerm *read_named_value(const Parser *parser, CcdJson json)
{
    Parser inner = {parser->reader, json, ccd_json_text(json), parser->nesting, parser};
    g_autoptr(GString) cycle = g_string_new(ccd_json_key(json));

    for (const Parser *user = parser; user != NULL; user = user->user) {
        g_string_prepend(g_string_prepend(cycle, " → "),
                         ccd_json_key(user->json) != NULL ? ccd_json_key(user->json) : "");
        if (user->json.node == json.node) {
            ccd_read_refuse(parser->reader, json, NULL,
                            _("this value is worked out from itself: %s"), cycle->str);
            return NULL;
        }
    }
    if (inner.at == NULL) {
        ccd_json_expect(json, CCD_JSON_STRING, parser->reader->error);
        return NULL;
    }
    return finish(&inner, read_sum(&inner));
}

/* "52", "2.5e3", "5 us". */
static const CcdTerm *read_literal(Parser *parser)
{
    const char *const start = parser->at;
    char *end = NULL;
    CcdTerm term = {.operation = CCD_OP_CONSTANT, .value = g_ascii_strtod(start, &end)};

    if (end == start || !isfinite(term.value))
        return refuse(parser, _("a number, a name or “(”"));
    parser->at = end;
    skip_spaces(parser);
    if (!g_unichar_isalpha(g_utf8_get_char(parser->at)))
        return keep(parser, term);
    while (g_unichar_isalpha(g_utf8_get_char(parser->at)))
        parser->at = g_utf8_next_char(parser->at);

    g_autofree char *text = g_strndup(start, (gsize)(parser->at - start));
    CcdSeconds seconds;
    if (!ccd_seconds_parse(text, &seconds, parser->reader->error)) {
        ccd_json_locate_error(parser->json, parser->reader->error);
        return NULL;
    }
    term.operation = CCD_OP_SECONDS;
    term.value = (double)seconds.numerator / (double)seconds.denominator;
    return keep(parser, term);
}

static const CcdTerm *refuse_name(const Parser *parser, const char *name)
{
    const CcdDevice *const device = parser->reader->device;
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (CcdIndex i = 0; i < device->parameter_count; i++)
        g_ptr_array_add(names, (gpointer)device->parameters[i].name);
    for (CcdIndex i = 0; i < device->setting_count; i++)
        g_ptr_array_add(names, (gpointer)device->settings[i].name);
    CCD_JSON_FOR_EACH(value, ccd_json_member(parser->reader->root, "values"))
    {
        g_ptr_array_add(names, (gpointer)ccd_json_key(value));
    }
    ccd_error_unknown_name(parser->reader->error, name, (const char *const *)names->pdata,
                           _("the %s has no parameter, setting or value “%.64s”"), device->name,
                           name);
    ccd_json_locate_error(parser->json, parser->reader->error);
    return NULL;
}

/* A name may start with a digit, so what the file has named is never taken for a number. */
static const CcdTerm *read_word(Parser *parser)
{
    const CcdDevice *const device = parser->reader->device;
    g_autofree char *name = g_strndup(parser->at, strspn(parser->at, NAME_CHARACTERS));
    const CcdIndex parameter = ccd_device_find(device, CCD_LIST_PARAMETERS, name, NULL);
    const CcdIndex setting = ccd_device_find(device, CCD_LIST_SETTINGS, name, NULL);
    const CcdJson value = ccd_json_member(ccd_json_member(parser->reader->root, "values"), name);
    const gboolean is_setting = setting != CCD_NONE && setting < device->setting_count;

    if (!g_ascii_isalpha(*name) && parameter == CCD_NONE && !is_setting && !ccd_json_exists(value))
        return read_literal(parser);
    parser->at += strlen(name);
    if (take(parser, CCD_KEYS("(")))
        return read_call(parser, name);
    if (parameter != CCD_NONE)
        return keep(parser, (CcdTerm){.operation = CCD_OP_PARAMETER, .index = parameter});
    if (is_setting)
        return read_setting(parser, setting);
    return ccd_json_exists(value) ? read_named_value(parser, value) : refuse_name(parser, name);
}

static const CcdTerm *read_factor(Parser *parser)
{
    static const CcdTerm zero = {.operation = CCD_OP_CONSTANT, .size = 1};
    const CcdTerm *term = NULL;

    if (++parser->nesting > MAX_NESTING)
        return refuse_size(parser);
    if (take(parser, CCD_KEYS("-", "−")))
        term = combine(parser, CCD_OP_SUBTRACT, &zero, read_factor(parser));
    else if (take(parser, CCD_KEYS("(")))
        term = close_bracket(parser, read_sum(parser));
    else
        term = read_word(parser);
    parser->nesting--;
    return term;
}

static const CcdTerm *read_product(Parser *parser)
{
    const CcdTerm *term = read_factor(parser);

    while (term != NULL) {
        const gboolean divides = take(parser, CCD_KEYS("/", "÷"));
        if (!divides && !take(parser, CCD_KEYS("*", "×")))
            break;
        term =
            combine(parser, divides ? CCD_OP_DIVIDE : CCD_OP_MULTIPLY, term, read_factor(parser));
    }
    return term;
}

static const CcdTerm *read_sum(Parser *parser)
{
    const CcdTerm *term = read_product(parser);

    while (term != NULL) {
        const gboolean adds = take(parser, CCD_KEYS("+"));
        if (!adds && !take(parser, CCD_KEYS("-", "−")))
            break;
        term = combine(parser, adds ? CCD_OP_ADD : CCD_OP_SUBTRACT, term, read_product(parser));
    }
    return term;
}

static const CcdTerm *read_comparison(Parser *parser)
{
    static const struct {
        const char *spellings[3];
        CcdOperation operation;
        gboolean swapped;
    } signs[] = {
        {{"<=", "≤"}, CCD_OP_AT_MOST, FALSE},
        {{">=", "≥"}, CCD_OP_AT_MOST, TRUE},
        {{"<"}, CCD_OP_LESS, FALSE},
        {{">"}, CCD_OP_LESS, TRUE},
        {{"!=", "≠"}, CCD_OP_DIFFERENT, FALSE},
        {{"==", "="}, CCD_OP_EQUAL, FALSE},
    };
    const CcdTerm *const first = read_sum(parser);

    for (gsize i = 0; first != NULL && i < G_N_ELEMENTS(signs); i++) {
        if (take(parser, signs[i].spellings)) {
            const CcdTerm *const second = read_sum(parser);
            return combine(parser, signs[i].operation, signs[i].swapped ? second : first,
                           signs[i].swapped ? first : second);
        }
    }
    return first != NULL ? refuse(parser, "<, <=, ==, !=, >= or >") : NULL;
}

/* A parameter, or one plus or minus a constant, needs no expression: its edge can be dragged. */
static gboolean simplify(const CcdTerm *term, CcdNumber *number)
{
    const gboolean has_offset =
        (term->operation == CCD_OP_ADD || term->operation == CCD_OP_SUBTRACT) &&
        term->right->operation == CCD_OP_CONSTANT;
    const CcdTerm *const first = has_offset ? term->left : term;

    if (first->operation != CCD_OP_PARAMETER)
        return FALSE;
    number->parameter = first->index;
    if (has_offset)
        number->offset = term->operation == CCD_OP_ADD ? term->right->value : -term->right->value;
    return TRUE;
}

static void check_plain(CcdDeviceReader *reader, CcdJson json, CcdNumber number, double limit,
                        gboolean whole)
{
    const CcdParameter none = {.step = 1};
    const CcdParameter *const parameter =
        number.parameter != CCD_NONE ? &reader->device->parameters[number.parameter] : &none;

    if (MAX(fabs(number.offset), MAX(fabs(parameter->minimum), fabs(parameter->maximum))) > limit)
        ccd_read_fail(reader, json, CCD_ERROR_LIMIT,
                      _("a number here, and a parameter’s range, must stay within ±%.0f"), limit);
    if (whole &&
        (number.offset != floor(number.offset) || parameter->step != floor(parameter->step)))
        ccd_read_refuse(reader, json, NULL,
                        _("expected a whole number, or a parameter that takes whole steps"));
}

CcdNumber ccd_read_number(CcdDeviceReader *reader, CcdJson json, const char *key, CcdNumberUse use)
{
    static const double limits[] = {[CCD_NUMBER_REAL] = CCD_MAX_DEVICE_NUMBER,
                                    [CCD_NUMBER_WHOLE] = CCD_MAX_DEVICE_NUMBER,
                                    [CCD_NUMBER_NANOSECONDS] = MAX_NANOSECONDS,
                                    [CCD_NUMBER_COUNT] = CCD_MAX_COUNT / 2,
                                    [CCD_NUMBER_CONDITION] = 1};
    const CcdJson value = key != NULL ? ccd_json_member(json, key) : json;
    Parser parser = {.reader = reader, .json = value};
    const CcdTerm *root = NULL;
    CcdNumber number = CCD_NUMBER(0);

    if (ccd_json_type(value) != CCD_JSON_STRING && use != CCD_NUMBER_CONDITION)
        number.offset = ccd_read_plain(reader, json, key);
    else if (ccd_read_ok(reader) && ccd_json_get_string(value, &parser.at, reader->error))
        root = finish(&parser,
                      use == CCD_NUMBER_CONDITION ? read_comparison(&parser) : read_sum(&parser));
    if (root == NULL || simplify(root, &number)) {
        check_plain(reader, value, number, limits[use],
                    use == CCD_NUMBER_WHOLE || use == CCD_NUMBER_COUNT);
        return number;
    }
    if (root->uses_settings && use < CCD_NUMBER_COUNT)
        ccd_read_refuse(reader, json, key,
                        _("this number cannot follow a setting; only those of patterns and of "
                          "the table can"));

    CcdDevice *const device = reader->device;
    CcdExpression *const expression = ccd_device_allocate(device, 1, sizeof *expression);
    g_autofree char *text = ccd_text_excerpt(ccd_json_text(value));
    *expression = (CcdExpression){root, ccd_device_keep_text(device, text), limits[use],
                                  use == CCD_NUMBER_NANOSECONDS, NULL};
    number.expression = expression;
    g_hash_table_insert(reader->places, expression, g_memdup2(&value, sizeof value));
    if (root->uses_settings) {
        device->has_computed_timing |= use == CCD_NUMBER_COUNT;
    } else {
        expression->next = device->expressions;
        device->expressions = expression;
    }
    return number;
}

CcdNumber ccd_read_count(CcdDeviceReader *reader, CcdJson json, const char *key, gint32 fallback)
{
    return fallback != CCD_REQUIRED && !ccd_json_has(json, key)
               ? CCD_NUMBER(fallback)
               : ccd_read_number(reader, json, key, CCD_NUMBER_COUNT);
}

static gboolean is_constant(const CcdTerm *term)
{
    return term == NULL || term->operation == CCD_OP_CONSTANT ||
           (term->left != NULL && is_constant(term->left) && is_constant(term->right));
}

double ccd_read_constant(CcdDeviceReader *reader, CcdJson json)
{
    Parser parser = {.reader = reader, .json = json, .at = ccd_json_text(json)};
    const CcdTerm *const root = ccd_read_ok(reader) ? finish(&parser, read_sum(&parser)) : NULL;
    const double value = root != NULL && is_constant(root) ? ccd_term_value(root, NULL, NULL) : NAN;

    if (!isnan(value))
        return value;
    ccd_read_refuse(reader, json, NULL,
                    _("this number is fixed, so it must be worked out from numbers alone, "
                      "with no division by zero"));
    return 0;
}

void ccd_read_values(CcdDeviceReader *reader)
{
    const CcdJson values = ccd_read_optional(reader, reader->root, "values", CCD_JSON_OBJECT);
    const Parser parser = {.reader = reader, .json = values};

    CCD_JSON_FOR_EACH(value, values)
    {
        const char *const name = ccd_json_key(value);
        if (!g_ascii_isalpha(*name) || name[strspn(name, NAME_CHARACTERS)] != '\0' ||
            ccd_device_find(reader->device, CCD_LIST_PARAMETERS, name, NULL) != CCD_NONE ||
            ccd_device_find(reader->device, CCD_LIST_SETTINGS, name, NULL) != CCD_NONE)
            ccd_read_refuse(reader, value, NULL,
                            _("a value’s name starts with a letter, has no “-”, and is not "
                              "that of a parameter or setting"));
        if (ccd_read_ok(reader) && read_named_value(&parser, value) == NULL)
            ccd_read_recover(reader);
    }
}
