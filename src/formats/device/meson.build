formats_sources += data_resources
formats_sources += files(
  'bundle.c',
  'catalog.c',
  'device_file.c',
  'examples.c',
  'read_parameters.c',
  'read_patterns.c',
  'read_settings.c',
  'read_signals.c',
  'reader.c',
)
