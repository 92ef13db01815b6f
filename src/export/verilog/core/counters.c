/* Counters, and windows on them. A window opens and closes on equality, which takes a few LUTs
 * where comparing sizes would take a carry chain. */
#include "export/verilog/core/core.h"

CcdCoreCounter ccd_core_counter(CcdCore *core, const char *name, gint64 maximum,
                                const char *restarts)
{
    return (CcdCoreCounter){ccd_hdl_name(core->hdl, ccd_hdl_lower(core->hdl, name)),
                            ccd_hdl_bits(maximum), restarts};
}

static const char *plus_one(CcdCore *core, const CcdCoreCounter *counter)
{
    return ccd_hdl_net(core->hdl, ccd_hdl_text(core->hdl, "%s_plus_1", counter->name),
                       counter->width, CCD_DEPTH_WIRE,
                       ccd_hdl_text(core->hdl, "%s + 1'b1", counter->name));
}

void ccd_core_count(CcdCore *core, const CcdCoreCounter *counter, const char *enable,
                    const char *note)
{
    CcdHdl *const hdl = core->hdl;
    const char *const zero = ccd_hdl_literal(hdl, counter->width, 0);

    ccd_hdl_register(
        hdl, counter->name, counter->width, zero, enable,
        ccd_hdl_text(hdl, "%s ? %s : %s", counter->restarts, zero, plus_one(core, counter)));
    ccd_hdl_explain(hdl, counter->name, note);
}

static const char *equals(CcdCore *core, const char *count, int count_width, CcdBound bound)
{
    const int width = MAX(count_width, ccd_core_width(bound.value));

    if (bound.value->high < 0 || ccd_hdl_bits(bound.value->low) > count_width)
        return CCD_HDL_FALSE;
    return ccd_hdl_text(core->hdl, "%s == %s",
                        ccd_hdl_resize(core->hdl, count, count_width, width, FALSE),
                        ccd_core_held(core, bound, width));
}

const char *ccd_core_is_at(CcdCore *core, const CcdCoreCounter *counter, CcdBound bound)
{
    return bound.value == NULL ? CCD_HDL_FALSE : equals(core, counter->name, counter->width, bound);
}

/* Equal values may come under several names, and the first serves for all. */
static const char *shared_net(CcdCore *core, const CcdCoreCounter *counter, const char *kind,
                              CcdBound bound,
                              const char *(*test)(CcdCore *, const CcdCoreCounter *, CcdBound))
{
    CcdHdl *const hdl = core->hdl;
    const char *const key = ccd_hdl_text(hdl, "%s %s %u", kind, counter->name, bound.value->id);

    if (ccd_hdl_recall(hdl, key) != NULL)
        return ccd_hdl_recall(hdl, key);
    return ccd_hdl_remember(hdl, key,
                            ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_%s", kind, bound.name), 1,
                                        CCD_DEPTH_FIRST, test(core, counter, bound)));
}

const char *ccd_core_mark(CcdCore *core, const CcdCoreCounter *counter, CcdBound bound)
{
    return shared_net(core, counter, "at", bound, ccd_core_is_at);
}

static const char *is_last(CcdCore *core, const CcdCoreCounter *counter, CcdBound count)
{
    if (count.value->kind != CCD_VALUE_CONSTANT)
        return equals(core, plus_one(core, counter), counter->width, count);
    return count.value->number < 1
               ? CCD_HDL_FALSE
               : ccd_hdl_text(core->hdl, "%s - 1'b1", ccd_core_is_at(core, counter, count));
}

const char *ccd_core_is_last(CcdCore *core, const CcdCoreCounter *counter, CcdBound count)
{
    return shared_net(core, counter, "last_of", count, is_last);
}

const char *ccd_core_span(CcdCore *core, const char *name, const char *starts, const char *ends,
                          const char *restarts)
{
    CcdHdl *const hdl = core->hdl;
    const char *const key = ccd_hdl_text(hdl, "%s, %s, %s", starts, ends, restarts);

    if (g_str_equal(starts, CCD_HDL_FALSE) || g_str_equal(starts, ends))
        return CCD_HDL_FALSE;
    if (ccd_hdl_recall(hdl, key) != NULL)
        return ccd_hdl_recall(hdl, key);

    const char *const open = ccd_hdl_name(hdl, ccd_hdl_lower(hdl, name));
    const char *const was = ccd_hdl_name(hdl, ccd_hdl_text(hdl, "%s_was", open));
    ccd_hdl_assign(hdl, open, 1, CCD_DEPTH_FIRST,
                   ccd_hdl_and(hdl, ccd_hdl_or(hdl, starts, was), ccd_hdl_not(hdl, ends)));
    ccd_hdl_register(hdl, was, 1, CCD_HDL_FALSE, "step",
                     ccd_hdl_and(hdl, open, ccd_hdl_not(hdl, restarts)));
    return ccd_hdl_remember(hdl, key, open);
}

const char *ccd_core_window(CcdCore *core, const char *name, const CcdCoreCounter *counter,
                            CcdBound from, CcdBound to)
{
    const char *const key = ccd_hdl_text(core->hdl, "window %s %u %u", counter->name,
                                         from.value->id, to.value != NULL ? to.value->id : 0);

    if (from.value == to.value)
        return CCD_HDL_FALSE;
    if (ccd_value_is(from.value, 0) && to.value == NULL)
        return CCD_HDL_TRUE;
    if (ccd_hdl_recall(core->hdl, key) != NULL)
        return ccd_hdl_recall(core->hdl, key);
    return ccd_hdl_remember(core->hdl, key,
                            ccd_core_span(core, name, ccd_core_is_at(core, counter, from),
                                          ccd_core_is_at(core, counter, to), counter->restarts));
}

const char *ccd_core_lines(CcdCore *core, const char *name, const CcdCoreField *field,
                           CcdBound from, CcdBound to)
{
    const CcdBound end = {NULL, NULL};

    if (from.value == to.value || from.value == field->lines)
        return CCD_HDL_FALSE;
    if (to.value == NULL || to.value == field->lines)
        return ccd_core_window(core, name, &core->line, from, end);
    if (ccd_value_is(from.value, 0))
        return ccd_hdl_not(core->hdl,
                           ccd_core_window(core, ccd_hdl_text(core->hdl, "past_%s", to.name),
                                           &core->line, to, end));
    return ccd_core_window(core, name, &core->line, from, to);
}

const char *ccd_core_in_section(CcdCore *core, const CcdCoreField *field, CcdIndex section)
{
    const CcdCoreSection *const facts = &field->sections[section];
    const CcdBound first = {facts->first_line, section > 0 ? facts[-1].end_line.name : ""};

    return ccd_core_lines(core, ccd_hdl_text(core->hdl, "in_%s", facts->name), field, first,
                          facts->end_line);
}
