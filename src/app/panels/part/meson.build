app_sources += files(
  'name_list.c',
  'new_part_dialog.c',
  'part_panel.c',
  'text_editor.c',
)
