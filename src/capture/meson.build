capture_sources = files(
  'builder.c',
  'capture.c',
  'capture_check.c',
  'capture_file.c',
  'channel_name.c',
  'csv_cell.c',
  'csv_layout.c',
  'csv_reader.c',
  'foreign.c',
  'input.c',
  'levels.c',
  'matching.c',
  'options.c',
  'probe.c',
  'vcd_reader.c',
)

capture_lib = static_library(
  'ccd-capture',
  capture_sources,
  c_args: strict_c_args,
  dependencies: formats_dep,
)
capture_dep = declare_dependency(link_with: capture_lib, dependencies: formats_dep)
