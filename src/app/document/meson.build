app_sources += files(
  'document.c',
  'event_edits.c',
  'moment.c',
  'own_values.c',
  'shutter_edits.c',
)
