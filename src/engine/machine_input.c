/* Events as they reach a machine: pins change, and words load and await their latch points. */
#include "engine/machine_private.h"

#include <glib/gi18n-lib.h>

static const CcdEvent *event_at(const CcdMachine *machine, guint index)
{
    return machine->setup->events->pdata[index];
}

static gboolean assigns(const CcdEvent *event, CcdIndex setting)
{
    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        if (event->assignments[i].setting == setting)
            return TRUE;
    }
    return FALSE;
}

static void note_overwrite(CcdMachine *machine, CcdIndex index)
{
    const CcdSetting *const setting = &machine->state.device->settings[index];
    const CcdLatch *const latch = &machine->state.device->latches[setting->latch];
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "write-overwritten",
                                   .source = latch->source,
                                   .assumed = latch->basis == CCD_BASIS_ASSUMED};

    ccd_machine_settle(machine, index, CCD_FATE_OVERWRITTEN);
    ccd_machine_diagnose(machine, &finding,
                         _("%s is written again before its value %d has acted. It takes effect %s: "
                           "send the second write after that."),
                         setting->name, machine->written[index], latch->label);
}

static void store(CcdMachine *machine, CcdIndex index, gint32 value, guint event)
{
    const CcdSetting *const setting = &machine->state.device->settings[index];

    if (value == machine->written[index])
        return;
    if (setting->kind == CCD_SETTING_PIN) {
        const CcdPinChange change = {machine->now, value, event};
        g_array_append_val(machine->record->pin_changes->pdata[index], change);
    } else if (machine->written[index] != machine->values[index]) {
        note_overwrite(machine, index);
    }
    machine->written[index] = value;
    if (setting->latch == CCD_NONE)
        machine->values[index] = value;
}

/* A word carries fields that its event neither names nor changes; it does not wait for those. */
static void write_setting(CcdMachine *machine, CcdIndex index, gint32 value, guint event)
{
    const gboolean meant =
        value != machine->written[index] || assigns(event_at(machine, event), index);

    store(machine, index, value, event);
    if (meant && machine->state.device->settings[index].latch != CCD_NONE) {
        g_array_append_val(machine->waiting->pdata[index], event);
        machine->awaited |= ccd_latch_bit(machine->state.device->settings[index].latch);
        if (machine->record->outcomes[event].fate == CCD_FATE_APPLIED)
            machine->record->outcomes[event].fate = CCD_FATE_PENDING;
    }
}

static void send_word(CcdMachine *machine, guint64 bits, guint event)
{
    const CcdDevice *const device = machine->state.device;
    gint32 *const values = machine->scratch;
    const CcdWordReading reading = ccd_word_decode(machine->state.parameters, bits, values);
    const CcdSentWord sent = {
        machine->now, bits, event, reading.word, {machine->now, machine->now}};
    const CcdDiagnostic where = {.placed = TRUE, .time = machine->now};
    const char *refusal = NULL;

    g_array_append_val(machine->record->sent_words, sent);
    if (reading.verdict != CCD_WORD_KNOWN || reading.reserved_bits != 0)
        ccd_word_diagnose(machine->state.parameters, bits, &where, machine->record->diagnostics);
    if (reading.verdict == CCD_WORD_WRONG_CATEGORY)
        refusal = _("Its category is a test or prohibited one.");
    else if (reading.verdict != CCD_WORD_KNOWN)
        refusal = _("It lacks this part's chip ID.");
    else if (device->sequencer->receive != NULL)
        refusal = device->sequencer->receive(machine, &reading);

    if (refusal != NULL) {
        machine->record->outcomes[event].fate = CCD_FATE_IGNORED;
        machine->record->outcomes[event].reason = refusal;
        return;
    }
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *const setting = &device->settings[i];
        if (setting->kind == CCD_SETTING_FIELD && setting->word == reading.word)
            write_setting(machine, i, values[i], event);
    }
}

/* The word goes out whole, so its other fields keep the values last written. */
static void send_fields(CcdMachine *machine, CcdIndex word, guint index)
{
    const CcdDevice *const device = machine->state.device;
    const CcdEvent *const event = event_at(machine, index);
    gint32 *values = NULL;

    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdSetting *const setting = &device->settings[event->assignments[i].setting];
        if (setting->kind != CCD_SETTING_FIELD || setting->word != word)
            continue;
        if (values == NULL)
            values = memcpy(machine->scratch, machine->written, ccd_device_values_size(device));
        values[event->assignments[i].setting] = event->assignments[i].value;
    }
    if (values != NULL)
        send_word(machine, ccd_word_encode(machine->state.parameters, word, values), index);
}

static void tell_sequencer(CcdMachine *machine)
{
    if (machine->state.device->sequencer->changed != NULL)
        machine->state.device->sequencer->changed(machine);
}

void ccd_machine_deliver(CcdMachine *machine, guint index)
{
    const CcdDevice *const device = machine->state.device;
    const CcdEvent *const event = event_at(machine, index);

    if (machine->recent_codes->len > 0)
        g_ptr_array_set_size(machine->recent_codes, 0);
    machine->record->windows[index] = (CcdSpan){-CCD_TICKS_HORIZON, -CCD_TICKS_HORIZON};
    machine->record->outcomes[index] =
        (CcdOutcome){machine->now, machine->now, CCD_FATE_APPLIED, NULL};
    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdAssignment *const assignment = &event->assignments[i];
        if (device->settings[assignment->setting].kind != CCD_SETTING_FIELD)
            write_setting(machine, assignment->setting, assignment->value, index);
    }
    if (event->has_word)
        send_word(machine, event->word, index);
    for (CcdIndex word = 0; word < device->word_count; word++)
        send_fields(machine, word, index);
    tell_sequencer(machine);
}

void ccd_machine_release(CcdMachine *machine, guint index)
{
    const CcdEvent *const event = event_at(machine, index);

    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdIndex pin = event->assignments[i].setting;
        const GArray *const changes = machine->record->pin_changes->pdata[pin];

        /* A pin that the pulse did not move, or that was moved again since, stays as it is. */
        if (changes->len > 0 &&
            g_array_index(changes, CcdPinChange, changes->len - 1).event == index)
            store(machine, pin, !event->assignments[i].value, index);
    }
    tell_sequencer(machine);
}
