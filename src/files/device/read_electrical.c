#include "device/electrical.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LIMITS 64

/* Far less than any gate has, and enough to keep the circuit solvable. */
#define MIN_PICOFARADS 0.001

static double read_amount(CcdDeviceReader *reader, CcdJson json, const char *key, double least)
{
    const double amount = ccd_read_plain(reader, json, key);

    if (amount < least || amount > CCD_MAX_DEVICE_NUMBER)
        ccd_read_refuse(reader, json, key, _("this must be from %g to %d"), least,
                        CCD_MAX_DEVICE_NUMBER);
    return amount;
}

static double read_optional_amount(CcdDeviceReader *reader, CcdJson json, const char *key,
                                   double least, double fallback)
{
    return ccd_json_has(json, key) ? read_amount(reader, json, key, least) : fallback;
}

static CcdPinList read_pins(CcdDeviceReader *reader, CcdJson json, const char *key, guint least,
                            guint most)
{
    CcdPinList pins = {0};

    CCD_JSON_FOR_EACH(name, ccd_read_array(reader, json, key, least, most))
    {
        const CcdIndex signal = ccd_read_reference(reader, name, NULL, CCD_LIST_SIGNALS);
        if (ccd_read_ok(reader) && !reader->device->signals[signal].has_volts)
            ccd_read_refuse(reader, name, NULL,
                            _("this signal has no volts; give it “levels” that name “rails”"));
        if (ccd_pin_list_find(&pins, signal) != CCD_NONE)
            ccd_read_refuse(reader, name, NULL, _("this signal is listed twice"));
        pins.signals[pins.count++] = signal;
    }
    return pins;
}

static void read_capacitor(CcdDeviceReader *reader, CcdJson json, CcdNetwork *network)
{
    ccd_read_keys(reader, json, CCD_KEYS("gates", "pf"));

    const CcdPinList ends = read_pins(reader, json, "gates", 1, 2);
    const double picofarads = read_amount(reader, json, "pf", MIN_PICOFARADS);
    const CcdIndex one = ccd_pin_list_find(&network->pins, ends.signals[0]);
    const CcdIndex other = ccd_pin_list_find(&network->pins, ends.signals[ends.count > 1]);
    if (one == CCD_NONE || other == CCD_NONE)
        ccd_read_refuse(reader, json, "gates",
                        _("a capacitor can only join signals of its own network"));
    else if (network->picofarads[one][other] > 0)
        ccd_read_refuse(reader, json, "gates", _("this capacitor is listed twice"));
    else
        network->picofarads[one][other] = network->picofarads[other][one] = picofarads;
}

static CcdNumber read_driver_number(CcdDeviceReader *reader, CcdJson json, const char *key,
                                    CcdNumberUse use)
{
    const CcdNumber number = ccd_read_number(reader, json, key, use);
    const double base =
        number.parameter != CCD_NONE ? reader->device->parameters[number.parameter].minimum : 0;

    if (base + number.offset < 0)
        ccd_read_refuse(reader, json, key, _("this must never be negative"));
    return number;
}

static void read_network(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdNetwork *const network = item;

    ccd_read_keys(reader, json,
                  CCD_KEYS("label", "basis", "source", "signals", "driver_ohms", "driver_edge_ns",
                           "bias_volts", "series_ohms", "ground_ohms", "capacitors"));
    network->label = ccd_read_text(reader, json, "label", NULL);
    network->basis = ccd_read_basis(reader, json, &network->source);
    network->pins = read_pins(reader, json, "signals", 1, CCD_MAX_NETWORK_PINS);
    network->driver_ohms = read_driver_number(reader, json, "driver_ohms", CCD_NUMBER_REAL);
    network->driver_edge_ns =
        read_driver_number(reader, json, "driver_edge_ns", CCD_NUMBER_NANOSECONDS);
    network->is_biased = ccd_json_has(json, "bias_volts");
    if (network->is_biased)
        network->bias_volts = ccd_read_number(reader, json, "bias_volts", CCD_NUMBER_REAL);
    network->series_ohms = read_optional_amount(reader, json, "series_ohms", 0, 0);
    network->ground_ohms = read_optional_amount(reader, json, "ground_ohms", 0, 0);
    CCD_JSON_FOR_EACH(capacitor,
                      ccd_read_array(reader, json, "capacitors", 1, CCD_LONGEST_DEVICE_LIST))
    {
        read_capacitor(reader, capacitor, network);
    }
    for (CcdIndex i = 0; i < network->pins.count && ccd_read_ok(reader); i++) {
        const char *const name = reader->device->signals[network->pins.signals[i]].name;
        if (ccd_device_network_of(reader->device, network->pins.signals[i]) != NULL)
            ccd_read_refuse(reader, json, "signals", _("%s is already in another network"), name);
        if (network->picofarads[i][i] == 0)
            ccd_read_refuse(reader, json, "capacitors",
                            _("%s needs a capacitor of its own, to ground"), name);
    }
}

