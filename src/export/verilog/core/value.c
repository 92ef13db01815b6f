#include "export/verilog/core/value.h"

CcdValues ccd_values_start(const CcdState *state)
{
    CcdValues values = {state, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free), NULL,
                        NULL};

    values.defined = ccd_value_constant(&values, 1);
    return values;
}

void ccd_values_clear(CcdValues *values)
{
    g_hash_table_unref(values->known);
    g_clear_error(&values->error);
}

static gint64 limit(CcdWide number)
{
    return (gint64)CLAMP(number, -CCD_VALUE_LIMIT, CCD_VALUE_LIMIT);
}

static CcdIndex settings_of(const CcdValue *a, const CcdValue *b)
{
    if (a->setting == CCD_NONE || b->setting == CCD_NONE)
        return (a->setting == CCD_NONE ? b : a)->setting;
    return (CcdIndex)(a->setting == b->setting ? a->setting : CCD_MANY_SETTINGS);
}

static const CcdValue *intern(CcdValues *values, CcdValue value)
{
    g_autoptr(GString) key = g_string_new(NULL);

    g_string_printf(key, "%d %u %u %d %" G_GINT64_FORMAT, value.kind, value.a ? value.a->id : 0,
                    value.b ? value.b->id : 0, value.setting, value.number);
    for (gsize i = 0; i < CCD_MAX_LISTED_VALUES && value.kind == CCD_VALUE_LIST; i++)
        g_string_append_printf(key, " %" G_GINT64_FORMAT, value.list[i]);
    if (!g_hash_table_contains(values->known, key->str)) {
        value.id = g_hash_table_size(values->known) + 1;
        g_hash_table_insert(values->known, g_strdup(key->str), g_memdup2(&value, sizeof value));
    }
    return g_hash_table_lookup(values->known, key->str);
}

const CcdValue *ccd_value_constant(CcdValues *values, gint64 number)
{
    return intern(values,
                  (CcdValue){.number = number, .low = number, .high = number, .setting = CCD_NONE});
}

static const CcdValue *prepend(CcdValues *values, gint64 factor, const CcdValue *term,
                               const CcdValue *rest)
{
    const CcdWide ends[] = {(CcdWide)factor * term->low, (CcdWide)factor * term->high};

    if (factor == 0)
        return rest;
    return intern(values, (CcdValue){.kind = CCD_VALUE_SUM,
                                     .a = term,
                                     .b = rest,
                                     .number = factor,
                                     .low = limit(MIN(ends[0], ends[1]) + rest->low),
                                     .high = limit(MAX(ends[0], ends[1]) + rest->high),
                                     .setting = settings_of(term, rest)});
}

static const CcdValue *of_term(CcdValues *values, CcdValue term)
{
    if (term.low == term.high && ABS(term.low) < CCD_VALUE_LIMIT)
        return ccd_value_constant(values, term.low);
    return prepend(values, 1, intern(values, term), ccd_value_constant(values, 0));
}

const CcdValue *ccd_value_setting(CcdValues *values, CcdIndex setting)
{
    const CcdSetting *const facts = &values->state->device->settings[setting];

    return of_term(values, (CcdValue){.kind = CCD_VALUE_SETTING,
                                      .low = facts->minimum,
                                      .high = facts->maximum,
                                      .setting = setting});
}

/* The terms of a sum are in falling order of their IDs, and its constant comes last. */
const CcdValue *ccd_value_add(CcdValues *values, const CcdValue *a, gint64 factor,
                              const CcdValue *b)
{
    const guint first_a = a->kind == CCD_VALUE_SUM ? a->a->id : 0;
    const guint first_b = b->kind == CCD_VALUE_SUM ? b->a->id : 0;
    const gboolean from_a = first_a >= first_b;
    const gboolean from_b = first_b >= first_a;
    const gint64 number =
        limit((from_a ? a->number : 0) + (from_b ? (CcdWide)factor * b->number : 0));

    if (first_a == 0 && first_b == 0)
        return ccd_value_constant(values, number);
    return prepend(values, number, from_a ? a->a : b->a,
                   ccd_value_add(values, from_a ? a->b : a, factor, from_b ? b->b : b));
}

