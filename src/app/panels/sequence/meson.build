app_sources += files(
  'event_editor.c',
  'item_list.c',
  'send_table.c',
  'sequence_panel.c',
  'sequence_text.c',
  'step_list.c',
)
