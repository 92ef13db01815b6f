app_sources += files(
  'canvas_area.c',
  'commands.c',
  'pointer.c',
)
