#include "engine/schedule.h"

#include "engine/memo.h"

static guint field_hash(gconstpointer key)
{
    const CcdField *const field = key;
    guint hash = 0;

    for (guint i = 0; i < field->piece_count; i++)
        hash = hash * 65599 + field->pieces[i].drawing->index * 31 +
               g_int64_hash(&field->pieces[i].start);
    return hash;
}

static gboolean field_equal(gconstpointer first, gconstpointer second)
{
    const CcdField *const a = first;
    const CcdField *const b = second;

    if (a->piece_count != b->piece_count)
        return FALSE;
    for (guint i = 0; i < a->piece_count; i++) {
        if (a->pieces[i].drawing != b->pieces[i].drawing ||
            a->pieces[i].start != b->pieces[i].start ||
            memcmp(&a->pieces[i].cut, &b->pieces[i].cut, sizeof(CcdOrigin)) != 0)
            return FALSE;
    }
    return TRUE;
}

CcdRaster *ccd_schedule_new(void)
{
    CcdRaster *const schedule = g_new0(CcdRaster, 1);

    schedule->runs = g_array_new(FALSE, FALSE, sizeof(CcdRun));
    schedule->drawings = ccd_memo_new();
    schedule->fields = g_hash_table_new_full(field_hash, field_equal, g_free, NULL);
    return schedule;
}

void ccd_schedule_free(CcdRaster *schedule)
{
    g_array_unref(schedule->runs);
    g_hash_table_unref(schedule->fields);
    g_hash_table_unref(schedule->drawings);
    g_free(schedule);
}

const CcdDrawing *ccd_schedule_drawing(CcdRaster *schedule, const CcdState *state, gsize size)
{
    CcdDrawing *drawing = ccd_memo_find(schedule->drawings, state->values, size);

    if (drawing == NULL) {
        drawing = ccd_memo_add(schedule->drawings, state->values, size, sizeof *drawing);

        const guint8 *const kept = (const guint8 *)(drawing + 1);
        drawing->index = g_hash_table_size(schedule->drawings) - 1;
        drawing->state = *state;
        drawing->state.values = (gconstpointer)kept;
        drawing->state.plan = kept + ((const guint8 *)state->plan - (const guint8 *)state->values);
        drawing->shape = state->device->sequencer->shape(&drawing->state);
    }
    return drawing;
}

const CcdField *ccd_schedule_field(CcdRaster *schedule, const GArray *pieces, CcdCounts length)
{
    const CcdField wanted = {g_hash_table_size(schedule->fields), length, pieces->len,
                             (gconstpointer)pieces->data};
    CcdField *field = g_hash_table_lookup(schedule->fields, &wanted);

    if (field == NULL) {
        field = g_malloc(sizeof(CcdField) + pieces->len * sizeof(CcdPiece));
        *field = wanted;
        field->pieces = memcpy(field + 1, pieces->data, pieces->len * sizeof(CcdPiece));
        g_hash_table_add(schedule->fields, field);
    }
    return field;
}

CcdCounts ccd_schedule_turn_length(const CcdRaster *schedule, const CcdRun *run)
{
    if (run->field != NULL)
        return run->field->length;
    return ccd_counts_add(run->start, ccd_schedule_run(schedule, run->first_run)->start, -1);
}

static void add_run(CcdRaster *schedule, CcdRun run)
{
    run.start = schedule->end;
    g_array_append_val(schedule->runs, run);
    schedule->end = ccd_counts_add(run.start, ccd_schedule_turn_length(schedule, &run), run.turns);
}

void ccd_schedule_add_fields(CcdRaster *schedule, const CcdField *field, gint64 turns)
{
    add_run(schedule, (CcdRun){.field = field, .turns = turns});
}

void ccd_schedule_add_loop(CcdRaster *schedule, guint first_run, gint64 turns)
{
    add_run(schedule, (CcdRun){.first_run = first_run, .turns = turns});
}

void ccd_schedule_end_lead(CcdRaster *schedule)
{
    for (guint i = 0; i < schedule->runs->len; i++) {
        CcdRun *const run = &g_array_index(schedule->runs, CcdRun, i);
        run->start = ccd_counts_add(run->start, schedule->end, -1);
    }
    schedule->lead_runs = schedule->runs->len;
    schedule->end = (CcdCounts){0};
}

void ccd_schedule_restart(CcdRaster *schedule)
{
    g_array_set_size(schedule->runs, 0);
    schedule->end = (CcdCounts){0};
}
