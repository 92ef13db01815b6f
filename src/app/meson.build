# Each folder adds its own files.
app_sources = files('main.c')

subdir('document')
subdir('view')
subdir('widgets')
subdir('canvas')
subdir('panels')
subdir('shell')

explorer_program = executable(
  'ccd-timing-explorer',
  app_sources,
  c_args: strict_c_args,
  dependencies: [export_dep, gtk_dep, ui_dep],
  install: true,
)