static void read_bounds(CcdDeviceReader *reader, CcdJson json, CcdBounds *bounds)
{
    bounds->label = ccd_read_text(reader, json, "label", NULL);
    bounds->help = ccd_read_text(reader, json, "help", "");
    bounds->severity = ccd_read_severity(reader, json);
    bounds->basis = ccd_read_basis(reader, json, &bounds->source);
    bounds->minimum =
        read_optional_amount(reader, json, "minimum", -CCD_MAX_DEVICE_NUMBER, -INFINITY);
    bounds->maximum = read_optional_amount(reader, json, "maximum",
                                           MAX(bounds->minimum, -CCD_MAX_DEVICE_NUMBER), INFINITY);
    if (isinf(bounds->minimum) && isinf(bounds->maximum))
        ccd_read_refuse(reader, json, NULL, _("give a “minimum”, a “maximum” or both"));
}

static void read_limit(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    static const char *const codes[] = {"level-reached", "clock-coupling", "edge-time",
                                        "level-reached", "edge-time",      "cross-point",
                                        "driver-step"};
    CcdWaveformLimit *const limit = item;
    CcdPinList *const pins = &limit->bounds.pins;

    ccd_read_keys(reader, json,
                  CCD_KEYS("label", "help", "severity", "basis", "source", "measure", "signals",
                           "level", "minimum", "maximum"));
    limit->measure = ccd_read_enum(
        reader, json, "measure",
        CCD_KEYS("level", "coupling", "edge", "swing", "asymmetry", "cross-point", "step"),
        CCD_REQUIRED);
    limit->bounds.code = codes[limit->measure];
    read_bounds(reader, json, &limit->bounds);
    *pins = limit->measure == CCD_WAVEFORM_CROSS_POINT
                ? read_pins(reader, json, "signals", 2, 2)
                : read_pins(reader, json, "signals", 1, CCD_MAX_NETWORK_PINS);
    if (limit->measure >= CCD_WAVEFORM_CROSS_POINT)
        ccd_read_none_of(reader, json, CCD_KEYS("level"), _("this measure has no level"));
    else
        limit->level = ccd_read_shared_level(reader, json, pins->signals, pins->count);
    if (limit->measure >= CCD_WAVEFORM_EDGE && limit->measure < CCD_WAVEFORM_CROSS_POINT &&
        limit->level == 0)
        ccd_read_refuse(reader, json, "level", _("name the upper level of the edge"));
    if (limit->measure == CCD_WAVEFORM_STEP) {
        ccd_read_none_of(reader, json, CCD_KEYS("maximum"), _("this measure has no upper limit"));
        return;
    }

    const CcdNetwork *const network = ccd_device_network_of(reader->device, pins->signals[0]);
    for (CcdIndex i = 0; i < pins->count; i++) {
        if (network == NULL || ccd_pin_list_find(&network->pins, pins->signals[i]) == CCD_NONE)
            ccd_read_refuse(reader, json, "signals", _("these signals must all be in one network"));
    }
}

