#include "device/rule.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

static gboolean read_rule_signals(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    static const struct {
        guint least;
        guint most;
    } counts[] = {[CCD_MEASURE_WIDTH] = {1, CCD_MAX_RULE_SIGNALS},
                  [CCD_MEASURE_OPPOSED] = {2, 2},
                  [CCD_MEASURE_OVERLAP] = {2, CCD_MAX_RULE_SIGNALS},
                  [CCD_MEASURE_DELAY] = {2, 2},
                  [CCD_MEASURE_LEVEL] = {2, 2}};
    const gboolean single = rule->measure >= G_N_ELEMENTS(counts);
    const CcdJson names = ccd_json_member(json, "signals");

    if (!ccd_read_length(reader, names, single ? 1 : counts[rule->measure].least,
                         single ? 1 : counts[rule->measure].most))
        return FALSE;
    for (CcdJson name = ccd_json_first(names); ccd_json_exists(name); name = ccd_json_next(name)) {
        if (!ccd_read_reference(reader, name, CCD_LIST_SIGNALS,
                                &rule->signals[rule->signal_count++]))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_rule_levels(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    const CcdJson levels = ccd_json_member(json, "levels");
    const CcdSignal *const signals = reader->device->signals;

    if (rule->measure != CCD_MEASURE_DELAY && rule->measure != CCD_MEASURE_LEVEL)
        return ccd_read_none_of(reader, json, CCD_KEYS("levels"),
                                _("this key is only for the measures “delay” and “level”"));
    return ccd_read_length(reader, levels, 2, 2) &&
           ccd_read_level(reader, ccd_json_first(levels), &signals[rule->signals[0]], FALSE,
                          &rule->levels[0]) &&
           ccd_read_level(reader, ccd_json_next(ccd_json_first(levels)), &signals[rule->signals[1]],
                          FALSE, &rule->levels[1]);
}

static gboolean read_rule_level(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    if (rule->measure != CCD_MEASURE_WIDTH)
        return ccd_read_none_of(reader, json, CCD_KEYS("level"),
                                _("this key is only for the measure “width”"));

    for (CcdIndex i = 0; i < rule->signal_count; i++) {
        const CcdJson name = ccd_json_member(json, "level");
        CcdLevel level;
        if (!ccd_read_level(reader, name, &reader->device->signals[rule->signals[i]], FALSE,
                            &level))
            return FALSE;
        if (i > 0 && level != rule->levels[0])
            return ccd_json_fail(name, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                                 _("these signals do not have this level in the same place; give "
                                   "them a rule each"));
        rule->levels[0] = level;
    }
    return TRUE;
}

static gboolean read_limit(CcdDeviceReader *reader, CcdJson json, CcdNumber *limit)
{
    return ccd_read_number(reader, json, CCD_NUMBER_NANOSECONDS, limit) &&
           (limit->parameter != CCD_NONE || limit->offset >= 0 ||
            ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                          _("a limit cannot be negative")));
}

static gboolean read_rule_numbers(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    const CcdJson minimum = ccd_json_member(json, "minimum");
    const CcdJson maximum = ccd_json_member(json, "maximum");
    const CcdJson edge = ccd_json_member(json, "edge_ns");

    rule->minimum = rule->maximum = rule->edge_ns = CCD_NUMBER(0);
    rule->has_maximum = ccd_json_exists(maximum);
    rule->has_minimum = ccd_json_exists(minimum) || !rule->has_maximum;
    if (rule->measure > CCD_MEASURE_DELAY &&
        !ccd_read_none_of(reader, json, CCD_KEYS("maximum"), _("this measure has no upper limit")))
        return FALSE;

    const gboolean needs_minimum = rule->has_minimum && rule->measure != CCD_MEASURE_LEVEL;
    return ((!needs_minimum && !ccd_json_exists(minimum)) ||
            read_limit(reader, minimum, &rule->minimum)) &&
           (!rule->has_maximum || read_limit(reader, maximum, &rule->maximum)) &&
           (!ccd_json_exists(edge) ||
            ccd_read_number(reader, edge, CCD_NUMBER_NANOSECONDS, &rule->edge_ns)) &&
           ccd_read_integer(reader, ccd_json_member(json, "transfers"), 1, CCD_MAX_DEVICE_NUMBER, 1,
                            &rule->transfers);
}

static gboolean read_rule(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdRule *const rule = item;
    gint32 measure;

    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("code", "label", "help", "severity", "basis", "source", "measure",
                                "signals", "level", "levels", "minimum", "maximum", "edge_ns",
                                "transfers")) ||
        !ccd_read_name(reader, ccd_json_member(json, "code"), &rule->code) ||
        !ccd_read_text(reader, json, "label", rule->code, &rule->label) ||
        !ccd_read_text(reader, json, "help", "", &rule->help) ||
        !ccd_read_severity(reader, json, &rule->severity) ||
        !ccd_read_basis(reader, json, &rule->basis, &rule->source) ||
        !ccd_read_enum(reader, ccd_json_member(json, "measure"),
                       CCD_KEYS("width", "opposed", "overlap", "delay", "level", "still-pulses",
                                "still-lead", "still-sweep", "still-only"),
                       CCD_REQUIRED, &measure))
        return FALSE;
    rule->measure = (CcdMeasure)measure;
    return read_rule_signals(reader, json, rule) && read_rule_level(reader, json, rule) &&
           read_rule_levels(reader, json, rule) && read_rule_numbers(reader, json, rule);
}

gboolean ccd_read_severity(CcdDeviceReader *reader, CcdJson object, CcdSeverity *severity)
{
    gint32 value;

    if (!ccd_read_enum(reader, ccd_json_member(object, "severity"),
                       CCD_KEYS("note", "warning", "error"), CCD_SEVERITY_ERROR, &value))
        return FALSE;
    *severity = (CcdSeverity)value;
    return TRUE;
}

gboolean ccd_read_rules(CcdDeviceReader *reader)
{
    const CcdJson list = ccd_json_member(reader->root, "rules");

    return ccd_read_length(reader, list, 0, CCD_MAX_RULES) &&
           ccd_read_list(reader, list, read_rule, sizeof(CcdRule), &reader->device->rules,
                         &reader->device->rule_count);
}
