strict_c_args = cc.get_supported_arguments(
  '-Wconversion',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
)

config = configuration_data()
config.set_quoted('CCD_VERSION', meson.project_version())
config.set_quoted('CCD_APPLICATION_ID', application_id)
config.set_quoted('CCD_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

# A library for each folder, with what it needs from outside. Each may use only those above it.
layers = {
  'base': [gio_dep, json_dep, math_dep],
  'trace': [],
  'device': [],
  'engine': [],
  'chips': [],
  'analysis': [],
  'files': [],
  'serial': [],
  'capture': [],
  'compare': [],
  'scene': [pangocairo_dep, png_dep],
  'chart': [],
  'export': [],
  'document': [],
}
above = declare_dependency(include_directories: include_directories('.'))
layer_order = []
foreach layer, outside : layers
  subdir(layer) # Sets `sources`
  needs = [above, outside]
  above = declare_dependency(
    link_with: static_library(
      layer,
      sources,
      c_args: strict_c_args,
      c_pch: 'pch/glib_headers.h',
      dependencies: needs,
    ),
    dependencies: needs,
  )
  set_variable(layer + '_dep', above)
  layer_order += layer
endforeach

subdir('cli')
subdir('app')

# The compiler finds every header from one root, so this step is what refuses an include from below.
layer_order += ['cli', 'app/widgets', 'app/canvas', 'app/shell', 'app/panels', 'app']
custom_target(
  'borders',
  output: 'borders.stamp',
  depfile: 'borders.d',
  command: [find_program('check_borders.py'), '@OUTPUT@', '@DEPFILE@', layer_order],
  build_by_default: true,
)
