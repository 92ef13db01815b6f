/* The inputs, the arithmetic on them, and the registers that hold its results through a field. */
#include "base/error.h"
#include "export/verilog/core/core.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *name;
    int width;
    CcdHdlDepth depth;
} Wire;

const CcdValue *ccd_core_constant(CcdCore *core, gint64 number)
{
    return ccd_value_constant(&core->values, number);
}

int ccd_core_width(const CcdValue *value)
{
    return ccd_hdl_bits(value->high);
}

static int signed_width(const CcdValue *value)
{
    return ccd_hdl_bits(MAX(value->high, -value->low - 1)) + (value->low < 0);
}

static void note_parameters(CcdCore *core, const CcdTerm *term)
{
    if (term == NULL)
        return;
    if (term->operation == CCD_OP_PARAMETER)
        core->design->uses_parameter[term->index] = TRUE;
    note_parameters(core, term->left);
    note_parameters(core, term->right);
}

const CcdValue *ccd_core_value(CcdCore *core, CcdNumber number)
{
    if (number.expression != NULL)
        note_parameters(core, number.expression->root);
    else if (number.parameter != CCD_NONE)
        core->design->uses_parameter[number.parameter] = TRUE;
    return ccd_value_of_number(&core->values, number);
}

CcdBound ccd_core_bound(CcdCore *core, CcdNumber number, const char *name)
{
    if (number.expression == NULL && number.parameter != CCD_NONE && number.offset == 0)
        name = core->device->parameters[number.parameter].name;
    return (CcdBound){ccd_core_value(core, number), name};
}

/* The term of a value that is nothing more; or else the value. */
static const CcdValue *bare(const CcdValue *value)
{
    return value->kind == CCD_VALUE_SUM && value->number == 1 && ccd_value_is(value->b, 0)
               ? value->a
               : value;
}

static const Wire *keep_wire(CcdCore *core, const CcdValue *value, Wire wire)
{
    g_hash_table_insert(core->wires, (gpointer)value, g_memdup2(&wire, sizeof wire));
    return g_hash_table_lookup(core->wires, value);
}

void ccd_core_add_inputs(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;

    ccd_hdl_enter(hdl, CCD_HDL_SETTINGS);
    for (CcdIndex i = 0; i < core->device->setting_count; i++) {
        const CcdSetting *const setting = &core->device->settings[i];
        const CcdValue *const value = ccd_value_setting(&core->values, i);
        const Wire wire = {ccd_hdl_name(hdl, ccd_hdl_text(hdl, "new_%s", setting->name)),
                           ccd_hdl_bits(setting->maximum), CCD_DEPTH_WIRE};

        ccd_hdl_register(hdl, wire.name, wire.width, NULL, "rst || tick", core->design->inputs[i]);
        ccd_hdl_remember(hdl, core->design->inputs[i], wire.name);
        if (value->kind != CCD_VALUE_CONSTANT)
            keep_wire(core, bare(value), wire);
    }
    ccd_hdl_assign(hdl, "take", 1, CCD_DEPTH_WIRE,
                   "tick && (field_ends || !running) && settings_fit");
    ccd_hdl_explain(hdl, "take", "The settings are taken all together, as a field begins.");
}

/* Only as many bits as the limit has need a carry chain. */
static const char *at_least(CcdHdl *hdl, const char *net, int width, gint64 limit)
{
    const int low = ccd_hdl_bits(limit);

    if (limit == 1 || low >= width)
        return ccd_hdl_text(hdl, "%s >= %s", net, ccd_hdl_literal(hdl, width, limit));
    return ccd_hdl_text(hdl, "|%s[%d:%d] || %s[%d:0] >= %s", net, width - 1, low, net, low - 1,
                        ccd_hdl_literal(hdl, low, limit));
}

const char *ccd_core_in_range(CcdCore *core, CcdIndex index)
{
    CcdHdl *const hdl = core->hdl;
    const CcdSetting *const setting = &core->device->settings[index];
    const char *const input = ccd_hdl_recall(hdl, core->design->inputs[index]);
    const int width = ccd_hdl_bits(setting->maximum);
    const char *fits = CCD_HDL_TRUE;

    if (setting->minimum > 0)
        fits = at_least(hdl, input, width, setting->minimum);
    if (ccd_hdl_bits((gint64)setting->maximum + 1) == width)
        fits = ccd_hdl_and(
            hdl, fits,
            ccd_hdl_text(hdl, "%s < %s", input, ccd_hdl_literal(hdl, width, setting->maximum + 1)));
    return ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_in_range", setting->name), 1, CCD_DEPTH_SECOND,
                       fits);
}

static const Wire *wire_of(CcdCore *core, const CcdValue *value, const char *name);

/* Raises `*depth` to that of the operand. */
static const char *operand(CcdCore *core, const CcdValue *value, int width, CcdHdlDepth *depth)
{
    if (value->kind == CCD_VALUE_CONSTANT)
        return ccd_hdl_literal(core->hdl, width, value->number % ((gint64)1 << MIN(width, 62)));

    const Wire *const wire = wire_of(core, value, NULL);
    *depth = MAX(*depth, wire->depth);
    return ccd_hdl_resize(core->hdl, wire->name, wire->width, width, value->low < 0);
}

