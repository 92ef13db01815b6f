app_sources += files(
  'pin_state.c',
  'pins_panel.c',
)
