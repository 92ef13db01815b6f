app_sources += files(
  'bit_grid.c',
  'moment_bar.c',
  'paste_dialog.c',
  'registers_panel.c',
  'setting_control.c',
  'setting_row.c',
  'word_editor.c',
  'word_menu.c',
)
