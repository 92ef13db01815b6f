/* A chip's behaviour: a small deterministic state machine.
 *
 * Its state is the settings (as written, and as in force) and two plain structs of its own, both
 * zeroed at first. The `plan` holds all that `shape` and `draw` need besides the settings in force.
 * The `memory` holds the rest, such as counters. Keep both to gint32 members: they are compared as
 * bytes, and a state that is left alone has to recur, so nothing in it may count for ever.
 * A sequencer keeps no other state: the engine may repeat what a call did without making it again.
 *
 * `draw` always draws a whole field, as if the state were to stay as it is. When an event or a
 * latch point changes the state in mid-field, the engine cuts over to the new drawing just there.
 * So a sequencer never deals with time, only with lines and clocks of the present field. */
#pragma once

#include "device/word.h"
#include "engine/machine.h"
#include "engine/painter.h"
#include "engine/shutter_scheme.h"
#include "engine/trigger_scheme.h"

/* Members marked "optional" may be NULL. */
struct CcdSequencer {
    const char *name;
    gsize plan_size;
    gsize memory_size;

    /* Optional. Refuses parameters that do not fit together, whatever the mode. The state has
     * neither values nor a plan. */
    gboolean (*check)(const CcdState *state, GError **error);

    /* Optional. Called once, with the document's settings written and in force. The engine then
     * runs until the state recurs, and puts time 0 at the first field that starts a frame. */
    void (*start)(CcdMachine *machine);

    /* At the fall of the vertical sync, after any event at that very time. */
    void (*begin_field)(CcdMachine *machine);

    /* Optional, as a pair. The first offers the places in this field at which the second should be
     * called; it is asked again after every change. Events at the very same time come first. */
    void (*offer_points)(CcdMachine *machine);
    void (*reach_point)(CcdMachine *machine, gint32 id);

    /* Optional. A word with the right ID and category arrives. NULL lets it load; otherwise a
     * static or translated text says why the chip ignores it. */
    const char *(*receive)(CcdMachine *machine, const CcdWordReading *reading);

    /* Optional. After each event, and after each pin's return at the end of a width. */
    void (*changed)(CcdMachine *machine);

    /* Optional. If some fields to come would be drawn just like the one that has ended, moves the
     * state past as many of them as it can, up to `most`, and says how many. */
    gint32 (*skip_fields)(CcdMachine *machine, gint32 most);

    /* A change of shape in mid-field keeps the line and clock. It must leave that line in the field
     * and the length of full lines alone. */
    CcdFieldShape (*shape)(const CcdState *state);
    void (*draw)(const CcdState *state, CcdPainter *painter);

    /* Fills a zeroed scheme, for the drive mode of the state's settings. The state has no plan. */
    void (*shutter_scheme)(const CcdState *state, CcdShutterScheme *scheme);

    /* Optional, for a part with a trigger input. The state has no plan. */
    CcdTriggerScheme (*trigger_scheme)(const CcdState *state);

    /* Behind meaning.h; the state has no plan. The second is optional. */
    char *(*describe_mode)(const CcdState *state);
    char *(*describe_setting)(const CcdState *state, const char *setting, gboolean *inactive);
};
