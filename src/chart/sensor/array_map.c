#include "chart/sensor/array_map.h"

#include "analysis/sensor/story.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
    FATE_COUNT = CCD_ROW_LEFT + 1,
    CLOSE_ROWS = 12,
    ROW_PX = 14,
    TOP_PX = 16,
    ARRAY_LEFT_PX = 34,
    ARRAY_WIDTH_PX = 58,
    ARRAY_HEIGHT_PX = CLOSE_ROWS * ROW_PX,
    CLOSE_LEFT_PX = ARRAY_LEFT_PX + ARRAY_WIDTH_PX + 18,
    SWATCH_PX = 22,
    PATTERN_PITCH_PX = 7,
    LEGEND_COLUMNS = 3,
    LEGEND_PITCH_PX = 16,
};

typedef struct {
    CcdScene *scene;
    const CcdSensor *sensor;
    const CcdSensorRow *rows;
    gint32 count;
} Map;

static const CcdRowFate legend_order[FATE_COUNT] = {CCD_ROW_READ,  CCD_ROW_ADDED,   CCD_ROW_SKIPPED,
                                                    CCD_ROW_SWEPT, CCD_ROW_INVALID, CCD_ROW_LEFT};

static const CcdInk fate_inks[FATE_COUNT] = {
    [CCD_ROW_SKIPPED] = CCD_INK_RULE,      [CCD_ROW_READ] = CCD_INK_HORIZONTAL,
    [CCD_ROW_ADDED] = CCD_INK_VERTICAL,    [CCD_ROW_SWEPT] = CCD_INK_SHUTTER,
    [CCD_ROW_INVALID] = CCD_INK_SELECTION, [CCD_ROW_LEFT] = CCD_INK_MUTED,
};

static void hatch(CcdScene *scene, CcdRect rect, CcdInk ink, gboolean rising)
{
    const int width = (int)rect.width - 1;
    const int height = (int)rect.height - 1;

    for (int sum = PATTERN_PITCH_PX / 2; sum < width + height; sum += PATTERN_PITCH_PX) {
        const int left = MAX(sum - height, 0);
        const int right = MIN(sum, width);

        ccd_draw_line(
            scene, (CcdPoint){rect.x + left, rect.y + (rising ? sum - left : height - sum + left)},
            (CcdPoint){rect.x + right, rect.y + (rising ? sum - right : height - sum + right)}, ink,
            CCD_STROKE_SOLID, NULL);
    }
}

/* Plus signs with arms this long; with none, dots. */
static void stipple(CcdScene *scene, CcdRect rect, CcdInk ink, int arm)
{
    const int pitch = 2 * arm + PATTERN_PITCH_PX - 1;

    for (int down = (int)rect.height % pitch / 2 + pitch / 2; down + arm < rect.height;
         down += pitch) {
        for (int across = (int)rect.width % pitch / 2 + pitch / 2; across + arm < rect.width;
             across += pitch) {
            const double x = rect.x + across;
            const double y = rect.y + down;

            ccd_draw_box(scene, (CcdRect){x - arm, y, 2 * arm + 1, 1}, ink, 1, 0);
            ccd_draw_box(scene, (CcdRect){x, y - arm, 1, 2 * arm + 1}, ink, 1, 0);
        }
    }
}

/* Each fate has a pattern of its own, so that none needs its colour. Where only a share of the rows
 * is read, the tint is striped. */
static void draw_fate(CcdScene *scene, CcdRect rect, CcdRowFate fate, double share)
{
    const CcdInk ink = fate_inks[fate];
    const double opacity = fate == CCD_ROW_READ ? 0.6 : 0.22;
    const int pitch = share < 1 ? 5 : (int)rect.height;
    const double stripe = MAX(round(pitch * share), 1);

    for (int y = 0; y < rect.height && (fate == CCD_ROW_READ || fate == CCD_ROW_ADDED); y += pitch)
        ccd_draw_box(scene, (CcdRect){rect.x, rect.y + y, rect.width, MIN(stripe, rect.height - y)},
                     ink, opacity, 0);
    if (fate == CCD_ROW_ADDED || fate == CCD_ROW_LEFT)
        stipple(scene, rect, ink, fate == CCD_ROW_ADDED ? 2 : 0);
    if (fate == CCD_ROW_SWEPT || fate == CCD_ROW_INVALID)
        hatch(scene, rect, ink, TRUE);
    if (fate == CCD_ROW_INVALID)
        hatch(scene, rect, ink, FALSE);
    ccd_draw_outline(scene, rect, ink);
}

