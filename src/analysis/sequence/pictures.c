#include "analysis/sequence/pictures.h"

#include "analysis/checks/trigger_plan.h"
#include "analysis/sensor/stream.h"
#include "engine/meaning.h"

/* The search looks this far after each of this many events, so that its cost is bounded. */
#define EXPOSURES_AFTER_AN_EVENT 3
#define MAX_EVENTS_SEARCHED 48

/* An exposure that merely runs through a change of mode or a trigger can last nearly this long. */
#define MIN_LONG_FRAMES 2

typedef enum {
    MERIT_TRIGGERED,
    MERIT_SHUTTERED,
    MERIT_LONG_TICKS,
    MERIT_OTHER_MODE,
    MERIT_READING_TICKS,
    MERIT_SHOWS_EVENT_OF, /* When the event acts, if the whole exposure is later */
    MERIT_EARLINESS,
    MERIT_COUNT,
} Merit;

static CcdRasterPlace place_of_readout(const CcdTimeline *timeline, const CcdExposure *exposure)
{
    return ccd_raster_locate(ccd_timeline_raster(timeline), exposure->readout.last.time);
}

static CcdTicks reading_ticks(const CcdTimeline *timeline, CcdTicks time)
{
    const CcdRasterPlace place = ccd_raster_locate(ccd_timeline_raster(timeline), time);

    return (place.field.end - place.field.start) * place.shape->fields_per_picture;
}

static gboolean outranks(const gint64 *merits, const gint64 *best)
{
    for (Merit merit = 0; merit < MERIT_COUNT; merit++) {
        if (merits[merit] != best[merit])
            return merits[merit] > best[merit];
    }
    return FALSE;
}

CcdSpan ccd_pictures_find_main(const CcdSetup *setup, const CcdTimeline *timeline)
{
    const guint count = ccd_timeline_event_count(timeline);
    g_autofree char *first_mode = ccd_meaning_of_drive(setup->parameters, setup->values);
    gint64 best[MERIT_COUNT] = {0};
    CcdSpan found = {0};

    for (guint i = 0; i < count; i += 1 + count / MAX_EVENTS_SEARCHED) {
        const CcdOutcome *const outcome = ccd_timeline_outcome(timeline, i);
        gboolean triggers = outcome->fate == CCD_FATE_APPLIED && ccd_event_is_trigger(setup, i);
        CcdExposure each = {.end.time = outcome->effective - 1};

        for (int j = 0;
             j < EXPOSURES_AFTER_AN_EVENT && ccd_exposure_next(timeline, each.end.time, &each);
             j++) {
            const CcdTicks reading = reading_ticks(timeline, each.readout.last.time);
            const CcdTicks length = each.end.time - each.start.time;
            g_autofree char *mode = ccd_meaning_of_drive(
                setup->parameters, ccd_timeline_values_at(timeline, each.readout.last.time));
            const gint64 merits[MERIT_COUNT] = {
                [MERIT_TRIGGERED] = triggers && each.start.time > outcome->sent &&
                                    each.started_by != CCD_BOUND_READOUT,
                [MERIT_SHUTTERED] = each.ended_by == CCD_BOUND_MECHANICAL_SHUTTER,
                [MERIT_LONG_TICKS] =
                    length >=
                            MIN_LONG_FRAMES * MAX(reading, reading_ticks(timeline, each.start.time))
                        ? length
                        : 0,
                [MERIT_OTHER_MODE] = !g_str_equal(mode, first_mode),
                [MERIT_READING_TICKS] =
                    place_of_readout(timeline, &each).shape->starts_frame ? reading : 0,
                [MERIT_SHOWS_EVENT_OF] =
                    each.start.time >= outcome->effective ? outcome->effective + 1 : 0,
                [MERIT_EARLINESS] = CCD_TICKS_HORIZON - each.end.time,
            };

            triggers = triggers && !merits[MERIT_TRIGGERED];
            if (outranks(merits, best)) {
                memcpy(best, merits, sizeof best);
                found = (CcdSpan){each.start.time, each.end.time};
            }
        }
    }
    return found;
}

/* Moves on, or back, by one picture of that many readouts. Gives the time between, or 0. */
static CcdTicks step_picture(const CcdTimeline *timeline, CcdReadout *readout, gint32 fields,
                             gboolean later)
{
    const CcdTicks from = readout->first.time;

    for (gint32 i = 0; i < fields; i++) {
        if (!(later ? ccd_readout_next(timeline, readout->last.time, readout)
                    : ccd_readout_previous(timeline, readout->first.time, readout)))
            return 0;
    }
    return ABS(readout->first.time - from);
}

CcdTicks ccd_picture_period(const CcdTimeline *timeline, const CcdExposure *exposure)
{
    const gint32 fields = place_of_readout(timeline, exposure).shape->fields_per_picture;
    CcdReadout earlier = exposure->readout;
    CcdReadout later = exposure->readout;
    const CcdTicks before = step_picture(timeline, &earlier, fields, FALSE);
    const CcdTicks period = step_picture(timeline, &later, fields, TRUE);
    const CcdTicks after = step_picture(timeline, &later, fields, TRUE);
    const gboolean stands_alone = exposure->ended_by == CCD_BOUND_MECHANICAL_SHUTTER ||
                                  exposure->end.time - exposure->start.time > period;

    return !stands_alone && (period == before || period == after) ? period : 0;
}

CcdSensorOutput ccd_picture_output(const CcdSensorDrive *drive, const CcdExposure *exposure)
{
    return ccd_sensor_output_measure(drive,
                                     ccd_sensor_frame_around(drive, exposure->readout.last.time));
}

CcdTicks ccd_picture_end(const CcdSensorDrive *drive, const CcdExposure *exposure)
{
    CcdReadout last = exposure->readout;
    CcdReadout next;

    while (ccd_taps_next_readout(&drive->taps, last.last.time, &next) &&
           ccd_sensor_frame_around(drive, next.last.time) < exposure->readout.first.time)
        last = next;

    /* A picture may run on into the next field, as far as the next readout. */
    const CcdSpan field = ccd_raster_locate(drive->taps.raster, last.last.time).field;
    const CcdSpan reading = {last.last.time, last.last.time + 2 * (field.end - field.start)};
    g_autoptr(GArray) spans =
        ccd_sensor_stream_spans(drive, reading, 2, field.end - field.start, NULL);
    CcdTicks end = last.last.time;

    for (guint i = 0; i < spans->len; i++) {
        const CcdSensorSpan *const span = &g_array_index(spans, CcdSensorSpan, i);
        if (span->content == CCD_CONTENT_EFFECTIVE && span->flaw != CCD_FLAW_LEFT_OVER &&
            span->readout.start == last.first.time)
            end = span->span.end;
    }
    return end;
}
