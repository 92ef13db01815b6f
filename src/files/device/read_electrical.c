#include "device/electrical.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LIMITS 64

/* Far less than any gate has, and enough to keep the circuit solvable. */
#define MIN_PICOFARADS 0.001

static gboolean refuse(CcdDeviceReader *reader, CcdJson json, const char *reason)
{
    return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s", reason);
}

/* Leaves `result` alone when the value is absent. */
static gboolean read_amount(CcdDeviceReader *reader, CcdJson json, double least, double *result)
{
    if (!ccd_json_exists(json))
        return TRUE;
    return ccd_json_get_number(json, result, reader->error) &&
           ((*result >= least && *result <= CCD_MAX_DEVICE_NUMBER) ||
            ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, _("this must be from %g to %d"),
                          least, CCD_MAX_DEVICE_NUMBER));
}

static gboolean read_picofarads(CcdDeviceReader *reader, CcdJson object, double *result)
{
    const CcdJson json = ccd_json_member(object, "pf");

    return ccd_json_expect(json, CCD_JSON_NUMBER, reader->error) &&
           read_amount(reader, json, MIN_PICOFARADS, result);
}

static gboolean read_pins(CcdDeviceReader *reader, CcdJson names, guint least, guint most,
                          CcdPinList *pins)
{
    if (!ccd_read_length(reader, names, least, most))
        return FALSE;
    CCD_JSON_FOR_EACH(name, names)
    {
        CcdIndex signal;
        if (!ccd_read_reference(reader, name, CCD_LIST_SIGNALS, &signal))
            return FALSE;
        if (!reader->device->signals[signal].has_volts)
            return refuse(reader, name,
                          _("this signal has no volts; give it “levels” that name “rails”"));
        if (ccd_pin_list_find(pins, signal) != CCD_NONE)
            return refuse(reader, name, _("this signal is listed twice"));
        pins->signals[pins->count++] = signal;
    }
    return TRUE;
}

static gboolean read_capacitor(CcdDeviceReader *reader, CcdJson json, CcdNetwork *network)
{
    const CcdJson gates = ccd_json_member(json, "gates");
    CcdPinList ends = {0};
    double picofarads = 0;

    if (!ccd_read_keys(reader, json, CCD_KEYS("gates", "pf")) ||
        !read_pins(reader, gates, 1, 2, &ends) || !read_picofarads(reader, json, &picofarads))
        return FALSE;

    const CcdIndex one = ccd_pin_list_find(&network->pins, ends.signals[0]);
    const CcdIndex other = ccd_pin_list_find(&network->pins, ends.signals[ends.count - 1]);
    if (one == CCD_NONE || other == CCD_NONE)
        return refuse(reader, gates, _("a capacitor can only join signals of its own network"));
    if (network->picofarads[one][other] > 0)
        return refuse(reader, gates, _("this capacitor is listed twice"));
    network->picofarads[one][other] = network->picofarads[other][one] = picofarads;
    return TRUE;
}

static gboolean read_driver_number(CcdDeviceReader *reader, CcdJson json, CcdNumberUse use,
                                   CcdNumber *number)
{
    if (!ccd_read_number(reader, json, use, number))
        return FALSE;

    const double least =
        number->offset +
        (number->parameter != CCD_NONE ? reader->device->parameters[number->parameter].minimum : 0);
    return least >= 0 || refuse(reader, json, _("this must never be negative"));
}

static gboolean read_network(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdNetwork *const network = item;
    const CcdJson signals = ccd_json_member(json, "signals");
    const CcdJson capacitors = ccd_json_member(json, "capacitors");
    const CcdJson bias = ccd_json_member(json, "bias_volts");

    network->is_biased = ccd_json_exists(bias);
    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("label", "basis", "source", "signals", "driver_ohms",
                                "driver_edge_ns", "bias_volts", "series_ohms", "ground_ohms",
                                "capacitors")) ||
        !ccd_read_text(reader, json, "label", NULL, &network->label) ||
        !ccd_read_basis(reader, json, &network->basis, &network->source) ||
        !read_pins(reader, signals, 1, CCD_MAX_NETWORK_PINS, &network->pins) ||
        !read_driver_number(reader, ccd_json_member(json, "driver_ohms"), CCD_NUMBER_REAL,
                            &network->driver_ohms) ||
        !read_driver_number(reader, ccd_json_member(json, "driver_edge_ns"), CCD_NUMBER_NANOSECONDS,
                            &network->driver_edge_ns) ||
        (network->is_biased &&
         !ccd_read_number(reader, bias, CCD_NUMBER_REAL, &network->bias_volts)) ||
        !read_amount(reader, ccd_json_member(json, "series_ohms"), 0, &network->series_ohms) ||
        !read_amount(reader, ccd_json_member(json, "ground_ohms"), 0, &network->ground_ohms) ||
        !ccd_read_length(reader, capacitors, 1, CCD_LONGEST_DEVICE_LIST))
        return FALSE;
    CCD_JSON_FOR_EACH(capacitor, capacitors)
    {
        if (!read_capacitor(reader, capacitor, network))
            return FALSE;
    }
    for (CcdIndex i = 0; i < network->pins.count; i++) {
        const char *const name = reader->device->signals[network->pins.signals[i]].name;
        if (ccd_device_network_of(reader->device, network->pins.signals[i]) != NULL)
            return ccd_json_fail(signals, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("%s is already in another network"), name);
        if (network->picofarads[i][i] == 0)
            return ccd_json_fail(capacitors, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("%s needs a capacitor of its own, to ground"), name);
    }
    return TRUE;
}

