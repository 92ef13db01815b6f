#include "device/rule.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

static void read_rule_signals(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    const gboolean has_many =
        rule->measure == CCD_MEASURE_WIDTH || rule->measure == CCD_MEASURE_OVERLAP;
    const guint least =
        rule->measure > CCD_MEASURE_WIDTH && rule->measure <= CCD_MEASURE_LEVEL ? 2 : 1;

    CCD_JSON_FOR_EACH(name, ccd_read_array(reader, json, "signals", least,
                                           has_many ? CCD_MAX_RULE_SIGNALS : least))
    {
        rule->signals[rule->signal_count++] =
            ccd_read_reference(reader, name, NULL, CCD_LIST_SIGNALS);
    }
}

static void read_rule_levels(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    if (rule->measure == CCD_MEASURE_WIDTH)
        rule->levels[0] = ccd_read_shared_level(reader, json, rule->signals, rule->signal_count);
    else
        ccd_read_none_of(reader, json, CCD_KEYS("level"),
                         _("this key is only for the measure “width”"));
    if (rule->measure == CCD_MEASURE_DELAY || rule->measure == CCD_MEASURE_LEVEL) {
        const CcdJson first = ccd_json_first(ccd_read_array(reader, json, "levels", 2, 2));
        rule->levels[0] = ccd_read_level(reader, first, NULL, rule->signals[0], FALSE);
        rule->levels[1] =
            ccd_read_level(reader, ccd_json_next(first), NULL, rule->signals[1], FALSE);
    } else {
        ccd_read_none_of(reader, json, CCD_KEYS("levels"),
                         _("this key is only for the measures “delay” and “level”"));
    }
}

static CcdNumber read_limit(CcdDeviceReader *reader, CcdJson json, const char *key)
{
    const CcdNumber limit = ccd_read_number(reader, json, key, CCD_NUMBER_NANOSECONDS);

    if (limit.parameter == CCD_NONE && limit.offset < 0)
        ccd_read_refuse(reader, json, key, _("a limit cannot be negative"));
    return limit;
}

static void read_rule_numbers(CcdDeviceReader *reader, CcdJson json, CcdRule *rule)
{
    rule->minimum = rule->maximum = rule->edge_ns = CCD_NUMBER(0);
    rule->has_maximum = ccd_json_has(json, "maximum");
    rule->has_minimum = ccd_json_has(json, "minimum") || !rule->has_maximum;
    if (rule->measure > CCD_MEASURE_DELAY && rule->has_maximum)
        ccd_read_refuse(reader, json, "maximum", _("this measure has no upper limit"));
    if (rule->measure == CCD_MEASURE_LEVEL ? ccd_json_has(json, "minimum") : rule->has_minimum)
        rule->minimum = read_limit(reader, json, "minimum");
    if (rule->has_maximum)
        rule->maximum = read_limit(reader, json, "maximum");
    if (ccd_json_has(json, "edge_ns"))
        rule->edge_ns = ccd_read_number(reader, json, "edge_ns", CCD_NUMBER_NANOSECONDS);
    rule->transfers = ccd_read_integer(reader, json, "transfers", 1, CCD_MAX_DEVICE_NUMBER, 1);
}

static void read_rule(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdRule *const rule = item;

    ccd_read_keys(reader, json,
                  CCD_KEYS("code", "label", "help", "severity", "basis", "source", "measure",
                           "signals", "level", "levels", "minimum", "maximum", "edge_ns",
                           "transfers"));
    rule->code = ccd_read_name(reader, json, "code");
    rule->label = ccd_read_text(reader, json, "label", rule->code);
    rule->help = ccd_read_text(reader, json, "help", "");
    rule->severity = ccd_read_severity(reader, json);
    rule->basis = ccd_read_basis(reader, json, &rule->source);
    rule->measure =
        ccd_read_enum(reader, json, "measure",
                      CCD_KEYS("width", "opposed", "overlap", "delay", "level", "still-pulses",
                               "still-lead", "still-sweep", "still-only"),
                      CCD_REQUIRED);
    read_rule_signals(reader, json, rule);
    read_rule_levels(reader, json, rule);
    read_rule_numbers(reader, json, rule);
}

void ccd_read_rules(CcdDeviceReader *reader)
{
    ccd_read_array(reader, reader->root, "rules", 0, CCD_MAX_RULES);
    ccd_read_list(reader, reader->root, "rules", read_rule, sizeof(CcdRule), &reader->device->rules,
                  &reader->device->rule_count);
}