static gint32 row_at(const Map *map, int y)
{
    return (gint32)((gint64)y * map->count / ARRAY_HEIGHT_PX);
}

static double y_of(const Map *map, gint32 row)
{
    return TOP_PX + floor((double)row * ARRAY_HEIGHT_PX / map->count);
}

/* The commonest fate among the rows that are read, in whole cycles from one row of pixels on. */
static CcdRowFate fate_at(const Map *map, int y)
{
    const gint32 first = MAX(MIN(row_at(map, y), map->count - map->sensor->row_cycle), 0);
    const gint32 end = MIN(MAX(row_at(map, y + 1), first + map->sensor->row_cycle), map->count);
    gint32 counts[FATE_COUNT] = {0};
    CcdRowFate commonest = CCD_ROW_SKIPPED;

    for (gint32 row = first; row < end; row++) {
        const CcdRowFate fate = map->rows[row].fate;

        if (fate != CCD_ROW_SKIPPED && ++counts[fate] > counts[commonest])
            commonest = fate;
    }
    return commonest;
}

static double share_read(const Map *map)
{
    gint32 read = 0;

    for (gint32 row = 0; row < map->count; row++)
        read += map->rows[row].fate != CCD_ROW_SKIPPED;
    return (double)read / map->count;
}

static void draw_text(const Map *map, const char *text, CcdInk ink, CcdAlign align, CcdPoint at,
                      double room)
{
    ccd_draw_paragraph(map->scene, (CcdLabel){text, CCD_FONT_TINY, ink, align, at.x, at.y}, room,
                       1);
}

static void draw_row_number(const Map *map, gint32 row, CcdPoint at)
{
    const gboolean effective = ccd_sensor_row_is_effective(map->sensor, row);
    g_autofree char *number =
        ccd_charge_label(map->sensor, &(CcdCharge){effective, !effective, row, row});

    draw_text(map, number, CCD_INK_TEXT, CCD_ALIGN_RIGHT, at, ARRAY_LEFT_PX);
}

/* The region stands for the rows from `first` up to `end`. */
static void add_region(const Map *map, CcdRect rect, gint32 first, gint32 end)
{
    ccd_draw_region(map->scene, rect, &(CcdTarget){.kind = CCD_TARGET_BAR, .span = {first, end}});
}

static void draw_array(const Map *map)
{
    const CcdSensorAxis *const axis = &map->sensor->rows;
    const double share = share_read(map);

    for (int top = 0, end = 1; top < ARRAY_HEIGHT_PX; top = end++) {
        const CcdRowFate fate = fate_at(map, top);

        while (end < ARRAY_HEIGHT_PX && fate_at(map, end) == fate)
            end++;
        draw_fate(map->scene, (CcdRect){ARRAY_LEFT_PX, TOP_PX + top, ARRAY_WIDTH_PX, end - top},
                  fate, share);
    }
    add_region(map, (CcdRect){ARRAY_LEFT_PX, TOP_PX, ARRAY_WIDTH_PX, ARRAY_HEIGHT_PX}, 0,
               map->count);
    draw_text(map, _("All rows"), CCD_INK_MUTED, CCD_ALIGN_LEFT,
              (CcdPoint){ARRAY_LEFT_PX, TOP_PX - 5}, CLOSE_LEFT_PX - ARRAY_LEFT_PX);
    draw_row_number(map, axis->front_black, (CcdPoint){ARRAY_LEFT_PX - 4, TOP_PX + 9});
    draw_row_number(map, axis->front_black + axis->effective - 1,
                    (CcdPoint){ARRAY_LEFT_PX - 4, TOP_PX + ARRAY_HEIGHT_PX - 1});
}

static const char *pin_of(const CcdSensor *sensor, gint32 row)
{
    for (gint32 pin = 0; pin < sensor->pin_count && sensor->kind == CCD_SENSOR_INTERLINE; pin++) {
        if (sensor->pins[pin].rows >> row % sensor->row_cycle & 1)
            return sensor->pins[pin].name;
    }
    return "";
}

