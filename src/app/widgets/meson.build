app_sources += files(
  'banner.c',
  'widgets.c',
)
