app_sources += files(
  'alignment_section.c',
  'calibration_dialog.c',
  'capture_panel.c',
  'capture_text.c',
  'channels_section.c',
  'differences_section.c',
  'examination.c',
  'limits_section.c',
  'reading_section.c',
  'section.c',
  'study.c',
  'words_section.c',
)
