app_sources += files(
  'banner.c',
  'form.c',
  'palette.c',
  'widgets.c',
  'tab_layout.c',
)
