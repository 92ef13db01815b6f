#include "analysis/sensor/story.h"

#include "analysis/sensor/output.h"
#include "analysis/sensor/stream.h"

#include <glib/gi18n-lib.h>

/* The two sides of one moment. */
typedef struct {
    const CcdSensorDrive *drive;
    CcdTicks time;
    CcdSensorPackets before;
    CcdSensorPackets after;
    GString *text;
} Moment;

const CcdTap *ccd_sensor_step(const CcdSensorDrive *drive, gboolean later, CcdTicks *time)
{
    const gint32 pins = ccd_sensor_all_pins(drive->sensor);
    const CcdTicks from = *time;
    const CcdTap *nearest = NULL;

    for (gint32 i = 0; i <= 2 * pins; i++) {
        const CcdTap *const tap = i < pins       ? &drive->wells[i]
                                  : i < 2 * pins ? &drive->taps.gates[i - pins]
                                                 : &drive->taps.shutters[0];
        CcdEdge edge;

        if (tap->trace != NULL &&
            (later ? ccd_trace_next_edge : ccd_trace_previous_edge)(tap->trace, from, &edge) &&
            (nearest == NULL || (later ? edge.time < *time : edge.time > *time))) {
            nearest = tap;
            *time = edge.time;
        }
    }
    return nearest;
}

/* From 1 at the first effective row. Optical black counts as the nearest one. */
static gint32 row_number(const CcdSensor *sensor, gint32 row)
{
    return CLAMP(row - sensor->rows.front_black + 1, 1, sensor->rows.effective);
}

char *ccd_charge_label(const CcdSensor *sensor, const CcdCharge *charge)
{
    const gint32 first = row_number(sensor, charge->first_row);
    const gint32 last = row_number(sensor, charge->last_row);

    if (charge->effective == 0)
        return g_strdup(charge->black > 0 ? C_("optical black", "OB") : "");
    if (first == last)
        return g_strdup_printf("%d", first);
    return g_strdup_printf(charge->effective == 2 && charge->black == 0 ? "%d+%d" : "%d–%d", first,
                           last);
}

char *ccd_charge_describe(const CcdSensor *sensor, const CcdCharge *charge)
{
    const gint32 first = row_number(sensor, charge->first_row);
    const gint32 last = row_number(sensor, charge->last_row);

    if (charge->effective == 0)
        return g_strdup(charge->black > 0 ? _("optical black") : _("no charge"));
    if (charge->black > 0)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d row and optical black",
                                           "%d rows and optical black", (gulong)charge->effective),
                               charge->effective);
    if (charge->effective == 1)
        return g_strdup_printf(_("row %d"), first);
    if (charge->effective == 2)
        return g_strdup_printf(_("rows %d and %d"), first, last);
    return g_strdup_printf(_("%d rows, from %d to %d"), charge->effective, first, last);
}

char *ccd_sensor_describe(const CcdSensor *sensor)
{
    GString *const text = g_string_new(NULL);

    g_string_printf(text, _("%d × %d effective pixels"), sensor->columns.effective,
                    sensor->rows.effective);
    if (sensor->kind == CCD_SENSOR_LINEAR)
        g_string_printf(text, _("%d effective pixels in one line"), sensor->columns.effective);
    else if (sensor->kind != CCD_SENSOR_INTERLINE)
        g_string_append(text, sensor->kind == CCD_SENSOR_FULL_FRAME ? _(", full frame")
                                                                    : _(", frame transfer"));
    if (sensor->outputs > 1)
        g_string_append(text, _(", two outputs"));
    return g_string_free(text, FALSE);
}

char *ccd_sensor_pin_names(const CcdSensor *sensor, guint32 pins)
{
    const gint32 last = g_bit_nth_msf(pins, -1);
    g_autoptr(GString) others = g_string_new(NULL);

    if (last < 0)
        return g_strdup("");
    for (gint32 pin = 0; pin < last; pin++) {
        if (pins >> pin & 1)
            g_string_append_printf(others, "%s%s", others->len > 0 ? ", " : "",
                                   sensor->pins[pin].name);
    }
    if (others->len == 0)
        return g_strdup(sensor->pins[last].name);
    return g_strdup_printf(_("%s and %s"), others->str, sensor->pins[last].name);
}

G_GNUC_PRINTF(2, 3) static void say(Moment *moment, const char *format, ...)
{
    va_list arguments;

    if (moment->text->len > 0)
        g_string_append_c(moment->text, ' ');
    va_start(arguments, format);
    g_string_append_vprintf(moment->text, format, arguments);
    va_end(arguments);
}

static gboolean holds_picture(const CcdSensorPackets *packets)
{
    return packets->readout.end > packets->readout.start;
}

static guint32 high_pins(const CcdSensorDrive *drive, CcdTicks time)
{
    guint32 pins = 0;

    for (gint32 pin = 0; pin < ccd_sensor_all_pins(drive->sensor); pin++)
        pins |= (guint32)ccd_tap_acts(&drive->wells[pin], time) << pin;
    return pins;
}

