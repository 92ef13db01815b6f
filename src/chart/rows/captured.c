/* A recorded trace, under the signal that it stands for, with its differences marked. */
#include "chart/draw/waveform.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"
#include "device/driver_pins.h"

/* The first difference that ends at or after `time`. */
static gsize first_difference(const CcdCapturedTrace *captured, CcdTicks time)
{
    gsize low = 0;

    for (gsize high = captured->difference_count; low < high;) {
        gsize middle = low + (high - low) / 2;

        if (captured->differences[middle].end < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* One mark stands for all the differences that share its pixels. */
static gboolean all_assumed(const CcdCapturedTrace *captured, gsize first, gsize end)
{
    while (first < end && captured->assumed[first])
        first++;
    return first == end;
}

static void mark_differences(const CcdPlot *plot, const CcdCapturedTrace *captured,
                             const CcdRow *row)
{
    for (gsize i = first_difference(captured, plot->span.start);
         i < captured->difference_count && captured->differences[i].start < plot->span.end;) {
        double left = ccd_plot_column(plot, captured->differences[i].start);
        double right = ccd_plot_column(plot, captured->differences[i].end);
        double top = row->level_y[row->signal->level_count - 1];
        const gsize next =
            MAX(i + 1, first_difference(captured, ccd_axis_time(plot->axis, right + 2)));
        const CcdInk ink = all_assumed(captured, i, next) ? CCD_INK_ASSUMED : CCD_INK_SELECTION;
        const double padding = right - left < 4 ? 2 : 0;

        ccd_draw_box(plot->scene, (CcdRect){left, top, right - left + 1, row->level_y[0] - top},
                     ink, 0.3, 0);
        ccd_draw_box(
            plot->scene,
            (CcdRect){left - padding, row->level_y[0] + 1, right - left + 1 + 2 * padding, 2}, ink,
            0.6, 0);
        i = next;
    }
}

/* Narrows a part to what is known of the trace. FALSE when nothing is left. */
static gboolean keep_known(CcdPlot *part, const CcdCapturedTrace *captured)
{
    if (ccd_length_of(captured->known) <= 0)
        return TRUE;

    CcdSpan known = {ccd_time_map_from_other(&captured->map, captured->known.start),
                     ccd_time_map_from_other(&captured->map, captured->known.end)};
    double left = ccd_plot_column(part, known.start);
    double right = ccd_plot_column(part, known.end);

    part->span = ccd_overlap_of(part->span, known);
    part->rect.x = left;
    part->rect.width = right - left + 1;
    return ccd_length_of(part->span) > 0;
}

static void draw(const CcdPlot *plot, const CcdRow *place)
{
    const CcdCapturedTrace *captured = &plot->extras->rows[place->number];
    CcdRow row = *place;
    CcdSignal signal = {.name = captured->name,
                        .group = CCD_GROUP_CLOCK,
                        .level_count = CLAMP(captured->level_count, 2, CCD_MAX_LEVELS),
                        .pixel_rate =
                            captured->under != CCD_NONE &&
                            plot->model->setup->device->signals[captured->under].pixel_rate};
    CcdAxis axes[2];

    row.signal = &signal;
    row.trace = captured->trace;
    ccd_draw_region(plot->scene,
                    (CcdRect){0, row.top, plot->rect.x + plot->rect.width, row.bottom - row.top},
                    &(CcdTarget){.kind = CCD_TARGET_CAPTURED,
                                 .chart = plot->chart,
                                 .signal = captured->under,
                                 .tag = captured->tag,
                                 .explain = captured->explain});
    mark_differences(plot, captured, &row);
    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        CcdPlot part = ccd_plot_part(plot, i, &axes[0]);

        if (!keep_known(&part, captured))
            continue;

        CcdPlot other = ccd_plot_mapped(&part, &captured->map, NULL, &axes[1]);

        other.resolution_px = (double)ccd_waveform_resolution(&part, &row, part.span.start) /
                              ccd_axis_ticks_per_pixel(part.axis, part.rect.x);
        ccd_waveform_draw(&other, &row, NULL);
    }
}

static void add_under(const CcdChartPlan *plan, GArray *rows, CcdIndex signal, guint place)
{
    for (guint i = 0; i < plan->extras->row_count; i++) {
        const CcdCapturedTrace *captured = &plan->extras->rows[i];

        if (captured->under != signal)
            continue;

        CcdRow row = {
            &ccd_captured_rows, ccd_text_clean(captured->name),
            ccd_row_size_of_waveform(plan, captured->level_count,
                                     ccd_view_row_height(plan->view, plan->chart, signal)),
            i, .index = CCD_NONE};

        /* Its edges have no numbers. */
        row.size.head = 3;
        row.size.foot = MAX(row.size.foot / 2, 5);
        g_array_insert_val(rows, place++, row);
    }
}

/* A pin that has no row of its own is followed under the last of its driver's inputs. */
static gboolean stands_for_pin(const CcdChartPlan *plan, const GArray *rows, guint place,
                               CcdIndex pin)
{
    for (guint i = place + 1; i < rows->len; i++) {
        const CcdIndex later = g_array_index(rows, CcdRow, i).index;

        if (later != CCD_NONE && ccd_driver_pin_of(plan->model->setup->device, later) == pin)
            return FALSE;
    }
    return ccd_view_find_row(plan->view, plan->chart, pin) == CCD_NONE;
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    for (guint i = 0; i < rows->len; i++) {
        const CcdRow row = g_array_index(rows, CcdRow, i);

        if (row.index == CCD_NONE)
            continue;
        if (row.signal->input != NULL && stands_for_pin(plan, rows, i, row.signal->input->pin))
            add_under(plan, rows, row.signal->input->pin, i + 1);
        add_under(plan, rows, row.index, i + 1);
    }
    add_under(plan, rows, CCD_NONE, rows->len);
}

const CcdRowKind ccd_captured_rows = {"captured", list, draw, .is_foreign = TRUE};
