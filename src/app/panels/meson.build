app_sources += files(
  'panel.c',
  'panels.c',
  'selection.c',
)

subdir('exposure')
subdir('pins')
subdir('registers')
subdir('sensor')
subdir('sequence')
subdir('timing')