const CcdValue *ccd_value_plus(CcdValues *values, const CcdValue *a, gint64 number)
{
    return ccd_value_add(values, a, number, ccd_value_constant(values, 1));
}

void ccd_value_split(CcdValues *values, const CcdValue *value, const CcdValue **added,
                     const CcdValue **taken)
{
    if (value->kind == CCD_VALUE_CONSTANT) {
        *added = ccd_value_constant(values, MAX(value->number, 0));
        *taken = ccd_value_constant(values, MAX(-value->number, 0));
        return;
    }
    ccd_value_split(values, value->b, added, taken);

    const CcdValue **const side = value->number > 0 ? added : taken;
    *side = prepend(values, ABS(value->number), value->a, *side);
}

static gint64 operate(CcdValueKind kind, gint64 a, gint64 b)
{
    switch (kind) {
    case CCD_VALUE_PRODUCT:
        return limit((CcdWide)a * b);
    case CCD_VALUE_QUOTIENT:
        return ccd_floor_divide(a, MAX(b, 1));
    case CCD_VALUE_REMAINDER:
        return a - b * ccd_floor_divide(a, MAX(b, 1));
    case CCD_VALUE_MIN:
        return MIN(a, b);
    case CCD_VALUE_MAX:
        return MAX(a, b);
    case CCD_VALUE_AT_MOST:
        return a <= b;
    default:
        return a == b;
    }
}

/* `known` keeps what terms have come to, since one may be reached in very many ways. */
static gint64 evaluate(const CcdValue *value, const gint32 *settings, GHashTable *known)
{
    if (value->kind == CCD_VALUE_CONSTANT)
        return value->number;
    if (value->kind == CCD_VALUE_SETTING)
        return settings[value->setting];
    if (value->kind == CCD_VALUE_LIST)
        return value->list[settings[value->setting] - value->number];
    if (!g_hash_table_contains(known, value)) {
        const gint64 a = evaluate(value->a, settings, known);
        const gint64 b = evaluate(value->b, settings, known);
        const gint64 result = value->kind == CCD_VALUE_SUM ? limit((CcdWide)value->number * a + b)
                                                           : operate(value->kind, a, b);
        g_hash_table_insert(known, (gpointer)value, g_memdup2(&result, sizeof result));
    }
    return *(const gint64 *)g_hash_table_lookup(known, value);
}

gint64 ccd_value_at(const CcdValue *value, const gint32 *settings)
{
    g_autoptr(GHashTable) known = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    return evaluate(value, settings, known);
}

const CcdValue *ccd_value_list(CcdValues *values, CcdIndex setting, const gint64 *list)
{
    const CcdSetting *const facts = &values->state->device->settings[setting];
    CcdValue term = {.kind = CCD_VALUE_LIST,
                     .number = facts->minimum,
                     .low = list[0],
                     .high = list[0],
                     .setting = setting};

    for (gint32 i = 0; i <= facts->maximum - facts->minimum; i++) {
        term.list[i] = list[i];
        term.low = MIN(term.low, list[i]);
        term.high = MAX(term.high, list[i]);
    }
    return of_term(values, term);
}

/* NULL unless the operands follow one setting, and that has few values. */
static const CcdValue *list_term(CcdValues *values, const CcdValue *term)
{
    const CcdDevice *const device = values->state->device;
    const CcdSetting *const facts = term->setting >= 0 ? &device->settings[term->setting] : NULL;

    if (facts == NULL || facts->maximum - facts->minimum >= CCD_MAX_LISTED_VALUES)
        return NULL;

    g_autofree gint32 *settings = g_malloc0(ccd_device_values_size(device));
    gint64 list[CCD_MAX_LISTED_VALUES] = {0};
    for (gint32 i = 0; i <= facts->maximum - facts->minimum; i++) {
        settings[term->setting] = facts->minimum + i;
        list[i] = ccd_value_at(term, settings);
    }
    return ccd_value_list(values, term->setting, list);
}