static void draw_close_row(const Map *map, gint32 row, double top, gboolean leaving)
{
    const CcdSensorRow *const fate = &map->rows[row];
    const double baseline = top + 11;
    const double swatch = CLOSE_LEFT_PX + 68;
    const double words = swatch + SWATCH_PX + 6;
    const CcdRect all = {CLOSE_LEFT_PX, top, map->scene->width - CLOSE_LEFT_PX, ROW_PX};
    g_autofree char *text =
        fate->line > 0
            ? g_strdup_printf(_("%s · line %d"), ccd_row_fate_label(fate->fate), fate->line)
            : g_strdup(ccd_row_fate_label(fate->fate));

    if (leaving) {
        ccd_draw_box(map->scene, all, CCD_INK_ACCENT, 0.12, 0);
        ccd_draw_box(map->scene, (CcdRect){all.x, top, 2, ROW_PX}, CCD_INK_ACCENT, 1, 0);
    }
    draw_row_number(map, row, (CcdPoint){CLOSE_LEFT_PX + 32, baseline});
    draw_text(map, pin_of(map->sensor, row), CCD_INK_MUTED, CCD_ALIGN_LEFT,
              (CcdPoint){CLOSE_LEFT_PX + 38, baseline}, 28);
    draw_fate(map->scene, (CcdRect){swatch, top + 1, SWATCH_PX, ROW_PX - 2}, fate->fate, 1);
    draw_text(map, text, fate->fate == CCD_ROW_SKIPPED ? CCD_INK_MUTED : CCD_INK_TEXT,
              CCD_ALIGN_LEFT, (CcdPoint){words, baseline}, map->scene->width - words);
    add_region(map, all, row, row + 1);
}

static gboolean has_rows(const CcdCharge *charge)
{
    return charge->effective + charge->black > 0;
}

static gint32 row_of_interest(const Map *map, const CcdSensorPackets *packets)
{
    if (has_rows(&packets->horizontal))
        return packets->horizontal.last_row;
    for (gint32 i = 0; i < CCD_SHOWN_PACKETS; i++) {
        if (has_rows(&packets->packets[i].charge))
            return packets->packets[i].charge.first_row;
    }
    for (gint32 row = 0; row < map->count; row++) {
        if (map->rows[row].line > 0 && map->rows[row].fate != CCD_ROW_INVALID)
            return row;
    }
    return map->sensor->rows.front_black;
}

static void draw_close_up(const Map *map, const CcdSensorPackets *packets)
{
    const CcdCharge *const leaving = &packets->horizontal;
    const gint32 page = row_of_interest(map, packets) / CLOSE_ROWS * CLOSE_ROWS;
    const gint32 first = MAX(MIN(page, map->count - CLOSE_ROWS), 0);
    const gint32 end = MIN(first + CLOSE_ROWS, map->count);
    const double right = ARRAY_LEFT_PX + ARRAY_WIDTH_PX;

    draw_text(map, _("Row"), CCD_INK_MUTED, CCD_ALIGN_RIGHT,
              (CcdPoint){CLOSE_LEFT_PX + 32, TOP_PX - 5}, 32);
    if (map->sensor->kind == CCD_SENSOR_INTERLINE)
        draw_text(map, _("Pin"), CCD_INK_MUTED, CCD_ALIGN_LEFT,
                  (CcdPoint){CLOSE_LEFT_PX + 38, TOP_PX - 5}, 60);
    ccd_draw_line(map->scene, (CcdPoint){right + 1, y_of(map, first)},
                  (CcdPoint){CLOSE_LEFT_PX - 2, TOP_PX}, CCD_INK_MUTED, CCD_STROKE_SOLID, NULL);
    ccd_draw_line(map->scene, (CcdPoint){right + 1, y_of(map, end - 1)},
                  (CcdPoint){CLOSE_LEFT_PX - 2, TOP_PX + (end - first) * ROW_PX - 1}, CCD_INK_MUTED,
                  CCD_STROKE_SOLID, NULL);
    for (gint32 row = first; row < end; row++) {
        const gboolean within =
            has_rows(leaving) && row >= leaving->first_row && row <= leaving->last_row;

        draw_close_row(map, row, TOP_PX + (row - first) * ROW_PX,
                       within && map->rows[row].fate != CCD_ROW_SKIPPED &&
                           map->rows[row].field == map->rows[leaving->last_row].field);
    }
}

