#include "chart/sensor/charge_strip.h"

#include "analysis/sensor/story.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
    MIN_ELECTRODE_PX = 20,
    REGISTER_PX = 62,
    MARGIN_PX = 30,
    GATE_TOP_PX = 14,
    GATE_PX = 16,
    BARRIER_Y_PX = 40,
    CHARGE_Y_PX = 52,
    WELL_Y_PX = 76,
    FOOT_Y_PX = 91,
};

typedef struct {
    CcdScene *scene;
    const CcdSensor *sensor;
    const CcdSensorPackets *packets;
    gint32 first; /* The electrode at the left */
    double pitch;
} Strip;

static double x_of(const Strip *strip, gint32 electrode)
{
    return (electrode - strip->first) * strip->pitch;
}

static gint32 phase_of(const Strip *strip, gint32 electrode)
{
    return (electrode - strip->first) % strip->sensor->phase_count;
}

/* The horizontal register is always a well. */
static gboolean is_high(const Strip *strip, gint32 electrode)
{
    return electrode >= strip->sensor->phase_count ||
           (strip->packets->high_phases >> phase_of(strip, electrode) & 1);
}

/* Where the phases are alike, built-in barriers keep a well under the one that has the packets. */
static double floor_of(const Strip *strip, gint32 electrode)
{
    const CcdSensor *const sensor = strip->sensor;
    const guint32 high = strip->packets->high_phases;
    const gboolean is_built_in =
        sensor->phase_count == 2 ? high == 0 || high == 3 : high == 0 && sensor->is_mpp;

    if (is_built_in && electrode < sensor->phase_count)
        return (electrode - strip->packets->tail) % sensor->phase_count == 0 ? WELL_Y_PX
                                                                             : BARRIER_Y_PX;
    return is_high(strip, electrode) ? WELL_Y_PX : BARRIER_Y_PX;
}

static guint32 pins_of(const CcdSensor *sensor, gint32 phase)
{
    guint32 pins = 0;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++)
        pins |= (guint32)(sensor->pins[pin].phase == phase) << pin;
    return pins;
}

/* What its pins' names start with: V1 for V1A and V1B. Else the first pin's. */
static char *phase_name(const CcdSensor *sensor, guint32 pins)
{
    const char *const first = sensor->pins[g_bit_nth_lsf(pins, -1)].name;
    gsize length = strlen(first);

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        while ((pins >> pin & 1) && strncmp(first, sensor->pins[pin].name, length) != 0)
            length--;
    }
    return length > 1 ? g_strndup(first, length) : g_strdup(first);
}

static void draw_centred(const Strip *strip, const char *text, CcdFont font, CcdInk ink,
                         CcdRect box)
{
    ccd_draw_paragraph(strip->scene,
                       (CcdLabel){text, font, ink, CCD_ALIGN_CENTRE, box.x + box.width / 2,
                                  floor(box.y + box.height / 2) + 4},
                       box.width, 1);
}

static void draw_gate(const Strip *strip, const char *name, CcdRect box, gboolean high)
{
    if (high)
        ccd_draw_box(strip->scene, box, CCD_INK_VERTICAL, 1, 0);
    else
        ccd_draw_outline(strip->scene, box, CCD_INK_MUTED);
    draw_centred(strip, name, CCD_FONT_TINY, high ? CCD_INK_PAPER : CCD_INK_TEXT, box);
}

/* Charge comes down from the photodiodes. */
static void draw_readout_arrow(const Strip *strip, double x)
{
    const CcdPoint tip = {floor(x), GATE_TOP_PX - 3};

    for (int side = -1; side <= 1; side++)
        ccd_draw_line(strip->scene, (CcdPoint){tip.x + 4 * side, side == 0 ? 0 : tip.y - 5}, tip,
                      CCD_INK_VERTICAL, CCD_STROKE_SOLID, NULL);
}

