formats_sources = files(
  'progress.c',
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
