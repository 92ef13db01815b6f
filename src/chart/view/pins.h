/* Whose pins the charts and exports show: the sensor's, or the inputs of its drivers. A model has
 * the inputs as further signals after its part's own, as device/driver_pins.h describes. */
#pragma once

#include "chart/view/view.h"

/* Replaces `*model`, which may be NULL, by one of the same setup and moment with the inputs or
 * without them. On failure it is left alone. */
gboolean ccd_model_set_driver_pins(CcdModel **model, gboolean wanted, const CcdProgress *progress,
                                   GError **error);

/* As ccd_model_build(). With `driver_pins` it also makes the model that has the inputs, if there
 * can be one, so that switching to them later takes no time. */
CcdModel *ccd_model_build_for_pins(const CcdSetup *setup, const CcdPosition *at,
                                   gboolean driver_pins, const CcdProgress *progress,
                                   GError **error);

/* Puts the inputs in place of the pins that they drive, or the pins back. In both cases `driven` is
 * the model that has the inputs. */
void ccd_view_set_driver_pins(CcdView *view, const CcdModel *driven, gboolean wanted);

/* Takes both from the one kind of pins to the other, if they are not there already. */
gboolean ccd_view_switch_pins(CcdView *view, CcdModel **model, gboolean to_driver,
                              const CcdProgress *progress, GError **error);

/* Whether either chart has a row for the pin, or for an input of its driver. */
gboolean ccd_view_shows_pin(const CcdView *view, const CcdModel *model, CcdIndex pin);
