#include "device/setup.h"

#include "device/value_text.h"
#include "device/word.h"

#include <glib/gi18n-lib.h>

CcdEvent *ccd_event_new(CcdIndex assignment_count)
{
    CcdEvent *const event =
        g_atomic_rc_box_alloc0(sizeof(CcdEvent) + (gsize)assignment_count * sizeof(CcdAssignment));

    event->assignment_count = assignment_count;
    return event;
}

CcdEvent *ccd_event_copy(const CcdEvent *event)
{
    CcdEvent *const copy = ccd_event_new(event->assignment_count);

    *copy = *event;
    copy->label = g_strdup(event->label);
    copy->unknown = g_strdup(event->unknown);
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        copy->assignments[i] = event->assignments[i];
    return copy;
}

CcdEvent *ccd_event_ref(CcdEvent *event)
{
    return g_atomic_rc_box_acquire(event);
}

static void event_clear(gpointer data)
{
    CcdEvent *const event = data;

    g_free(event->label);
    g_free(event->unknown);
}

void ccd_event_unref(CcdEvent *event)
{
    g_atomic_rc_box_release_full(event, event_clear);
}

static gboolean check_time(const CcdEvent *event, GError **error)
{
    const CcdRasterPoint *const point = &event->at.point;
    const gboolean timed = event->at.kind == CCD_POSITION_TIME;

    if (timed ? event->at.seconds.numerator < 0
              : point->field < 0 || point->line < 0 || point->clock < 0)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("an event cannot come before time 0; put what holds by then in the "
                          "settings"));
    if (timed ? !ccd_seconds_within_timeline(event->at.seconds)
              : MAX(point->field, MAX(point->line, point->clock)) > CCD_MAX_RASTER_COUNT)
        return ccd_fail(error, CCD_ERROR_LIMIT,
                        _("the event lies past the 24 hours of a timeline"));
    if (event->has_width &&
        (event->width.numerator <= 0 || !ccd_seconds_within_timeline(event->width)))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("a width must be longer than 0, and at most 24 hours"));
    return TRUE;
}

gboolean ccd_event_check(const CcdEvent *event, const CcdDevice *device, GError **error)
{
    gboolean only_pins = !event->has_word;

    if (!check_time(event, error))
        return FALSE;
    if (!event->has_word && event->assignment_count == 0)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("the event does nothing: give it settings to change, or a word to send"));
    if (event->has_word && !ccd_word_check_size(device, event->word, error))
        return FALSE;

    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdSetting *const setting = &device->settings[event->assignments[i].setting];
        if (!ccd_setting_check(setting, event->assignments[i].value, error))
            return FALSE;
        only_pins = only_pins && setting->kind == CCD_SETTING_PIN;
    }
    if (event->has_width && !only_pins)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("only pins return after a width; set anything else back with a second "
                          "event"));
    return TRUE;
}

static gboolean seconds_equal(CcdSeconds a, CcdSeconds b)
{
    return (CcdWide)a.numerator * b.denominator == (CcdWide)b.numerator * a.denominator;
}

static gboolean position_equal(const CcdPosition *a, const CcdPosition *b)
{
    if (a->kind != b->kind)
        return FALSE;
    return a->kind == CCD_POSITION_TIME ? seconds_equal(a->seconds, b->seconds)
                                        : memcmp(&a->point, &b->point, sizeof a->point) == 0;
}

gboolean ccd_event_acts_alike(const CcdEvent *a, const CcdEvent *b)
{
    if (!position_equal(&a->at, &b->at) || a->has_width != b->has_width ||
        (a->has_width && !seconds_equal(a->width, b->width)) || a->has_word != b->has_word ||
        (a->has_word && a->word != b->word) || a->assignment_count != b->assignment_count)
        return FALSE;
    for (CcdIndex i = 0; i < a->assignment_count; i++) {
        if (a->assignments[i].setting != b->assignments[i].setting ||
            a->assignments[i].value != b->assignments[i].value)
            return FALSE;
    }
    return TRUE;
}

