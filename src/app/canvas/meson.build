app_sources += files(
  'actions.c',
  'canvas_area.c',
  'commands.c',
  'context_menu.c',
  'description.c',
  'edge_edit.c',
  'keys.c',
  'pointer.c',
  'popovers.c',
  'selection.c',
  'wheel.c',
)
