#include "engine/meaning.h"

#include "engine/sequencer.h"

char *ccd_meaning_of_mode(const CcdParameters *parameters, const gint32 *values)
{
    const CcdState state = {ccd_parameters_device(parameters), parameters, values, NULL};

    return state.device->sequencer->describe_mode(&state);
}

char *ccd_meaning_of_drive(const CcdParameters *parameters, const gint32 *values)
{
    char *const mode = ccd_meaning_of_mode(parameters, values);
    char *const comma = strstr(mode, ", ");

    if (comma != NULL)
        *comma = '\0';
    return mode;
}

char *ccd_meaning_of_setting(const CcdParameters *parameters, const gint32 *values,
                             CcdIndex setting, gboolean *inactive)
{
    const CcdState state = {ccd_parameters_device(parameters), parameters, values, NULL};
    const CcdSequencer *const sequencer = state.device->sequencer;

    *inactive = FALSE;
    if (sequencer->describe_setting == NULL)
        return NULL;
    return sequencer->describe_setting(&state, state.device->settings[setting].name, inactive);
}