static gulong count_of(guint32 pins)
{
    return (gulong)__builtin_popcount(pins);
}

static gboolean is_forced(const Moment *moment)
{
    for (gint32 pin = 0; pin < moment->drive->sensor->pin_count; pin++) {
        CcdEdge edge;
        if (ccd_trace_next_edge(moment->drive->wells[pin].trace, moment->time - 1, &edge) &&
            edge.time == moment->time && edge.origin.cause == CCD_CAUSE_FORCED)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_sweeping(const Moment *moment)
{
    g_autoptr(GArray) spans = ccd_sensor_stream_spans(
        moment->drive, (CcdSpan){moment->time - 1, moment->time + 1}, 2, 1, NULL);

    for (guint i = 0; i < spans->len; i++) {
        if (g_array_index(spans, CcdSensorSpan, i).content == CCD_CONTENT_SWEPT)
            return TRUE;
    }
    return FALSE;
}

static void describe_transfer(Moment *moment)
{
    const CcdSensor *const sensor = moment->drive->sensor;
    const CcdCharge *const leaving = &moment->before.packets[0].charge;
    const CcdCharge *const held = &moment->after.horizontal;
    const gint32 rows = leaving->effective + leaving->black;
    g_autofree char *what = ccd_charge_describe(sensor, leaving);
    g_autofree char *sum = ccd_charge_describe(sensor, held);

    say(moment, _("That completes transfer %ld since the readout."),
        (long)moment->before.transfers + 1);
    if (rows == 0)
        say(moment, "%s", _("The packet that reaches the horizontal register is empty."));
    else if (is_sweeping(moment))
        say(moment, _("A sweep is under way, which throws away %s."), what);
    else if (held->effective + held->black > rows)
        say(moment, _("The horizontal register adds the packet to what it held, and has %s."), sum);
    else
        say(moment, _("The horizontal register takes %s."), what);
}

static void describe_movement(Moment *moment)
{
    const CcdSensorPackets *const before = &moment->before;
    const CcdSensorPackets *const after = &moment->after;

    if (!holds_picture(before))
        say(moment, "%s",
            is_sweeping(moment)
                ? _("A sweep clears stray charge from the vertical register.")
                : _("The vertical register holds no picture, so only stray charge moves."));
    else if (!holds_picture(after) || after->transfers > before->transfers)
        describe_transfer(moment);
    else if (after->tail > before->tail && moment->drive->sensor->phase_count == 2)
        say(moment, "%s", _("Each packet drops over the built-in step into the higher phase."));
    else if (after->tail > before->tail)
        say(moment, "%s", _("A barrier rises behind each packet and pushes it forward."));
    else if (after->head > before->head)
        say(moment, "%s", _("A well opens ahead of each packet, which spreads into it."));
    else if (after->tail < before->tail)
        say(moment, "%s", _("A well opens behind each packet, which spreads back into it."));
    else if (after->head < before->head)
        say(moment, "%s", _("A barrier rises ahead of each packet, which draws back."));
    else
        say(moment, "%s", _("The packets stay where they are."));
}

static void describe_clocks(Moment *moment)
{
    const CcdSensor *const sensor = moment->drive->sensor;
    const guint32 before = high_pins(moment->drive, moment->time - 1);
    const guint32 after = high_pins(moment->drive, moment->time);
    const guint32 rising = after & ~before;
    const guint32 falling = before & ~after;
    g_autofree char *risen = ccd_sensor_pin_names(sensor, rising);
    g_autofree char *fallen = ccd_sensor_pin_names(sensor, falling);

    if (rising != 0)
        say(moment, g_dngettext(GETTEXT_PACKAGE, "%s rises.", "%s rise.", count_of(rising)), risen);
    if (falling != 0)
        say(moment, g_dngettext(GETTEXT_PACKAGE, "%s falls.", "%s fall.", count_of(falling)),
            fallen);
    if (((before ^ after) >> sensor->pin_count) != 0)
        say(moment, "%s", _("The image register moves toward the storage register."));
    if (((before ^ after) & ((1U << sensor->pin_count) - 1)) != 0 &&
        moment->after.state == CCD_WELL_SOUND &&
        (holds_picture(&moment->before) || !holds_picture(&moment->after)))
        describe_movement(moment);
}

static void describe_readout(Moment *moment)
{
    const CcdSensor *const sensor = moment->drive->sensor;
    const guint32 starting = moment->after.reading_pins & ~moment->before.reading_pins;
    const guint32 ending = moment->before.reading_pins & ~moment->after.reading_pins;
    g_autofree char *started = ccd_sensor_pin_names(sensor, starting);
    g_autofree char *ended = ccd_sensor_pin_names(sensor, ending);

    if (starting != 0)
        say(moment, _("A readout pulse starts on %s."), started);
    if (starting != 0 && moment->after.state == CCD_WELL_SOUND) {
        const CcdRowShare share = ccd_sensor_row_share(sensor, starting);

        if (share.cycle == 1 && share.rows == 1)
            say(moment, "%s", _("Every row’s charge moves into the vertical register."));
        else
            say(moment,
                g_dngettext(GETTEXT_PACKAGE,
                            "The charge of %d row in every %d moves into the vertical register.",
                            "The charge of %d rows in every %d moves into the vertical register.",
                            (gulong)share.rows),
                share.rows, share.cycle);
        if (moment->after.packets[0].stale)
            say(moment, "%s", _("An older picture is still there, and the two mix."));
    }
    if (ending != 0)
        say(moment, _("The readout pulse on %s ends, and those photodiodes start to fill again."),
            ended);
}

static void describe_shutter(Moment *moment)
{
    const CcdTap *const shutter = &moment->drive->taps.shutters[0];
    const gboolean acts = ccd_tap_acts(shutter, moment->time);

    if (acts != ccd_tap_acts(shutter, moment->time - 1))
        say(moment, "%s",
            acts ? _("A shutter pulse empties every photodiode. The packets are not touched.")
                 : _("The shutter pulse ends, and the photodiodes start to fill."));
}

static void describe_light(Moment *moment)
{
    const CcdTap *const shutter = &moment->drive->taps.mechanical_shutter;
    const gboolean is_open = ccd_tap_acts(shutter, moment->time);

    if (moment->drive->sensor->kind != CCD_SENSOR_FULL_FRAME)
        return;
    if (is_open != ccd_tap_acts(shutter, moment->time - 1))
        say(moment, "%s",
            is_open ? _("The shutter opens, and the vertical register starts to collect light.")
                    : _("The shutter closes. The picture lies in the vertical register."));
    else if (is_open)
        say(moment, "%s", _("The shutter is open, and the vertical register collects light."));
}

/* A linear sensor has only its gates and its shift register. */
static void describe_linear(Moment *moment)
{
    const CcdSensorDrive *const drive = moment->drive;
    const CcdTap *const gate = &drive->taps.gates[0];
    const CcdTap *const shutter = &drive->taps.shutters[0];
    const gboolean reads = ccd_tap_acts(gate, moment->time);
    const CcdSensorPackets *const now = &moment->after;

    if (reads != ccd_tap_acts(gate, moment->time - 1))
        say(moment,
            reads ? _("%s opens the way from the photodiodes to the shift register.")
                  : _("The pulse on %s ends, and the line starts to come out."),
            gate->name);
    if (reads && ccd_tap_acts(shutter, moment->time) && !ccd_tap_acts(shutter, moment->time - 1))
        say(moment, _("%s moves the charge into the shift register."), shutter->name);
    else
        describe_shutter(moment);
    if (moment->text->len > 0)
        return;
    if (reads)
        say(moment, "%s", _("The readout pulse is under way."));
    else if (now->horizontal.effective > 0)
        say(moment, _("The line is coming out: %ld of %d pixels so far."), (long)now->pixels_out,
            ccd_sensor_line_pixels(drive->sensor));
    else
        say(moment, "%s", _("The shift register is empty, and the photodiodes fill."));
}

static void describe_rest(Moment *moment)
{
    const CcdSensor *const sensor = moment->drive->sensor;
    const CcdSensorPackets *const now = &moment->after;
    g_autofree char *pins = ccd_sensor_pin_names(sensor, high_pins(moment->drive, moment->time));
    g_autofree char *held = ccd_charge_describe(sensor, &now->horizontal);

    if (holds_picture(now) && *pins == '\0')
        say(moment, "%s", _("Every phase is low, and built-in barriers keep the packets apart."));
    else if (holds_picture(now))
        say(moment, _("The packets lie under %s."), pins);
    else
        say(moment, "%s", _("The vertical register holds no picture."));
    if (now->pixels_out > 0 && now->horizontal.effective + now->horizontal.black > 0 &&
        !is_sweeping(moment))
        say(moment, _("The horizontal register is shifting out %s: %ld of %d pixels so far."), held,
            (long)now->pixels_out, ccd_sensor_line_pixels(sensor));
}

char *ccd_sensor_story(const CcdSensorDrive *drive, CcdTicks time)
{
    Moment moment = {drive, time, ccd_sensor_packets_at(drive, time - 1),
                     ccd_sensor_packets_at(drive, time), g_string_new(NULL)};

    if (is_forced(&moment)) {
        say(&moment, "%s",
            _("Sleep, standby or reset takes over the vertical pins, or lets them go. A picture "
              "under way is lost."));
        return g_string_free(moment.text, FALSE);
    }
    if (drive->sensor->kind == CCD_SENSOR_LINEAR) {
        describe_linear(&moment);
        return g_string_free(moment.text, FALSE);
    }
    describe_light(&moment);
    describe_clocks(&moment);
    describe_readout(&moment);
    describe_shutter(&moment);
    if (moment.after.state != CCD_WELL_SOUND)
        say(&moment,
            moment.before.state == moment.after.state ? _("This picture is already lost: %s.")
                                                      : _("The picture is lost here: %s."),
            ccd_well_state_label(moment.after.state));
    else if (moment.text->len == 0)
        describe_rest(&moment);
    return g_string_free(moment.text, FALSE);
}
