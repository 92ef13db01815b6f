#include "analysis/picture/picture.h"

#include "analysis/sensor/stream.h"

#include <glib/gi18n-lib.h>

/* Old charge is followed back through so many readouts. By then it has long saturated. */
#define MAX_OLDER_READOUTS 32

/* The rows that one readout put in the register, sorted by stage. */
typedef struct {
    gint64 moved; /* Transfers since then, by the readout that is being pictured */
    gint32 stage_count;
    guint *starts; /* Of each stage in `rows`, and one more for the end */
    CcdPictureRow *rows;
} Deposit;

static void clear_deposit(gpointer data)
{
    g_free(((Deposit *)data)->starts);
    g_free(((Deposit *)data)->rows);
}

/* Each pin's rows collect from when they were last emptied until its own pulse ends. */
static CcdSpan collection_of(const CcdSensorDrive *drive, const CcdSensorField *field, gint32 pin)
{
    CcdReadout own = field->readout;

    if (drive->sensor->kind != CCD_SENSOR_INTERLINE)
        return field->collection;
    own.first_pin = pin;
    ccd_trace_next_edge(drive->taps.gates[pin].trace, own.starts[pin], &own.last);
    return ccd_taps_collection(&drive->taps, &own);
}

/* `rest` takes the collection's place unless it is NULL. */
static void add_deposit(GArray *deposits, const CcdSensorDrive *drive, const CcdSensorField *field,
                        const CcdSpan *rest, gint64 moved)
{
    const CcdSensor *const sensor = drive->sensor;
    const CcdLoad *const load = &field->load;
    const Deposit deposit = {moved, load->stage_count, g_new0(guint, (gsize)load->stage_count + 2),
                             g_new(CcdPictureRow, (gsize)sensor->rows.effective)};
    CcdPictureRow in_cycle[CCD_LONGEST_ROW_CYCLE] = {0};

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        if (!(load->pins >> pin & 1))
            continue;

        const CcdSpan span = rest != NULL ? *rest : collection_of(drive, field, pin);
        const CcdPictureRow times = {
            0, (float)ccd_travel_lit_s(drive, span),
            (float)ccd_ticks_to_seconds(span.end - span.start, drive->taps.ticks_per_second)};

        for (gint32 place = 0; place < sensor->row_cycle; place++) {
            if (sensor->pins[pin].rows >> place & 1)
                in_cycle[place] = times;
        }
    }
    /* A counting sort: each stage's count starts one place late, and ends as the next start. */
    for (gint32 stage = 0; stage < load->stage_count; stage++)
        deposit.starts[stage + 2] =
            deposit.starts[stage + 1] + (guint)load->stages[stage].effective;
    for (gint32 row = 0; row < sensor->rows.effective; row++) {
        const gint32 cell = row + sensor->rows.front_black;
        const gint32 stage = ccd_load_stage_of(load, cell);

        if (stage >= 0) {
            CcdPictureRow *const place = &deposit.rows[deposit.starts[stage + 1]++];
            *place = in_cycle[cell % sensor->row_cycle];
            place->row = row;
        }
    }
    g_array_append_val(deposits, deposit);
}

static void add_older_deposits(GArray *deposits, const CcdSensorDrive *drive,
                               const CcdSensorField *field)
{
    CcdReadout readout = field->readout;
    gint32 stale = field->stale_stages;
    gint64 moved = 0;

    for (int i = 0; i < MAX_OLDER_READOUTS && stale > moved &&
                    ccd_taps_previous_readout(&drive->taps, readout.first.time - 1, &readout);
         i++) {
        g_autoptr(CcdSensorField) older = ccd_sensor_field_new(drive, &readout);

        moved += older->transfers;
        stale = older->stale_stages;
        add_deposit(deposits, drive, older, NULL, moved);
    }
}

static void add_line(CcdPicture *picture, const GArray *deposits, CcdPictureLine line)
{
    line.first_row = picture->rows->len;
    for (guint i = 0; i < deposits->len; i++) {
        const Deposit *const deposit = &g_array_index(deposits, Deposit, i);
        const gint64 stage = line.first_stage + deposit->moved;
        const guint first = deposit->starts[MIN(stage, deposit->stage_count)];
        const guint count = deposit->starts[MIN(stage + line.stages, deposit->stage_count)] - first;

        g_array_append_vals(picture->rows, &deposit->rows[first], count);
        line.all_rows += count;
        if (i == 0) {
            line.own_rows = count;
            line.middle =
                (float)(deposit->rows[first].row + deposit->rows[first + count - 1].row) / 2;
        }
    }
    picture->mixed_lines += line.all_rows > line.own_rows;
    g_array_append_val(picture->lines, line);
}

