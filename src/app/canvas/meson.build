app_sources += files(
  'canvas_area.c',
  'pointer.c',
)