static void draw_electrode(const Strip *strip, gint32 electrode)
{
    const guint32 pins = pins_of(strip->sensor, phase_of(strip, electrode));
    const double x = x_of(strip, electrode);
    const double level = floor_of(strip, electrode);
    const double next = floor_of(strip, electrode + 1);
    g_autofree char *name = phase_name(strip->sensor, pins);

    draw_gate(strip, name, (CcdRect){x, GATE_TOP_PX, strip->pitch - 1, GATE_PX},
              is_high(strip, electrode));
    if (pins & strip->packets->reading_pins)
        draw_readout_arrow(strip, x + strip->pitch / 2 - 1);
    ccd_draw_box(strip->scene, (CcdRect){x, level, strip->pitch, WELL_Y_PX + 3 - level},
                 CCD_INK_RULE, 0.6, 0);
    ccd_draw_across(strip->scene, x, x + strip->pitch, level, CCD_INK_TEXT);
    if (next != level)
        ccd_draw_down(strip->scene, x + strip->pitch, BARRIER_Y_PX, WELL_Y_PX, CCD_INK_TEXT,
                      CCD_STROKE_SOLID, NULL);
}

static void draw_charge(const Strip *strip, const CcdPacket *packet, double left, double right)
{
    const CcdRect box = {left + 1, CHARGE_Y_PX, right - left - 1, WELL_Y_PX - CHARGE_Y_PX};
    const gboolean invalid = packet->stale || strip->packets->state != CCD_WELL_SOUND;
    g_autofree char *rows = ccd_charge_label(strip->sensor, &packet->charge);
    g_autofree char *label = g_strconcat(invalid ? "×" : "", rows, NULL);
    const gboolean bright = packet->charge.effective > 0 && !invalid;
    const CcdFont font = CCD_FONT_TINY;

    if (box.width <= 0 || (*rows == '\0' && !packet->stale))
        return;
    if (invalid)
        ccd_draw_box(strip->scene, box, CCD_INK_SELECTION, 0.35, 0);
    else
        ccd_draw_box(strip->scene, box, bright ? CCD_INK_EXPOSURE : CCD_INK_MUTED, bright ? 1 : 0.3,
                     0);
    if (ccd_text_width(font, label) <= box.width)
        draw_centred(strip, label, font, bright ? CCD_INK_EXPOSURE_TEXT : CCD_INK_TEXT, box);
}

static void draw_packets(const Strip *strip)
{
    const CcdSensorPackets *const packets = strip->packets;
    const gint32 phases = strip->sensor->phase_count;

    if (packets->state == CCD_WELL_MERGED && packets->high_phases == (1U << phases) - 1) {
        draw_charge(strip, &(CcdPacket){.stale = TRUE}, 0, x_of(strip, phases));
        return;
    }
    for (gint32 i = 0; i < CCD_SHOWN_PACKETS; i++)
        draw_charge(strip, &packets->packets[i],
                    x_of(strip, MAX(packets->tail - i * phases, strip->first)),
                    x_of(strip, MIN(packets->head - i * phases + 1, phases)));
}

static void draw_horizontal_register(const Strip *strip)
{
    const double left = x_of(strip, strip->sensor->phase_count);
    const double right = strip->scene->width - 1;

    draw_gate(strip, C_("horizontal register", "H"),
              (CcdRect){left, GATE_TOP_PX, right - left + 1, GATE_PX}, TRUE);
    draw_charge(strip, &(CcdPacket){strip->packets->horizontal, FALSE}, left, right);
    ccd_draw_box(strip->scene, (CcdRect){left, WELL_Y_PX, right - left + 1, 3}, CCD_INK_RULE, 0.6,
                 0);
    ccd_draw_across(strip->scene, left, right, WELL_Y_PX, CCD_INK_TEXT);
    ccd_draw_down(strip->scene, right, BARRIER_Y_PX, WELL_Y_PX, CCD_INK_TEXT, CCD_STROKE_SOLID,
                  NULL);
}