static const char *sum_text(CcdCore *core, const CcdValue *sum, Wire *wire)
{
    g_autoptr(GString) added = g_string_new(NULL);
    g_autoptr(GString) taken = g_string_new(NULL);

    for (; sum != NULL && !ccd_value_is(sum, 0); sum = sum->b) {
        GString *const side = sum->number > 0 ? added : taken;
        const CcdValue *const factor = ccd_core_constant(core, ABS(sum->number));
        const gboolean has_term = sum->kind == CCD_VALUE_SUM;

        g_string_append(side, sum->number > 0 ? " + " : " - ");
        if (has_term)
            g_string_append(side, operand(core, sum->a, wire->width, &wire->depth));
        if (!has_term || factor->number != 1)
            g_string_append_printf(side, "%s%s", has_term ? " * " : "",
                                   operand(core, factor, wire->width, &wire->depth));
    }
    return ccd_hdl_text(core->hdl, "%s%s", added->len > 0 ? added->str + strlen(" + ") : "",
                        taken->str + (added->len == 0));
}

static const char *list_text(CcdCore *core, const CcdValue *list, Wire *wire)
{
    CcdHdl *const hdl = core->hdl;
    const CcdSetting *const setting = &core->device->settings[list->setting];
    const Wire *const input = wire_of(core, ccd_value_setting(&core->values, list->setting), NULL);
    gint32 value = setting->maximum;
    const char *text = ccd_hdl_literal(hdl, wire->width, list->list[value - setting->minimum]);

    while (value-- > setting->minimum)
        text = ccd_hdl_text(
            hdl, "%s == %s ? %s : %s", input->name, ccd_hdl_literal(hdl, input->width, value),
            ccd_hdl_literal(hdl, wire->width, list->list[value - setting->minimum]), text);
    return text;
}

static const char *term_text(CcdCore *core, const CcdValue *term, Wire *wire)
{
    static const char *const operators[] = {
        [CCD_VALUE_PRODUCT] = "*", [CCD_VALUE_QUOTIENT] = "/", [CCD_VALUE_REMAINDER] = "%",
        [CCD_VALUE_MIN] = "<",     [CCD_VALUE_MAX] = ">",      [CCD_VALUE_AT_MOST] = "<=",
        [CCD_VALUE_EQUAL] = "=="};
    CcdHdl *const hdl = core->hdl;
    const CcdValue both = {.low = MIN(term->a->low, term->b->low),
                           .high = MAX(term->a->high, term->b->high)};
    const int width = term->kind == CCD_VALUE_PRODUCT ? wire->width : signed_width(&both);
    const char *const a = operand(core, term->a, width, &wire->depth);
    const char *const b = operand(core, term->b, width, &wire->depth);
    const char *const text =
        both.low < 0 && term->kind != CCD_VALUE_PRODUCT
            ? ccd_hdl_text(hdl, "$signed(%s) %s $signed(%s)", a, operators[term->kind], b)
            : ccd_hdl_text(hdl, "%s %s %s", a, operators[term->kind], b);

    if (term->kind == CCD_VALUE_AT_MOST && term->a->kind == CCD_VALUE_CONSTANT && both.low >= 0 &&
        strpbrk(b, "{[") == NULL)
        return at_least(hdl, b, width, term->a->number);
    if (term->kind == CCD_VALUE_AT_MOST || term->kind == CCD_VALUE_EQUAL)
        return text;
    wire->width = width;
    if (term->kind != CCD_VALUE_MIN && term->kind != CCD_VALUE_MAX)
        return text;
    if (width == 1)
        return (term->kind == CCD_VALUE_MIN ? ccd_hdl_and : ccd_hdl_or)(hdl, a, b);
    return ccd_hdl_text(hdl, "%s ? %s : %s", text, a, b);
}

static const Wire *wire_of(CcdCore *core, const CcdValue *value, const char *name)
{
    static const char *const kinds[] = {"",        "sum",      "",          "listed",
                                        "product", "quotient", "remainder", "least",
                                        "most",    "at_most",  "equal"};
    const CcdValue *const term = bare(value);

    if (g_hash_table_contains(core->wires, term))
        return g_hash_table_lookup(core->wires, term);
    if (MAX(term->high, -term->low) >= CCD_VALUE_LIMIT && core->values.error == NULL)
        g_set_error(&core->values.error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("the table’s arithmetic would need more than 61 bits; give its settings "
                      "narrower ranges"));

    Wire wire = {NULL, signed_width(term), CCD_DEPTH_WIRE};
    const char *const text = term->kind == CCD_VALUE_SUM    ? sum_text(core, term, &wire)
                             : term->kind == CCD_VALUE_LIST ? list_text(core, term, &wire)
                                                            : term_text(core, term, &wire);
    const gboolean is_slow = term->kind >= CCD_VALUE_LIST && term->kind <= CCD_VALUE_REMAINDER;
    const gboolean is_cut =
        (is_slow || term->kind == CCD_VALUE_AT_MOST) && wire.depth < CCD_DEPTH_SECOND;
    const CcdHdlPart part = ccd_hdl_enter(core->hdl, CCD_HDL_SETTINGS);

    if (is_cut)
        wire.depth++;
    wire.name = ccd_hdl_name(core->hdl, ccd_hdl_lower(core->hdl, name ? name : kinds[term->kind]));
    ccd_hdl_assign(core->hdl, wire.name, wire.width, is_cut ? wire.depth : CCD_DEPTH_WIRE, text);
    ccd_hdl_enter(core->hdl, part);
    return keep_wire(core, term, wire);
}

