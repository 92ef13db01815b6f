app_sources += files(
  'document.c',
)
