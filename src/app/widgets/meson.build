app_sources += files(
  'banner.c',
  'form.c',
  'widgets.c',
  'wrap_layout.c',
)
