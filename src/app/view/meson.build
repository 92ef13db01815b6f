app_sources += files(
  'arrangement.c',
  'view_state.c',
)
