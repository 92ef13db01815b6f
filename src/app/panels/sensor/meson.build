app_sources += files(
  'sensor_panel.c',
)
