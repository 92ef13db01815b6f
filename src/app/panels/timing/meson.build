app_sources += files(
  'own_values_menu.c',
  'parameter_cell.c',
  'parameter_details.c',
  'timing_panel.c',
)
