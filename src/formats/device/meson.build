formats_sources += data_resources
formats_sources += files(
  'bundle.c',
  'catalog.c',
  'device_file.c',
  'examples.c',
  'read_parameters.c',
  'read_patterns.c',
  'read_regions.c',
  'read_sensor.c',
  'read_rules.c',
  'read_serial.c',
  'read_settings.c',
  'read_signals.c',
  'read_table.c',
  'reader.c',
  'trial.c',
  'user_parts.c',
)
