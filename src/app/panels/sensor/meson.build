app_sources += files(
  'lighting_section.c',
  'picture_section.c',
  'sensor_panel.c',
  'volts_section.c',
)
