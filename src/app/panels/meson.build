app_sources += files(
  'panels.c',
)

subdir('registers')
