app_sources += files(
  'banner.c',
  'form.c',
  'line_layout.c',
  'palette.c',
  'widgets.c',
  'tab_layout.c',
)
