app_sources += files(
  'document.c',
  'moment.c',
  'own_values.c',
)
