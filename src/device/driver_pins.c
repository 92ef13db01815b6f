#include "device/driver_pins.h"

#include "device/expression.h"

#include <glib/gi18n-lib.h>

#define LOWEST 0
#define HIGHEST_OF_THREE 2

typedef struct {
    CcdDevice *device;
    CcdSignal *signals;
} Extension;

static gboolean has_driver(const CcdSignal *signal, gboolean is_vertical_driver)
{
    if (signal->follows != CCD_NONE || signal->role == CCD_ROLE_MECHANICAL_SHUTTER)
        return FALSE;
    if (signal->group == CCD_GROUP_VERTICAL || signal->group == CCD_GROUP_SHUTTER)
        return TRUE;
    return signal->level_count > 2 ||
           (!is_vertical_driver &&
            (signal->group == CCD_GROUP_HORIZONTAL || signal->group == CCD_GROUP_CLOCK));
}

/* The signal's next pulse from `*index` on that is no readout pulse, or NULL. */
static const CcdPulse *next_transfer(const CcdPattern *pattern, CcdIndex signal, CcdIndex *index)
{
    while (*index < pattern->pulse_count) {
        const CcdPulse *const pulse = &pattern->pulses[(*index)++];
        if (pulse->signal == signal && pulse->level != HIGHEST_OF_THREE)
            return pulse;
    }
    return NULL;
}

static gboolean transfer_alike(const CcdPattern *pattern, CcdIndex first, CcdIndex second)
{
    for (CcdIndex i = 0, k = 0;;) {
        const CcdPulse *const a = next_transfer(pattern, first, &i);
        const CcdPulse *const b = next_transfer(pattern, second, &k);
        if (a == NULL || b == NULL)
            return a == b;
        if (a->level != b->level || a->to_end != b->to_end ||
            !ccd_numbers_equal(a->from, b->from) || !ccd_numbers_equal(a->to, b->to))
            return FALSE;
    }
}

/* The first other pin of the same phase, as V1B is to V1A, which differs only in its readouts. */
static CcdIndex find_twin(const CcdDevice *device, CcdIndex index)
{
    const CcdSignal *const signal = &device->signals[index];
    const gsize stem = strlen(signal->name) - 1;

    if (signal->level_count < 3 || stem == 0 || !g_ascii_isdigit(signal->name[stem - 1]))
        return CCD_NONE;
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *const other = &device->signals[i];
        gboolean alike = i != index && other->level_count == 3 && other->idle == signal->idle &&
                         strlen(other->name) == stem + 1 && g_ascii_isalpha(other->name[stem]) &&
                         strncmp(other->name, signal->name, stem) == 0;

        for (CcdIndex k = 0; k < device->pattern_count && alike; k++)
            alike = transfer_alike(&device->patterns[k], index, i);
        if (alike)
            return i;
    }
    return CCD_NONE;
}

/* Takes `name`. */
static CcdIndex add_input(Extension *extension, char *name, CcdDriverInput input)
{
    CcdDevice *const device = extension->device;
    const CcdSignal *const pin = &device->signals[input.pin];
    CcdDriverInput *const kept = ccd_device_allocate(device, 1, sizeof input);
    g_autoptr(GString) free_name = g_string_new(name);
    g_autofree char *help =
        g_strdup_printf(_("An input of the inverting driver of %s."), pin->name);

    g_free(name);
    while (!ccd_device_add_name(device, CCD_LIST_SIGNALS, free_name->str))
        g_string_append_c(free_name, '_');
    *kept = input;
    extension->signals[device->signal_count] = (CcdSignal){
        .name = ccd_device_keep_text(device, free_name->str),
        .help = ccd_device_keep_text(device, help),
        .group = pin->group,
        .level_count = 2,
        .level_names = {"L", "H"},
        .idle = ccd_driver_input_level(kept, pin->idle),
        .active = ccd_driver_input_level(kept, pin->active),
        .pixel_rate = pin->pixel_rate,
        .clock = pin->clock,
        .follows = CCD_NONE,
        .delay.clock = CCD_NONE,
        .input = kept,
    };
    return device->signal_count++;
}

static void add_driver(Extension *extension, const CcdDevice *own, CcdIndex pin)
{
    const CcdDevice *const device = extension->device;
    const char *const name = own->signals[pin].name;
    const CcdIndex twin = find_twin(own, pin);
    CcdIndex transfer = CCD_NONE;

    for (CcdIndex i = own->signal_count; i < device->signal_count; i++) {
        if (device->signals[i].input->pin == twin)
            transfer = device->signals[i].input->transfer;
    }
    if (transfer == CCD_NONE)
        transfer = add_input(extension,
                             g_strdup_printf("X%.*s", (int)strlen(name) - (twin != CCD_NONE), name),
                             (CcdDriverInput){pin, CCD_LEVEL_BIT(LOWEST), CCD_NONE});
    if (own->signals[pin].level_count > 2)
        add_input(extension, g_strconcat("XSG", name + (*name == 'V'), NULL),
                  (CcdDriverInput){pin, CCD_LEVEL_BIT(HIGHEST_OF_THREE) - 1, transfer});
}