/* Old charge is known exactly, so it is no reason to leave lines out; but it hides other flaws. */
static CcdFlaw flaw_of(const CcdSensorField *field, const CcdSensorSpan *lines)
{
    for (guint i = 0; lines->flaw == CCD_FLAW_MIXED && i < field->runs->len; i++) {
        const CcdBurstRun *const run = &g_array_index(field->runs, CcdBurstRun, i);

        if (lines->first_stage >= run->first_stage + run->count * run->transfers)
            continue;
        if (run->overlap > 0)
            return CCD_FLAW_DISTURBED;
        return run->pixels < ccd_sensor_picture_end(field->load.sensor) ? CCD_FLAW_CUT
                                                                        : CCD_FLAW_NONE;
    }
    return lines->flaw;
}

static void add_field(CcdPicture *picture, const CcdSensorDrive *drive, const CcdSensorField *field)
{
    g_autoptr(GArray) deposits = g_array_new(FALSE, FALSE, sizeof(Deposit));
    const CcdSensorKind kind = drive->sensor->kind;
    CcdSpan rest;
    GArray *const travel = ccd_travel_find(drive, field, &rest);

    g_ptr_array_add(picture->travels, travel);
    g_array_set_clear_func(deposits, clear_deposit);
    add_deposit(deposits, drive, field, kind == CCD_SENSOR_FULL_FRAME ? &rest : NULL, 0);
    /* A full-frame sensor's old charge is light that fell on the way in. */
    if (kind != CCD_SENSOR_FULL_FRAME)
        add_older_deposits(deposits, drive, field);
    if (field->state != CCD_WELL_SOUND)
        picture->fault = field->state;

    for (guint i = 0; i < field->spans->len; i++) {
        const CcdSensorSpan *const span = &g_array_index(field->spans, CcdSensorSpan, i);
        if (span->content != CCD_CONTENT_EFFECTIVE || span->flaw == CCD_FLAW_PARTIAL ||
            span->flaw == CCD_FLAW_LEFT_OVER)
            continue;

        const CcdFlaw flaw = flaw_of(field, span);
        picture->span.end = span->span.end;
        if (flaw != CCD_FLAW_NONE) {
            picture->flaw = picture->flaw == CCD_FLAW_NONE ? flaw : MIN(picture->flaw, flaw);
            /* A frame shift costs a cut line and some that settle, and that is no harm. */
            if (flaw != CCD_FLAW_SETTLING && (flaw != CCD_FLAW_CUT || span->count > 1))
                picture->invalid_lines += span->count;
            continue;
        }
        if (picture->lines->len == 0)
            picture->columns = ccd_columns_measure(drive, ccd_sensor_span_line(span, 0).span);
        for (gint32 n = 0; n < span->count; n++) {
            const CcdTicks stored = kind == CCD_SENSOR_FRAME_TRANSFER
                                        ? span->span.start + n * span->period - span->readout.start
                                        : 0;
            add_line(
                picture, deposits,
                (CcdPictureLine){
                    .travel = travel,
                    .first_stage = (gint32)(span->first_stage + n * span->transfers),
                    .stages = (gint32)span->transfers,
                    .stored_s = (float)ccd_ticks_to_seconds(stored, drive->taps.ticks_per_second)});
        }
    }
}

/* The lines before `first` are in the order of their rows, and so are the rest. */
static void weave(GArray *lines, guint first)
{
    CcdPictureLine *const all = (CcdPictureLine *)lines->data;
    guint left = lines->len - first;
    g_autofree CcdPictureLine *later = g_memdup2(all + first, left * sizeof *all);

    for (guint to = lines->len; left > 0;)
        all[--to] = first > 0 && all[first - 1].middle > later[left - 1].middle ? all[--first]
                                                                                : later[--left];
}

CcdPicture *ccd_picture_new(const CcdSensorDrive *drive, CcdTicks time)
{
    const guint rows = (guint)drive->sensor->rows.effective;
    CcdPicture *const picture = g_new0(CcdPicture, 1);
    CcdReadout readout;

    picture->sensor = drive->sensor;
    picture->lines = g_array_sized_new(FALSE, FALSE, sizeof(CcdPictureLine), rows);
    picture->rows = g_array_sized_new(FALSE, FALSE, sizeof(CcdPictureRow), rows);
    picture->travels = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (!ccd_taps_unfinished_readout(&drive->taps, time, &readout))
        return picture;

    g_autoptr(GPtrArray) fields =
        ccd_sensor_frame_after(drive, ccd_sensor_frame_around(drive, readout.last.time));

    for (guint i = 0; i < fields->len; i++) {
        const CcdSensorField *const field = fields->pdata[i];
        const guint first = picture->lines->len;

        if (i == 0)
            picture->span = ccd_readout_span(&field->readout);
        add_field(picture, drive, field);
        if (first > 0)
            weave(picture->lines, first);
    }
    picture->width = picture->columns.count;
    picture->height = picture->width > 0 ? (gint32)picture->lines->len : 0;
    return picture;
}