static gboolean event_equal(const CcdEvent *a, const CcdEvent *b)
{
    return a == b || (ccd_event_acts_alike(a, b) && a->step == b->step &&
                      g_strcmp0(a->label, b->label) == 0 && g_strcmp0(a->unknown, b->unknown) == 0);
}

CcdSetup *ccd_setup_new(const CcdDevice *device)
{
    CcdSetup *const setup = g_new0(CcdSetup, 1);

    setup->device = ccd_device_ref(device);
    setup->values = g_malloc0(ccd_device_values_size(device));
    for (CcdIndex i = 0; i < device->setting_count; i++)
        setup->values[i] = device->settings[i].reset_value;
    setup->parameters = ccd_parameters_new(device);
    setup->events = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_event_unref);
    setup->steps = g_array_new(FALSE, FALSE, sizeof(CcdSequenceStep));
    return setup;
}

CcdSetup *ccd_setup_copy(const CcdSetup *setup)
{
    CcdSetup *const copy = g_new0(CcdSetup, 1);

    copy->device = ccd_device_ref(setup->device);
    copy->title = g_strdup(setup->title);
    copy->values = g_memdup2(setup->values, ccd_device_values_size(setup->device));
    copy->parameters = ccd_parameters_copy(setup->parameters);
    copy->events = g_ptr_array_new_full(setup->events->len, (GDestroyNotify)ccd_event_unref);
    for (guint i = 0; i < setup->events->len; i++)
        g_ptr_array_add(copy->events, ccd_event_ref(setup->events->pdata[i]));
    copy->steps = g_array_copy(setup->steps);
    copy->view = g_strdup(setup->view);
    copy->unknown = g_strdup(setup->unknown);
    return copy;
}

void ccd_setup_free(CcdSetup *setup)
{
    g_free(setup->title);
    g_free(setup->values);
    ccd_parameters_free(setup->parameters);
    g_ptr_array_unref(setup->events);
    g_array_unref(setup->steps);
    g_free(setup->view);
    g_free(setup->unknown);
    ccd_device_unref(setup->device);
    g_free(setup);
}

gboolean ccd_setup_equal(const CcdSetup *a, const CcdSetup *b)
{
    if (!ccd_parameters_equal(a->parameters, b->parameters) || g_strcmp0(a->title, b->title) != 0 ||
        g_strcmp0(a->unknown, b->unknown) != 0 || a->events->len != b->events->len ||
        a->steps->len != b->steps->len ||
        memcmp(a->values, b->values, ccd_device_values_size(a->device)) != 0)
        return FALSE;
    for (guint i = 0; i < a->steps->len; i++) {
        if (!ccd_sequence_step_equal(&g_array_index(a->steps, CcdSequenceStep, i),
                                     &g_array_index(b->steps, CcdSequenceStep, i)))
            return FALSE;
    }
    for (guint i = 0; i < a->events->len; i++) {
        if (!event_equal(a->events->pdata[i], b->events->pdata[i]))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_setting_check(const CcdSetting *setting, gint64 value, GError **error)
{
    if (value >= setting->minimum && value <= setting->maximum)
        return TRUE;

    g_autofree char *given = ccd_setting_to_number_text(setting, value);
    g_autofree char *minimum = ccd_setting_to_number_text(setting, setting->minimum);
    g_autofree char *maximum = ccd_setting_to_number_text(setting, setting->maximum);
    return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s does not fit %s, which takes %s to %s"),
                    given, setting->name, minimum, maximum);
}

gboolean ccd_setup_set(CcdSetup *setup, CcdIndex setting, gint64 value, GError **error)
{
    if (!ccd_setting_check(&setup->device->settings[setting], value, error))
        return FALSE;
    setup->values[setting] = (gint32)value;
    return TRUE;
}