const char *ccd_core_asked(CcdCore *core, const CcdValue *truth, const char *name, const char *note)
{
    if (truth->kind == CCD_VALUE_CONSTANT)
        return truth->number != 0 ? CCD_HDL_TRUE : CCD_HDL_FALSE;

    const Wire *const wire = wire_of(core, truth, name);
    const char *const text = ccd_hdl_resize(core->hdl, wire->name, wire->width, 1, FALSE);
    ccd_hdl_explain(core->hdl, wire->name, note);
    return text;
}

/* Settings that fit leave no value negative, so the register needs no sign. */
static const char *hold(CcdCore *core, CcdBound bound, const char *enable)
{
    CcdHdl *const hdl = core->hdl;
    const CcdValue *const term = bare(bound.value);
    const gboolean is_setting = term->kind == CCD_VALUE_SETTING;
    const char *const key = ccd_hdl_text(hdl, "%s %u", enable, term->id);
    const int width = ccd_core_width(term);

    if (ccd_hdl_recall(hdl, key) != NULL)
        return ccd_hdl_recall(hdl, key);

    const CcdHdlPart part = ccd_hdl_enter(hdl, CCD_HDL_SETTINGS);
    const Wire *const wire = wire_of(core, term, ccd_hdl_text(hdl, "new_%s", bound.name));
    const char *const name = ccd_hdl_name(
        hdl, is_setting ? ccd_hdl_text(hdl, "now_%s", core->device->settings[term->setting].name)
                        : ccd_hdl_lower(hdl, bound.name));
    const gint64 first = ccd_value_at(term, core->values.state->values);

    ccd_hdl_register(hdl, name, width, ccd_hdl_literal(hdl, width, MAX(first, 0)), enable,
                     ccd_hdl_resize(hdl, wire->name, wire->width, width, FALSE));
    ccd_hdl_enter(hdl, part);
    return ccd_hdl_remember(hdl, key, name);
}

static const char *name_constant(CcdCore *core, CcdBound bound, int width)
{
    const char *const name = ccd_hdl_constant(core->hdl, bound.name, width, bound.value->number);
    const CcdIndex parameter = ccd_device_find(core->device, CCD_LIST_PARAMETERS, bound.name, NULL);

    if (parameter != CCD_NONE)
        ccd_hdl_explain(
            core->hdl, name,
            ccd_basis_name(ccd_parameters_basis(core->values.state->parameters, parameter)));
    return name;
}

const char *ccd_core_held(CcdCore *core, CcdBound bound, int width)
{
    if (bound.value->kind == CCD_VALUE_CONSTANT)
        return bound.value->number <= 0 ? ccd_hdl_literal(core->hdl, width, 0)
                                        : name_constant(core, bound, width);
    return ccd_hdl_resize(core->hdl, hold(core, bound, "take"), ccd_core_width(bound.value), width,
                          FALSE);
}

const char *ccd_core_at_once(CcdCore *core, CcdIndex pin)
{
    return hold(core, (CcdBound){ccd_value_setting(&core->values, pin), ""}, "tick");
}

static const char *setting_is(CcdCore *core, CcdIndex index, gint32 value, gboolean in_force)
{
    CcdHdl *const hdl = core->hdl;
    const CcdSetting *const setting = &core->device->settings[index];
    const CcdBound bound = {ccd_value_setting(&core->values, index), ""};
    const int width = ccd_core_width(bound.value);

    if (bound.value->kind == CCD_VALUE_CONSTANT)
        return ccd_hdl_literal(hdl, 1, bound.value->number == value);

    const char *const name = !in_force                    ? wire_of(core, bound.value, NULL)->name
                             : setting->latch == CCD_NONE ? ccd_core_at_once(core, index)
                                                          : ccd_core_held(core, bound, width);
    if (setting->choice_count == 0)
        return ccd_hdl_text(hdl, "%s == %s", name, ccd_hdl_literal(hdl, width, value));
    return ccd_hdl_text(
        hdl, "%s == %s", name,
        ccd_hdl_constant(hdl,
                         ccd_hdl_text(hdl, "%s_%s", setting->name,
                                      setting->choices[value - setting->minimum].name),
                         width, value));
}

const char *ccd_core_condition(CcdCore *core, const CcdTableCondition *when, gboolean in_force)
{
    const char *holds = CCD_HDL_TRUE;

    for (CcdIndex i = 0; i < when->count; i++)
        holds = ccd_hdl_and(core->hdl, holds,
                            setting_is(core, when->settings[i], when->values[i], in_force));
    return holds;
}
