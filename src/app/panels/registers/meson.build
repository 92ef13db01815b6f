app_sources += files(
  'bit_grid.c',
  'moment_bar.c',
  'registers_panel.c',
  'setting_control.c',
  'setting_row.c',
  'word_editor.c',
)