CcdScene *ccd_charge_strip_layout(const CcdSensor *sensor, const CcdSensorPackets *packets,
                                  double width)
{
    const gint32 phases = sensor->phase_count;
    const gint32 stages =
        CLAMP((gint32)(width - REGISTER_PX) / (MIN_ELECTRODE_PX * phases), 1, CCD_SHOWN_PACKETS);
    const Strip strip = {ccd_scene_new(width, CCD_CHARGE_STRIP_HEIGHT_PX), sensor, packets,
                         (1 - stages) * phases, floor((width - REGISTER_PX) / (stages * phases))};

    draw_packets(&strip);
    for (gint32 electrode = strip.first; electrode < phases; electrode++)
        draw_electrode(&strip, electrode);
    draw_horizontal_register(&strip);
    ccd_draw_paragraph(strip.scene,
                       (CcdLabel){sensor->storage_rows > 0
                                      ? _("Stored rows move this way, to the horizontal register →")
                                      : _("Rows move this way, into the horizontal register →"),
                                  CCD_FONT_TINY, CCD_INK_MUTED, CCD_ALIGN_RIGHT, width, FOOT_Y_PX},
                       width, 1);
    return strip.scene;
}

/* The margins are drawn wider than they are, to hold their counts. */
CcdScene *ccd_line_map_layout(const CcdSensor *sensor, const CcdSensorPackets *packets,
                              double width)
{
    const CcdSensorAxis *const columns = &sensor->columns;
    const char *const black = C_("optical black", "OB");
    const char *const dummy = C_("dummy", "D");
    const struct {
        const char *name; /* NULL for the effective pixels */
        gint32 count;
    } parts[] = {{dummy, columns->dummy},      {black, columns->front_black},
                 {dummy, columns->isolation},  {NULL, columns->effective / sensor->outputs},
                 {black, columns->rear_black}, {dummy, columns->rear_dummy}};
    const Strip strip = {.scene = ccd_scene_new(width, CCD_LINE_MAP_HEIGHT_PX)};
    gint64 out = packets->horizontal.effective > 0 ? packets->pixels_out : G_MAXINT32;
    double effective_px = width;
    double left = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        effective_px -= parts[i].name != NULL && parts[i].count > 0 ? MARGIN_PX : 0;
    for (gsize i = 0; i < G_N_ELEMENTS(parts); out -= parts[i++].count) {
        if (parts[i].count == 0)
            continue;

        const gboolean is_picture = parts[i].name == NULL;
        const CcdRect box = {left, GATE_TOP_PX + 4, (is_picture ? effective_px : MARGIN_PX) - 2,
                             GATE_PX + 6};
        const double gone = floor(box.width * CLAMP((double)out / parts[i].count, 0, 1));
        g_autofree char *count = g_strdup_printf("%d", parts[i].count);

        if (gone < box.width)
            ccd_draw_box(strip.scene, (CcdRect){left + gone, box.y, box.width - gone, box.height},
                         is_picture ? CCD_INK_EXPOSURE : CCD_INK_MUTED, is_picture ? 1 : 0.3, 0);
        ccd_draw_outline(strip.scene, box, CCD_INK_MUTED);
        draw_centred(&strip, is_picture ? ccd_content_label(CCD_CONTENT_EFFECTIVE) : parts[i].name,
                     CCD_FONT_TINY, CCD_INK_TEXT, (CcdRect){left, 0, box.width, GATE_PX});
        draw_centred(&strip, count, CCD_FONT_TINY, CCD_INK_TEXT,
                     (CcdRect){left, box.y + box.height, box.width, GATE_PX});
        left += box.width + 2;
    }
    ccd_draw_paragraph(strip.scene,
                       (CcdLabel){_("← Out first. Filled pixels are still in the register."),
                                  CCD_FONT_TINY, CCD_INK_MUTED, CCD_ALIGN_LEFT, 0,
                                  CCD_LINE_MAP_HEIGHT_PX - 5},
                       width, 1);
    return strip.scene;
}
