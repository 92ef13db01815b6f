#include "engine/machine_private.h"

#include "device/serial_port.h"
#include "engine/memo.h"

/* With fewer, keeping what calls did costs more than it saves. */
#define MIN_EVENTS_TO_KEEP_CALLS 8

static gsize aligned(gsize size)
{
    return (size + sizeof(gint64) - 1) / sizeof(gint64) * sizeof(gint64);
}

CcdMachine *ccd_machine_new(const CcdSetup *setup, const CcdParameters *parameters,
                            CcdRecord *record)
{
    const CcdDevice *const device = setup->device;
    const gsize values_size = aligned(ccd_device_values_size(device));
    CcdMachine *const machine = g_new0(CcdMachine, 1);

    machine->setup = setup;
    machine->record = record;
    machine->drawing_size = values_size + aligned(device->sequencer->plan_size);
    machine->size = machine->drawing_size + values_size + aligned(device->sequencer->memory_size);
    machine->bytes = (guint8 *)g_malloc0(sizeof(CcdCallKey) + machine->size) + sizeof(CcdCallKey);
    machine->scratch = g_malloc0(values_size);
    if (setup->events->len >= MIN_EVENTS_TO_KEEP_CALLS && device->latch_count <= CCD_LATCH_BITS)
        machine->calls = ccd_memo_new();
    machine->values = (gpointer)machine->bytes;
    machine->plan = machine->bytes + values_size;
    machine->written = (gpointer)(machine->bytes + machine->drawing_size);
    machine->memory = machine->bytes + machine->drawing_size + values_size;
    machine->state = (CcdState){device, parameters, machine->values, machine->plan};
    machine->waiting = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    machine->recent_codes = g_ptr_array_new_with_free_func(g_free);
    machine->latched_at = g_new(CcdTicks, (gsize)device->latch_count);
    ccd_machine_forget_latches(machine);
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        machine->values[i] = machine->written[i] = setup->values[i];
        g_ptr_array_add(machine->waiting, g_array_new(FALSE, FALSE, sizeof(guint)));
    }
    return machine;
}

void ccd_machine_free(CcdMachine *machine)
{
    g_ptr_array_unref(machine->waiting);
    g_ptr_array_unref(machine->recent_codes);
    g_clear_error(&machine->refusal);
    g_free(machine->latched_at);
    g_clear_pointer(&machine->calls, g_hash_table_unref);
    g_free(machine->scratch);
    g_free(machine->bytes - sizeof(CcdCallKey));
    g_free(machine);
}

const CcdState *ccd_machine_state(const CcdMachine *machine)
{
    return &machine->state;
}

gpointer ccd_machine_plan(CcdMachine *machine)
{
    return machine->plan;
}

gpointer ccd_machine_memory(CcdMachine *machine)
{
    return machine->memory;
}

static CcdIndex setting_named(const CcdMachine *machine, const char *name)
{
    return ccd_device_index(machine->state.device, CCD_LIST_SETTINGS, name);
}

gint32 ccd_machine_setting(const CcdMachine *machine, const char *name)
{
    return machine->values[setting_named(machine, name)];
}

gint32 ccd_machine_written(const CcdMachine *machine, const char *name)
{
    return machine->written[setting_named(machine, name)];
}

void ccd_machine_write(CcdMachine *machine, const char *name, gint32 value)
{
    machine->written[setting_named(machine, name)] = value;
}

void ccd_machine_shift_latches(CcdMachine *machine, CcdTicks since, CcdTicks by)
{
    for (CcdIndex i = 0; i < machine->state.device->latch_count; i++) {
        if (machine->latched_at[i] >= since)
            machine->latched_at[i] += by;
    }
}

void ccd_machine_forget_latches(CcdMachine *machine)
{
    for (CcdIndex i = 0; i < machine->state.device->latch_count; i++)
        machine->latched_at[i] = -CCD_TICKS_HORIZON;
}