static void read_pulse(CcdDeviceReader *reader, CcdJson json, CcdRating *rating)
{
    rating->pulse_maximum = rating->bounds.maximum;
    rating->pulse_duty = 1;
    if (!ccd_json_exists(json))
        return;
    if (rating->against.count == 0 || isinf(rating->bounds.maximum))
        ccd_read_refuse(reader, json, NULL, _("this needs “against” and “maximum”"));
    ccd_read_keys(reader, json, CCD_KEYS("maximum", "ns", "duty"));
    ccd_read_required(reader, json, "maximum", CCD_JSON_NUMBER);
    ccd_read_required(reader, json, "ns", CCD_JSON_NUMBER);
    rating->pulse_maximum = read_amount(reader, json, "maximum", rating->bounds.maximum);
    rating->pulse_ns = read_amount(reader, json, "ns", 1);
    rating->pulse_duty = read_optional_amount(reader, json, "duty", 0, 1);
    if (rating->pulse_duty > 1)
        ccd_read_refuse(reader, json, "duty", _("this is a fraction, from 0 to 1"));
}

static void read_rating(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdRating *const rating = item;

    rating->bounds.code = CCD_RATING_CODE;
    rating->supply = rating->reference = CCD_NUMBER(0);
    ccd_read_keys(reader, json,
                  CCD_KEYS("label", "help", "basis", "source", "signals", "supply", "against",
                           "minimum", "maximum", "pulse"));
    read_bounds(reader, json, &rating->bounds);
    if (ccd_json_has(json, "supply")) {
        ccd_read_none_of(reader, json, CCD_KEYS("signals", "against", "pulse"),
                         _("this key does not go with “supply”"));
        rating->supply = ccd_read_number(reader, json, "supply", CCD_NUMBER_REAL);
        return;
    }
    rating->bounds.pins = read_pins(reader, json, "signals", 1, CCD_MAX_NETWORK_PINS);
    if (ccd_json_type(ccd_json_member(json, "against")) == CCD_JSON_ARRAY)
        rating->against = read_pins(reader, json, "against", 1, CCD_MAX_NETWORK_PINS);
    else if (ccd_json_has(json, "against"))
        rating->reference = ccd_read_number(reader, json, "against", CCD_NUMBER_REAL);
    read_pulse(reader, ccd_json_member(json, "pulse"), rating);
}

static void read_unchecked(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdUncheckedLimit *const limit = item;

    ccd_read_keys(reader, json, CCD_KEYS("label", "reason"));
    limit->label = ccd_read_text(reader, json, "label", NULL);
    limit->reason = ccd_read_text(reader, json, "reason", NULL);
}

void ccd_read_electrical(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "electrical");
    CcdElectrical *const read = ccd_device_allocate(reader->device, 1, sizeof *read);
    const guint mistakes = reader->mistakes->len;

    reader->device->electrical = read;
    if (!ccd_json_exists(json))
        return;
    ccd_read_keys(reader, json, CCD_KEYS("networks", "limits", "absolute_maxima", "unchecked"));
    ccd_read_array(reader, json, "networks", 0, CCD_MAX_NETWORKS);
    ccd_read_array(reader, json, "limits", 0, MAX_LIMITS);
    ccd_read_array(reader, json, "absolute_maxima", 0, MAX_LIMITS);
    ccd_read_array(reader, json, "unchecked", 0, MAX_LIMITS);
    ccd_read_list(reader, json, "unchecked", read_unchecked, sizeof(CcdUncheckedLimit),
                  &read->unchecked, &read->unchecked_count);
    ccd_read_list(reader, json, "networks", read_network, sizeof(CcdNetwork), &read->networks,
                  &read->network_count);
    /* The limits of a network that could not be read would only repeat its mistake. */
    if (reader->mistakes->len == mistakes)
        ccd_read_list(reader, json, "limits", read_limit, sizeof(CcdWaveformLimit), &read->limits,
                      &read->limit_count);
    ccd_read_list(reader, json, "absolute_maxima", read_rating, sizeof(CcdRating), &read->ratings,
                  &read->rating_count);
}