static CcdSetup *move_setup(const CcdSetup *setup, const CcdDevice *device)
{
    CcdSetup *const moved = ccd_setup_copy(setup);

    ccd_device_unref(moved->device);
    moved->device = ccd_device_ref(device);
    ccd_parameters_free(moved->parameters);
    moved->parameters = ccd_parameters_new(device);
    ccd_parameters_take(moved->parameters, setup->parameters, NULL);
    return moved;
}

static gboolean has_three_levels(const CcdDevice *device)
{
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].level_count > 2)
            return TRUE;
    }
    return FALSE;
}

gboolean ccd_device_takes_drivers(const CcdDevice *device)
{
    return device->table != NULL || has_three_levels(device);
}

static void replace_rows(CcdDevice *device, CcdRowList *rows)
{
    if (rows->count == 0)
        return;

    g_autoptr(GArray) inputs = ccd_driver_pins_replace(device, rows->signals, (guint)rows->count);

    rows->count = (CcdIndex)inputs->len;
    rows->signals = memcpy(ccd_device_allocate(device, inputs->len, sizeof(CcdIndex)), inputs->data,
                           inputs->len * sizeof(CcdIndex));
}

CcdSetup *ccd_setup_with_driver_pins(const CcdSetup *setup, GError **error)
{
    const CcdDevice *const own = setup->device;
    const gboolean is_vertical_driver = has_three_levels(own);

    if (!ccd_device_takes_drivers(own)) {
        ccd_fail(error, CCD_ERROR_BAD_VALUE,
                 _("the outputs of the %s are a driver’s inputs already"), own->name);
        return NULL;
    }

    /* No pin has more than two inputs. */
    CcdDevice *const device = ccd_device_derive(own);
    Extension extension = {
        device, ccd_device_allocate(device, 3 * (gsize)own->signal_count, sizeof(CcdSignal))};
    device->signals =
        memcpy(extension.signals, own->signals, (gsize)own->signal_count * sizeof(CcdSignal));
    for (CcdIndex i = 0; i < own->signal_count; i++) {
        if (has_driver(&own->signals[i], is_vertical_driver))
            add_driver(&extension, own, i);
    }
    replace_rows(device, &device->vertical_rows);
    replace_rows(device, &device->horizontal_rows);
    device->without_driver_pins = own;

    CcdSetup *const moved =
        device->signal_count <= CCD_MAX_SIGNALS ? move_setup(setup, device) : NULL;
    if (moved == NULL)
        ccd_fail(error, CCD_ERROR_BAD_VALUE,
                 _("with its drivers’ inputs, the %s would have more than %d signals"), own->name,
                 CCD_MAX_SIGNALS);
    ccd_device_unref(device);
    return moved;
}

gboolean ccd_device_has_driver_pins(const CcdDevice *device)
{
    return device->without_driver_pins != NULL;
}

CcdSetup *ccd_setup_without_driver_pins(const CcdSetup *setup)
{
    return move_setup(setup, setup->device->without_driver_pins);
}

CcdIndex ccd_driver_pin_of(const CcdDevice *device, CcdIndex signal)
{
    return (CcdIndex)(device->signals[signal].input != NULL ? device->signals[signal].input->pin
                                                            : signal);
}

void ccd_indices_add_once(GArray *signals, CcdIndex signal)
{
    for (guint i = 0; i < signals->len; i++) {
        if (g_array_index(signals, CcdIndex, i) == signal)
            return;
    }
    g_array_append_val(signals, signal);
}

GArray *ccd_driver_pins_replace(const CcdDevice *device, const CcdIndex *signals, guint count)
{
    GArray *const replaced = g_array_new(FALSE, FALSE, sizeof(CcdIndex));

    for (guint i = 0; i < (signals != NULL ? count : (guint)device->signal_count); i++) {
        const CcdIndex pin = (CcdIndex)(signals != NULL ? signals[i] : (int)i);
        gboolean is_driven = FALSE;

        for (CcdIndex k = 0; k < device->signal_count; k++) {
            const CcdDriverInput *const input = device->signals[k].input;
            if (input == NULL || input->pin != pin)
                continue;
            if (input->transfer != CCD_NONE)
                ccd_indices_add_once(replaced, input->transfer);
            ccd_indices_add_once(replaced, k);
            is_driven = TRUE;
        }
        if (!is_driven)
            ccd_indices_add_once(replaced, pin);
    }
    return replaced;
}

CcdLevel ccd_driver_input_level(const CcdDriverInput *input, CcdLevel level)
{
    return input == NULL || level == CCD_LEVEL_CLOCK ? level : input->high_at >> level & 1;
}

gint64 ccd_driver_input_delay(const CcdDevice *device, const CcdDriverInput *input,
                              const CcdPattern *pattern, const CcdPulse *pulse, gboolean is_end)
{
    if (input == NULL || input->transfer != CCD_NONE || !pattern->delays_driver ||
        device->signals[input->pin].group != CCD_GROUP_VERTICAL)
        return 0;

    const gboolean is_high = pulse->level == LOWEST;
    return is_high != (device->signals[input->pin].idle == LOWEST) && is_high != is_end;
}