static void narrow_window(CcdMachine *machine, CcdIndex latch, guint event)
{
    const CcdSerialPort *const port = machine->state.device->serial;
    CcdSpan *const window = &machine->record->windows[event];

    if (port != NULL && latch == port->strobe_latch)
        return;
    window->start = MAX(window->start, machine->latched_at[latch]);
    if (window->end == -CCD_TICKS_HORIZON)
        window->end = machine->now;
}

void ccd_machine_settle(CcdMachine *machine, CcdIndex setting, CcdFate fate)
{
    GArray *const events = machine->waiting->pdata[setting];

    for (guint i = 0; i < events->len; i++) {
        const guint event = g_array_index(events, guint, i);
        CcdOutcome *const outcome = &machine->record->outcomes[event];
        if (fate == CCD_FATE_APPLIED) {
            outcome->effective = machine->now;
            narrow_window(machine, machine->state.device->settings[setting].latch, event);
        }
        if (outcome->fate == CCD_FATE_PENDING || fate != CCD_FATE_APPLIED)
            outcome->fate = fate;
    }
    if (events->len > 0)
        g_array_set_size(events, 0);
}

void ccd_machine_pass_latch(CcdMachine *machine, CcdIndex latch)
{
    const CcdDevice *const device = machine->state.device;

    if (machine->calls == NULL || machine->awaited & ccd_latch_bit(latch)) {
        for (CcdIndex i = 0; i < device->setting_count; i++) {
            if (device->settings[i].latch == latch)
                ccd_machine_settle(machine, i, CCD_FATE_APPLIED);
        }
    }
    machine->awaited &= ~ccd_latch_bit(latch);
    machine->latched |= ccd_latch_bit(latch);
    machine->latched_at[latch] = machine->now;
}

void ccd_machine_latch(CcdMachine *machine, const char *latch)
{
    const CcdDevice *const device = machine->state.device;
    const CcdIndex index = ccd_device_index(device, CCD_LIST_LATCHES, latch);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].latch == index)
            machine->values[i] = machine->written[i];
    }
    ccd_machine_pass_latch(machine, index);
}

gboolean ccd_machine_awaits(const CcdMachine *machine, const char *latch)
{
    const CcdDevice *const device = machine->state.device;
    const CcdIndex index = ccd_device_index(device, CCD_LIST_LATCHES, latch);
    gboolean has_event = FALSE;

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].latch != index)
            continue;
        if (machine->values[i] != machine->written[i])
            return TRUE;
        has_event |= ((const GArray *)machine->waiting->pdata[i])->len > 0;
    }
    machine->record->consulted |= (machine->awaited & ccd_latch_bit(index)) != 0;
    return has_event;
}

void ccd_machine_reset_fields(CcdMachine *machine)
{
    const CcdDevice *const device = machine->state.device;

    machine->record->consulted |= machine->awaited != 0;
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind == CCD_SETTING_FIELD) {
            machine->values[i] = machine->written[i] = device->settings[i].reset_value;
            ccd_machine_settle(machine, i, CCD_FATE_OVERWRITTEN);
        }
    }
}

void ccd_machine_offer(CcdMachine *machine, gint32 id, CcdFieldPoint point)
{
    CcdOffers *const offers = &machine->offers;
    const gint64 clock =
        ccd_field_shape_line_start(machine->shape, point.line.value) + point.clock.value;

    if (clock < machine->earliest_clock || clock >= ccd_field_shape_clocks(machine->shape) ||
        (offers->count > 0 && clock > offers->clock))
        return;
    if (offers->count == 0 || clock < offers->clock)
        *offers = (CcdOffers){.clock = clock, .origin = ccd_point_origin(point, CCD_CAUSE_EVENT)};
    g_assert(offers->count < CCD_MAX_POINTS_AT_ONCE);
    offers->ids[offers->count++] = id;
}

void ccd_machine_offer_each_line(CcdMachine *machine, gint32 id, CcdMark clock)
{
    const gint32 line = ccd_machine_line(machine);

    ccd_machine_offer(machine, id, (CcdFieldPoint){CCD_MARK(line), clock});
    ccd_machine_offer(machine, id, (CcdFieldPoint){CCD_MARK(line + 1), clock});
}

