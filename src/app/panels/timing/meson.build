app_sources += files(
  'own_values_menu.c',
  'parameter_row.c',
  'timing_panel.c',
)
