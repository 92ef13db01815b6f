app_sources += files(
  'panel.c',
  'panels.c',
  'selection.c',
)

subdir('capture')
subdir('exposure')
subdir('pins')
subdir('registers')
subdir('sensor')
subdir('sequence')
subdir('timing')
