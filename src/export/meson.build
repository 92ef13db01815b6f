export_lib = static_library(
  'ccd-export',
  'export.c',
  'startup.c',
  c_args: strict_c_args,
  dependencies: [render_dep, serial_dep],
)
export_dep = declare_dependency(link_with: export_lib, dependencies: [render_dep, serial_dep])