gint32 ccd_machine_line(const CcdMachine *machine)
{
    if (machine->place == 0)
        return 0;
    return ccd_field_shape_line_at(machine->shape,
                                   machine->place / machine->shape->ticks_per_clock);
}

gint32 ccd_machine_clock(const CcdMachine *machine)
{
    if (machine->place == 0)
        return 0;
    return (gint32)(machine->place / machine->shape->ticks_per_clock -
                    ccd_field_shape_line_start(machine->shape, ccd_machine_line(machine)));
}

/* NULL when the pin has not changed that often. */
static const CcdPinChange *recent_change(const CcdMachine *machine, const char *pin, guint back)
{
    const GArray *const changes = machine->record->pin_changes->pdata[setting_named(machine, pin)];

    machine->record->consulted = TRUE;
    return back < changes->len ? &g_array_index(changes, CcdPinChange, changes->len - 1 - back)
                               : NULL;
}

CcdTicks ccd_machine_pin_age(const CcdMachine *machine, const char *pin)
{
    const CcdPinChange *const last = recent_change(machine, pin, 0);

    return last == NULL ? CCD_TICKS_HORIZON : machine->now - last->time;
}

CcdTicks ccd_machine_pin_former_width(const CcdMachine *machine, const char *pin)
{
    const CcdPinChange *const former = recent_change(machine, pin, 1);

    return former == NULL ? CCD_TICKS_HORIZON : former[1].time - former->time;
}

gint32 ccd_machine_pin_ticket(const CcdMachine *machine, const char *pin)
{
    const CcdPinChange *const last = recent_change(machine, pin, 0);

    return last == NULL ? 0 : (gint32)last->event + 1;
}

void ccd_machine_ignore_ticket(CcdMachine *machine, gint32 ticket, const char *reason)
{
    machine->record->consulted |= ticket > 0;
    if (ticket > 0) {
        CcdOutcome *const outcome = &machine->record->outcomes[ticket - 1];
        *outcome = (CcdOutcome){outcome->sent, outcome->sent, CCD_FATE_IGNORED, reason};
    }
}

void ccd_machine_credit_ticket(CcdMachine *machine, gint32 ticket)
{
    machine->record->consulted |= ticket > 0;
    if (ticket > 0 && machine->record->outcomes[ticket - 1].fate != CCD_FATE_IGNORED) {
        CcdOutcome *const outcome = &machine->record->outcomes[ticket - 1];
        *outcome = (CcdOutcome){outcome->sent, machine->now, CCD_FATE_APPLIED, NULL};
    }
}

void ccd_machine_ignore_pin(CcdMachine *machine, const char *pin, const char *reason)
{
    ccd_machine_ignore_ticket(machine, ccd_machine_pin_ticket(machine, pin), reason);
}

void ccd_machine_credit_pin(CcdMachine *machine, const char *pin)
{
    ccd_machine_credit_ticket(machine, ccd_machine_pin_ticket(machine, pin));
}

void ccd_machine_refuse(CcdMachine *machine, GError *error)
{
    if (machine->refusal == NULL)
        machine->refusal = g_steal_pointer(&error);
    g_clear_error(&error);
}

void ccd_machine_diagnose(CcdMachine *machine, const CcdDiagnostic *finding, const char *format,
                          ...)
{
    machine->record->consulted = TRUE;
    if (machine->silent ||
        g_ptr_array_find_with_equal_func(machine->recent_codes, finding->code, g_str_equal, NULL))
        return;
    g_ptr_array_add(machine->recent_codes, g_strdup(finding->code));

    CcdDiagnostic placed = *finding;
    placed.placed = TRUE;
    placed.time = machine->now;

    va_list arguments;
    va_start(arguments, format);
    ccd_diagnostics_add_valist(machine->record->diagnostics, &placed, format, arguments);
    va_end(arguments);
}
