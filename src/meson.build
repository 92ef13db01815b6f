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

base_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [gio_dep, math_dep],
)

# Each library may use only those above it.
subdir('engine')
subdir('chips')
subdir('analysis')
subdir('formats')
subdir('capture')
subdir('compare')
subdir('serial')
subdir('render')
subdir('export')
subdir('cli')
subdir('app')
