app_sources += files(
  'banner.c',
  'form.c',
  'job.c',
  'line_layout.c',
  'palette.c',
  'row_view.c',
  'widgets.c',
)