static gboolean read_bounds(CcdDeviceReader *reader, CcdJson json, CcdBounds *bounds)
{
    bounds->minimum = -INFINITY;
    bounds->maximum = INFINITY;
    if (!ccd_read_text(reader, json, "label", NULL, &bounds->label) ||
        !ccd_read_text(reader, json, "help", "", &bounds->help) ||
        !ccd_read_severity(reader, json, &bounds->severity) ||
        !ccd_read_basis(reader, json, &bounds->basis, &bounds->source) ||
        !read_amount(reader, ccd_json_member(json, "minimum"), -CCD_MAX_DEVICE_NUMBER,
                     &bounds->minimum) ||
        !read_amount(reader, ccd_json_member(json, "maximum"),
                     MAX(bounds->minimum, -CCD_MAX_DEVICE_NUMBER), &bounds->maximum))
        return FALSE;
    return isfinite(bounds->minimum) || isfinite(bounds->maximum) ||
           refuse(reader, json, _("give a “minimum”, a “maximum” or both"));
}

static gboolean read_limit_level(CcdDeviceReader *reader, CcdJson json, CcdWaveformLimit *limit)
{
    const CcdJson name = ccd_json_member(json, "level");
    const CcdPinList *const pins = &limit->bounds.pins;

    if (limit->measure >= CCD_WAVEFORM_CROSS_POINT)
        return ccd_read_none_of(reader, json, CCD_KEYS("level"), _("this measure has no level"));
    for (CcdIndex i = 0; i < pins->count; i++) {
        CcdLevel level;
        if (!ccd_read_level(reader, name, &reader->device->signals[pins->signals[i]], FALSE,
                            &level))
            return FALSE;
        if (i > 0 && level != limit->level)
            return refuse(reader, name,
                          _("these signals do not have this level in the same place; give "
                            "them a rule each"));
        limit->level = level;
    }
    return limit->measure < CCD_WAVEFORM_EDGE || limit->level > 0 ||
           refuse(reader, name, _("name the upper level of the edge"));
}

static gboolean read_limit(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    static const char *const codes[] = {"level-reached", "clock-coupling", "edge-time",
                                        "level-reached", "edge-time",      "cross-point",
                                        "driver-step"};
    CcdWaveformLimit *const limit = item;
    const CcdPinList *const pins = &limit->bounds.pins;
    const CcdJson signals = ccd_json_member(json, "signals");
    gint32 measure;

    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("label", "help", "severity", "basis", "source", "measure",
                                "signals", "level", "minimum", "maximum")) ||
        !ccd_read_enum(
            reader, ccd_json_member(json, "measure"),
            CCD_KEYS("level", "coupling", "edge", "swing", "asymmetry", "cross-point", "step"),
            CCD_REQUIRED, &measure))
        return FALSE;

    const gboolean is_pair = measure == CCD_WAVEFORM_CROSS_POINT;
    limit->measure = (CcdWaveformMeasure)measure;
    limit->bounds.code = codes[measure];
    if (!read_bounds(reader, json, &limit->bounds) ||
        !read_pins(reader, signals, is_pair ? 2 : 1, is_pair ? 2 : CCD_MAX_NETWORK_PINS,
                   &limit->bounds.pins) ||
        !read_limit_level(reader, json, limit))
        return FALSE;
    if (limit->measure == CCD_WAVEFORM_STEP)
        return ccd_read_none_of(reader, json, CCD_KEYS("maximum"),
                                _("this measure has no upper limit"));

    const CcdNetwork *const network = ccd_device_network_of(reader->device, pins->signals[0]);
    for (CcdIndex i = 0; i < pins->count; i++) {
        if (network == NULL || ccd_pin_list_find(&network->pins, pins->signals[i]) == CCD_NONE)
            return refuse(reader, signals, _("these signals must all be in one network"));
    }
    return TRUE;
}

