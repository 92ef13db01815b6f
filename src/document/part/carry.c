#include "document/part/carry.h"

#include "device/value_text.h"
#include "files/device/device_file.h"

static int count_of(const CcdDevice *device, CcdDeviceList list)
{
    if (list == CCD_LIST_SETTINGS)
        return device->setting_count;
    return list == CCD_LIST_SIGNALS ? device->signal_count : device->parameter_count;
}

static const char *name_of(const CcdDevice *device, CcdDeviceList list, CcdIndex index)
{
    if (list == CCD_LIST_SETTINGS)
        return device->settings[index].name;
    return list == CCD_LIST_SIGNALS ? device->signals[index].name : device->parameters[index].name;
}

static CcdIndex counterpart(const CcdDevice *from, const CcdDevice *to, CcdDeviceList list,
                            CcdIndex index)
{
    const CcdIndex namesake = ccd_device_find(to, list, name_of(from, list, index), NULL);
    const gboolean renamed =
        namesake == CCD_NONE && count_of(from, list) == count_of(to, list) &&
        ccd_device_find(from, list, name_of(to, list, index), NULL) == CCD_NONE;

    if (renamed)
        return index;
    return namesake;
}

/* Through its text, so that a choice keeps its name and a time its length. */
static gboolean carry_assignment(const CcdDevice *from, const CcdDevice *to, CcdAssignment was,
                                 CcdAssignment *is)
{
    g_autofree char *text = ccd_setting_to_text(&from->settings[was.setting], was.value);

    is->setting = counterpart(from, to, CCD_LIST_SETTINGS, was.setting);
    return is->setting != CCD_NONE &&
           ccd_setting_parse(&to->settings[is->setting], text, &is->value, NULL);
}

static void carry_event(const CcdDevice *from, const CcdEvent *event, CcdSetup *setup)
{
    g_autoptr(CcdEvent) copy = ccd_event_copy(event);

    copy->assignment_count = 0;
    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        if (carry_assignment(from, setup->device, event->assignments[i],
                             &copy->assignments[copy->assignment_count]))
            copy->assignment_count++;
    }
    if (ccd_event_check(copy, setup->device, NULL))
        g_ptr_array_add(setup->events, g_steal_pointer(&copy));
}

CcdSetup *ccd_setup_carry(const CcdSetup *setup, const CcdDevice *device)
{
    const CcdDevice *from = setup->device;
    CcdSetup *carried = ccd_setup_new(device);

    for (CcdIndex i = 0; i < from->setting_count; i++) {
        CcdAssignment is;
        if (setup->values[i] != from->settings[i].reset_value &&
            carry_assignment(from, device, (CcdAssignment){i, setup->values[i]}, &is))
            carried->values[is.setting] = is.value;
    }
    for (CcdIndex i = 0; i < from->parameter_count; i++) {
        const CcdIndex index = counterpart(from, device, CCD_LIST_PARAMETERS, i);
        if (index != CCD_NONE && ccd_parameters_is_set(setup->parameters, i))
            ccd_parameters_set(carried->parameters, index,
                               ccd_parameters_value(setup->parameters, i),
                               ccd_parameters_source(setup->parameters, i), NULL);
    }
    for (guint i = 0; i < setup->events->len; i++)
        carry_event(from, setup->events->pdata[i], carried);
    g_array_append_vals(carried->steps, setup->steps->data, setup->steps->len);
    carried->title = g_strdup(setup->title);
    carried->view = g_strdup(setup->view);
    carried->unknown = g_strdup(setup->unknown);
    return carried;
}

CcdSetup *ccd_setup_carry_to_text(const CcdSetup *setup, const char *text, const char *path,
                                  GError **error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(CcdDeviceRef) device = ccd_device_file_parse(text, name, path, error);

    return device ? ccd_setup_carry(setup, device) : NULL;
}

static gboolean same_rows(CcdRowList a, CcdRowList b)
{
    return a.count == b.count &&
           memcmp(a.signals, b.signals, (gsize)a.count * sizeof *a.signals) == 0;
}

gboolean ccd_parts_line_up(const CcdDevice *a, const CcdDevice *b)
{
    for (CcdIndex i = 0; i < a->signal_count; i++) {
        if (counterpart(a, b, CCD_LIST_SIGNALS, i) != i)
            return FALSE;
    }
    return g_str_equal(a->id, b->id) && a->signal_count == b->signal_count &&
           same_rows(a->vertical_rows, b->vertical_rows) &&
           same_rows(a->horizontal_rows, b->horizontal_rows);
}
