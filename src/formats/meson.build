formats_sources = files(
  'changes.c',
  'csv_writer.c',
  'decimal.c',
  'doubt.c',
  'json.c',
  'json_repeats.c',
  'json_scanner.c',
  'json_writer.c',
  'output_file.c',
  'paths.c',
  'progress.c',
  'quantity.c',
  'quantity_text.c',
  'settings_reader.c',
  'settings_writer.c',
  'solution_text.c',
  'text_file.c',
  'trigger_text.c',
  'vcd_header.c',
  'vcd_writer.c',
  'wavejson_writer.c',
)
subdir('device')

formats_needs = [analysis_dep, chips_dep, json_dep]
formats_lib = static_library(
  'ccd-formats',
  formats_sources,
  c_args: strict_c_args,
  dependencies: formats_needs,
)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: formats_needs)