/* Each of these operations is at its least and its most where its operands are. */
static const CcdValue *monotonic(CcdValues *values, CcdValue term)
{
    const gint64 corners[] = {operate(term.kind, term.a->low, term.b->low),
                              operate(term.kind, term.a->low, term.b->high),
                              operate(term.kind, term.a->high, term.b->low),
                              operate(term.kind, term.a->high, term.b->high)};

    term.low = MIN(MIN(corners[0], corners[1]), MIN(corners[2], corners[3]));
    term.high = MAX(MAX(corners[0], corners[1]), MAX(corners[2], corners[3]));
    return of_term(values, term);
}

static const CcdValue *divide(CcdValues *values, CcdValue term)
{
    const gboolean is_quotient = term.kind == CCD_VALUE_QUOTIENT;
    const gint64 shift = MAX(-ccd_floor_divide(term.a->low, term.b->low), 0);

    if (ccd_value_is(term.b, 1))
        return is_quotient ? term.a : ccd_value_constant(values, 0);
    if (term.a->low >= 0 && term.a->high < term.b->low)
        return is_quotient ? ccd_value_constant(values, 0) : term.a;

    /* Hardware divides only what is not negative. */
    term.a = ccd_value_add(values, term.a, shift, term.b);
    term.high = term.b->high - 1;
    return is_quotient ? ccd_value_plus(values, monotonic(values, term), -shift)
                       : of_term(values, term);
}

static const CcdValue *compare(CcdValues *values, CcdValue term, const CcdValue *excess)
{
    if (excess->low > 0 || excess->high < 0)
        return ccd_value_constant(values, term.kind == CCD_VALUE_AT_MOST && excess->high < 0);
    if (excess->high == 0 && (term.kind == CCD_VALUE_AT_MOST || excess->low == 0))
        return ccd_value_constant(values, 1);

    const CcdValue *const listed = list_term(values, &term);
    if (listed != NULL && listed->kind == CCD_VALUE_CONSTANT)
        return listed;
    ccd_value_split(values, excess, &term.a, &term.b);
    term.setting = excess->setting;
    term.high = 1;
    return of_term(values, term);
}

const CcdValue *ccd_value_of(CcdValues *values, CcdValueKind kind, const CcdValue *a,
                             const CcdValue *b)
{
    const CcdValue term = {.kind = kind, .a = a, .b = b, .setting = settings_of(a, b)};

    if (term.setting == CCD_NONE)
        return ccd_value_constant(values, operate(kind, a->number, b->number));
    if (kind == CCD_VALUE_PRODUCT && (a->setting == CCD_NONE || b->setting == CCD_NONE))
        return ccd_value_add(values, ccd_value_constant(values, 0),
                             (a->setting == CCD_NONE ? a : b)->number,
                             a->setting == CCD_NONE ? b : a);

    const CcdValue *const excess = ccd_value_add(values, a, -1, b);
    if (kind == CCD_VALUE_AT_MOST || kind == CCD_VALUE_EQUAL)
        return compare(values, term, excess);
    if (kind == CCD_VALUE_MIN || kind == CCD_VALUE_MAX) {
        if (excess->high <= 0 || excess->low >= 0)
            return (excess->high <= 0) == (kind == CCD_VALUE_MIN) ? a : b;
        return monotonic(values, term);
    }

    const CcdValue *const listed = ccd_value_is(b, 1) ? NULL : list_term(values, &term);
    if (listed != NULL)
        return listed;
    return kind == CCD_VALUE_PRODUCT ? monotonic(values, term) : divide(values, term);
}