static gboolean read_pulse(CcdDeviceReader *reader, CcdJson json, CcdRating *rating)
{
    rating->pulse_maximum = rating->bounds.maximum;
    rating->pulse_duty = 1;
    if (!ccd_json_exists(json))
        return TRUE;
    if (rating->against.count == 0 || isinf(rating->bounds.maximum))
        return refuse(reader, json, _("this needs “against” and “maximum”"));
    return ccd_read_keys(reader, json, CCD_KEYS("maximum", "ns", "duty")) &&
           ccd_json_expect(ccd_json_member(json, "maximum"), CCD_JSON_NUMBER, reader->error) &&
           ccd_json_expect(ccd_json_member(json, "ns"), CCD_JSON_NUMBER, reader->error) &&
           read_amount(reader, ccd_json_member(json, "maximum"), rating->bounds.maximum,
                       &rating->pulse_maximum) &&
           read_amount(reader, ccd_json_member(json, "ns"), 1, &rating->pulse_ns) &&
           read_amount(reader, ccd_json_member(json, "duty"), 0, &rating->pulse_duty) &&
           (rating->pulse_duty <= 1 ||
            refuse(reader, ccd_json_member(json, "duty"), _("this is a fraction, from 0 to 1")));
}

static gboolean read_rating(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdRating *const rating = item;
    const CcdJson supply = ccd_json_member(json, "supply");
    const CcdJson against = ccd_json_member(json, "against");

    rating->bounds.code = CCD_RATING_CODE;
    rating->supply = rating->reference = CCD_NUMBER(0);
    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("label", "help", "basis", "source", "signals", "supply", "against",
                                "minimum", "maximum", "pulse")) ||
        !read_bounds(reader, json, &rating->bounds))
        return FALSE;
    if (ccd_json_exists(supply))
        return ccd_read_none_of(reader, json, CCD_KEYS("signals", "against", "pulse"),
                                _("this key does not go with “supply”")) &&
               ccd_read_number(reader, supply, CCD_NUMBER_REAL, &rating->supply);
    if (!read_pins(reader, ccd_json_member(json, "signals"), 1, CCD_MAX_NETWORK_PINS,
                   &rating->bounds.pins))
        return FALSE;
    if (ccd_json_type(against) == CCD_JSON_ARRAY) {
        if (!read_pins(reader, against, 1, CCD_MAX_NETWORK_PINS, &rating->against))
            return FALSE;
    } else if (ccd_json_exists(against) &&
               !ccd_read_number(reader, against, CCD_NUMBER_REAL, &rating->reference)) {
        return FALSE;
    }
    return read_pulse(reader, ccd_json_member(json, "pulse"), rating);
}

static gboolean read_unchecked(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdUncheckedLimit *const limit = item;

    return ccd_read_keys(reader, json, CCD_KEYS("label", "reason")) &&
           ccd_read_text(reader, json, "label", NULL, &limit->label) &&
           ccd_read_text(reader, json, "reason", NULL, &limit->reason);
}

gboolean ccd_read_electrical(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "electrical");
    const CcdJson networks = ccd_json_member(json, "networks");
    const CcdJson limits = ccd_json_member(json, "limits");
    const CcdJson ratings = ccd_json_member(json, "absolute_maxima");
    const CcdJson unchecked = ccd_json_member(json, "unchecked");
    CcdElectrical *const read = ccd_device_allocate(reader->device, 1, sizeof *read);
    const guint mistakes = reader->mistakes->len;

    reader->device->electrical = read;
    if (!ccd_json_exists(json))
        return TRUE;
    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("networks", "limits", "absolute_maxima", "unchecked")) ||
        !ccd_read_length(reader, networks, 0, CCD_MAX_NETWORKS) ||
        !ccd_read_length(reader, limits, 0, MAX_LIMITS) ||
        !ccd_read_length(reader, ratings, 0, MAX_LIMITS) ||
        !ccd_read_length(reader, unchecked, 0, MAX_LIMITS) ||
        !ccd_read_list(reader, unchecked, read_unchecked, sizeof(CcdUncheckedLimit),
                       &read->unchecked, &read->unchecked_count) ||
        !ccd_read_list(reader, networks, read_network, sizeof(CcdNetwork), &read->networks,
                       &read->network_count))
        return FALSE;

    /* The limits of a network that could not be read would only repeat its mistake. */
    return (reader->mistakes->len > mistakes ||
            ccd_read_list(reader, limits, read_limit, sizeof(CcdWaveformLimit), &read->limits,
                          &read->limit_count)) &&
           ccd_read_list(reader, ratings, read_rating, sizeof(CcdRating), &read->ratings,
                         &read->rating_count);
}
