# Each folder adds its own files.
app_sources = files('main.c')

subdir('widgets')
subdir('canvas')
subdir('panels')
subdir('shell')

explorer_program = executable(
  'ccd-timing-explorer',
  app_sources,
  c_args: strict_c_args,
  c_pch: 'pch/gtk_headers.h',
  dependencies: [document_dep, epoxy_dep, gtk_dep, ui_dep],
  install: true,
)

foreach folder : ['scalable', 'symbolic']
  install_subdir(
    meson.project_source_root() / 'data' / 'icons' / folder,
    install_dir: get_option('datadir') / 'icons' / 'hicolor',
  )
endforeach
