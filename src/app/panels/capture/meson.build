app_sources += files(
  'alignment_section.c',
  'calibration_dialog.c',
  'capture_actions.c',
  'capture_panel.c',
  'capture_text.c',
  'channels_section.c',
  'differences_section.c',
  'limits_section.c',
  'reading_section.c',
  'section.c',
  'words_section.c',
)
