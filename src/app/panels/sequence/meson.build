app_sources += files(
  'event_editor.c',
  'item_list.c',
  'sequence_panel.c',
  'sequence_text.c',
)
