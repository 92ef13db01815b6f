/* Calls the sequencer, or repeats what it did when it was last asked the same. A long sequence
 * passes through the same few states many times. */
#include "engine/machine_private.h"
#include "engine/memo.h"

/* Bounds the memory, to a few megabytes, where states do not recur. */
#define MAX_KEPT_CALLS 8192

/* The machine's bytes follow it, as the call left them; and then the call's key. */
struct CcdCallResult {
    guint64 latched;
    CcdOffers offers;
    CcdCallResult *next; /* Of the call that last came after this one; or NULL */
};

static void call(CcdMachine *machine, CcdCallKind kind, gint32 id)
{
    const CcdSequencer *const sequencer = machine->state.device->sequencer;

    if (kind == CCD_CALL_BEGIN_FIELD)
        sequencer->begin_field(machine);
    else if (kind == CCD_CALL_REACH_POINT)
        sequencer->reach_point(machine, id);
    else if (sequencer->offer_points != NULL)
        sequencer->offer_points(machine);
}

static void repeat(CcdMachine *machine, CcdCallKind kind, const CcdCallResult *result)
{
    if (kind == CCD_CALL_OFFER_POINTS) {
        machine->offers = result->offers;
        return;
    }
    memcpy(machine->bytes, result + 1, machine->size);
    for (CcdIndex latch = 0; latch < machine->state.device->latch_count; latch++) {
        if (result->latched & ccd_latch_bit(latch))
            ccd_machine_pass_latch(machine, latch);
    }
}

/* Calls mostly come in the same order as before, and trying that first saves hashing the state. */
static CcdCallResult *recall(CcdMachine *machine, const CcdCallKey *key, gsize key_size)
{
    CcdCallResult *const last = machine->last_call;
    CcdCallResult *result = last != NULL ? last->next : NULL;

    if (result == NULL || memcmp((guint8 *)(result + 1) + machine->size, key, key_size) != 0)
        result = ccd_memo_find(machine->calls, key, key_size);
    if (last != NULL)
        last->next = result;
    return machine->last_call = result;
}

void ccd_machine_call(CcdMachine *machine, CcdCallKind kind, gint32 id)
{
    const gsize key_size = sizeof(CcdCallKey) + machine->size;
    CcdCallKey *const key = (CcdCallKey *)(gpointer)machine->bytes - 1;

    if (machine->calls == NULL) {
        call(machine, kind, id);
        return;
    }
    *key = (CcdCallKey){kind,
                        id,
                        machine->place,
                        machine->earliest_clock,
                        machine->awaited,
                        GPOINTER_TO_SIZE(machine->shape)};

    CcdCallResult *result = recall(machine, key, key_size);
    if (result != NULL) {
        repeat(machine, kind, result);
        return;
    }

    g_autofree guint8 *before = g_memdup2(key, key_size);
    machine->latched = 0;
    machine->record->consulted = FALSE;
    call(machine, kind, id);
    if (machine->record->consulted)
        return;
    if (g_hash_table_size(machine->calls) == MAX_KEPT_CALLS)
        g_hash_table_remove_all(machine->calls);
    result = ccd_memo_add(machine->calls, before, key_size, sizeof *result + machine->size);
    *result = (CcdCallResult){machine->latched, machine->offers, NULL};
    memcpy(result + 1, machine->bytes, machine->size);
}