void ccd_picture_free(CcdPicture *picture)
{
    if (picture == NULL)
        return;
    g_array_unref(picture->lines);
    g_array_unref(picture->rows);
    g_ptr_array_unref(picture->travels);
    g_free(picture);
}

/* For elements with no padding. */
static gboolean arrays_equal(const GArray *a, const GArray *b, gsize element_size)
{
    return a->len == b->len &&
           (a->len == 0 || memcmp(a->data, b->data, a->len * element_size) == 0);
}

static gboolean lines_are_alike(const CcdPictureLine *a, const CcdPictureLine *b)
{
    return a->first_row == b->first_row && a->own_rows == b->own_rows &&
           a->all_rows == b->all_rows && a->first_stage == b->first_stage &&
           a->stages == b->stages && a->stored_s == b->stored_s &&
           arrays_equal(a->travel, b->travel, sizeof(CcdTravelLeg));
}

gboolean ccd_pictures_are_alike(const CcdPicture *a, const CcdPicture *b)
{
    gboolean alike =
        a->sensor == b->sensor && a->columns.count == b->columns.count &&
        a->columns.first == b->columns.first && a->columns.binning == b->columns.binning &&
        a->invalid_lines == b->invalid_lines && a->fault == b->fault && a->flaw == b->flaw &&
        a->travels->len == b->travels->len && a->lines->len == b->lines->len &&
        arrays_equal(a->rows, b->rows, sizeof(CcdPictureRow));

    for (guint y = 0; alike && y < a->lines->len; y++)
        alike = lines_are_alike(&g_array_index(a->lines, CcdPictureLine, y),
                                &g_array_index(b->lines, CcdPictureLine, y));
    return alike;
}

gint32 ccd_picture_column(const CcdPicture *picture, gint32 x)
{
    const CcdColumns *const columns = &picture->columns;

    /* A second output reads inward from the far side. */
    if (x >= picture->width / picture->sensor->outputs)
        return picture->sensor->columns.effective - columns->first -
               (picture->width - x) * columns->binning;
    return columns->first + x * columns->binning;
}

static char *describe_loss(const CcdPicture *picture)
{
    if (picture->travels->len == 0)
        return g_strdup(_("There is no picture: nothing is read out."));
    if (picture->fault != CCD_WELL_SOUND)
        return g_strdup_printf(_("There is no picture: %s."), ccd_well_state_label(picture->fault));
    if (picture->lines->len > 0)
        return g_strdup(_("There is no picture: the reset gate lets no pixel through."));
    if (picture->flaw != CCD_FLAW_NONE)
        return g_strdup_printf(_("There is no picture, since every line is invalid. %s."),
                               ccd_flaw_label(picture->flaw));
    return g_strdup(_("There is no picture: no effective line comes out."));
}

char *ccd_picture_describe_harm(const CcdPicture *picture)
{
    if (picture->height == 0)
        return describe_loss(picture);
    if (picture->fault != CCD_WELL_SOUND)
        return g_strdup_printf(_("Part of the picture is lost: %s."),
                               ccd_well_state_label(picture->fault));
    if (picture->mixed_lines > 0)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                           "%d line also holds an older picture’s charge.",
                                           "%d lines also hold an older picture’s charge.",
                                           (gulong)picture->mixed_lines),
                               picture->mixed_lines);
    if (picture->invalid_lines > 0)
        return g_strdup_printf(_("Invalid lines are left out. %s."), ccd_flaw_label(picture->flaw));
    return NULL;
}

char *ccd_sensor_describe_response(const CcdSensor *sensor)
{
    const CcdLightResponse *const response = &sensor->response;

    if (response->basis == CCD_BASIS_ASSUMED)
        return g_strdup_printf(_("The response of the %s to light is assumed, so only compare one "
                                 "brightness with another."),
                               sensor->name);
    return *response->assumes != '\0' ? g_strdup_printf(_("Assumed: %s"), response->assumes) : NULL;
}
