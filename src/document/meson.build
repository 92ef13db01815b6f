sources = files(
  'arrangement.c',
  'bit_hint.c',
  'document.c',
  'event_edits.c',
  'moment.c',
  'open_capture.c',
  'own_values.c',
  'shutter_edits.c',
  'step_edits.c',
  'view_state.c',
)
