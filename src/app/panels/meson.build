app_sources += files(
  'edit_note.c',
  'panel.c',
  'panels.c',
  'selection.c',
)

subdir('capture')
subdir('exposure')
subdir('part')
subdir('pins')
subdir('registers')
subdir('sensor')
subdir('sequence')
subdir('timing')
