app_sources += files(
  'curve_area.c',
  'curve_section.c',
  'exposure_panel.c',
  'shutter_text.c',
  'trigger_section.c',
  'wanted_section.c',
)
