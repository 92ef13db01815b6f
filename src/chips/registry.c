#include "chips/registry.h"

/* Made by the build from the folders in src/chips: CCD_SEQUENCERS(X) gives X(name) for each. */
#include "chips/sequencer_list.h"

#define DECLARE(name) extern const CcdSequencer ccd_##name##_sequencer;
#define ADDRESS(name) &ccd_##name##_sequencer,

CCD_SEQUENCERS(DECLARE)

const CcdSequencer *ccd_sequencer_find(const char *name)
{
    static const CcdSequencer *const sequencers[] = {CCD_SEQUENCERS(ADDRESS)};

    for (gsize i = 0; i < G_N_ELEMENTS(sequencers); i++) {
        if (strcmp(sequencers[i]->name, name) == 0)
            return sequencers[i];
    }
    return NULL;
}