static gint32 count_effective(const CcdSensor *sensor, const CcdSensorRow *rows, CcdRowFate fate)
{
    gint32 count = 0;

    for (gint32 i = 0; i < sensor->rows.effective; i++)
        count += rows[sensor->rows.front_black + i].fate == fate;
    return count;
}

static void draw_legend(const Map *map)
{
    const double column = floor(map->scene->width / LEGEND_COLUMNS) - 6;

    for (int i = 0; i < FATE_COUNT; i++) {
        const CcdRowFate fate = legend_order[i];
        const gint32 count = count_effective(map->sensor, map->rows, fate);
        const int line = i / LEGEND_COLUMNS;
        const double x = i % LEGEND_COLUMNS * column;
        const double top = TOP_PX + ARRAY_HEIGHT_PX + 10 + line * LEGEND_PITCH_PX;
        const gboolean last = i % LEGEND_COLUMNS == LEGEND_COLUMNS - 1;
        g_autofree char *text = g_strdup_printf("%s %d", ccd_row_fate_label(fate), count);

        draw_fate(map->scene, (CcdRect){x, top, 13, 13}, fate, 1);
        draw_text(map, text, count > 0 ? CCD_INK_TEXT : CCD_INK_MUTED, CCD_ALIGN_LEFT,
                  (CcdPoint){x + 17, top + 10}, (last ? map->scene->width - x : column) - 19);
    }
}

CcdScene *ccd_array_map_layout(const CcdSensor *sensor, const GArray *rows,
                               const CcdSensorPackets *packets, double width)
{
    const Map map = {ccd_scene_new(width, CCD_ARRAY_MAP_HEIGHT_PX), sensor,
                     &g_array_index(rows, CcdSensorRow, 0), (gint32)rows->len};

    draw_array(&map);
    draw_close_up(&map, packets);
    draw_legend(&map);
    return map.scene;
}

static gboolean leaves(const CcdSensorRow *row)
{
    return row->fate != CCD_ROW_SKIPPED && row->fate != CCD_ROW_LEFT;
}

gboolean ccd_array_map_time_at(const CcdScene *scene, const GArray *rows, double x, double y,
                               CcdTicks *time)
{
    const CcdTarget target = ccd_scene_hit(scene, x, y);
    const double share = (y - TOP_PX) / ARRAY_HEIGHT_PX;

    if (target.kind != CCD_TARGET_BAR)
        return FALSE;
    for (guint i = (guint)(target.span.start +
                           (gint64)(share * (double)(target.span.end - target.span.start)));
         i < rows->len; i++) {
        const CcdSensorRow *const row = &g_array_index(rows, CcdSensorRow, i);

        if (leaves(row)) {
            *time = row->time;
            return TRUE;
        }
    }
    return FALSE;
}

static gint compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const CcdTicks *)a > *(const CcdTicks *)b) -
           (*(const CcdTicks *)a < *(const CcdTicks *)b);
}

gboolean ccd_array_map_step(const GArray *rows, gint32 count, CcdTicks *time)
{
    const int way = count < 0 ? -1 : 1;
    const CcdTicks start = *time;
    g_autoptr(GArray) distances = g_array_new(FALSE, FALSE, sizeof(CcdTicks));

    for (guint i = 0; i < rows->len; i++) {
        const CcdSensorRow *const row = &g_array_index(rows, CcdSensorRow, i);
        const CcdTicks distance = leaves(row) ? way * (row->time - start) : 0;

        if (distance > 0)
            g_array_append_val(distances, distance);
    }
    g_array_sort(distances, compare_times);
    for (guint i = 0; i < distances->len && count != 0; i++) {
        const CcdTicks next = start + way * g_array_index(distances, CcdTicks, i);

        count -= next != *time ? way : 0;
        *time = next;
    }
    return *time != start;
}

char *ccd_array_map_describe(const CcdSensor *sensor, const GArray *rows)
{
    GString *const text = g_string_new(NULL);

    for (int i = 0; i < FATE_COUNT; i++) {
        const gint32 count =
            count_effective(sensor, &g_array_index(rows, CcdSensorRow, 0), legend_order[i]);

        if (count > 0)
            g_string_append_printf(text, "%s%s %d", text->len > 0 ? ", " : "",
                                   ccd_row_fate_label(legend_order[i]), count);
    }
    return g_string_free(text, FALSE);
}
