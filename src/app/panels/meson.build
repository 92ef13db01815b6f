app_sources += files(
  'panel.c',
  'panels.c',
  'selection.c',
)

subdir('pins')
subdir('registers')
subdir('sequence')
subdir('timing')
