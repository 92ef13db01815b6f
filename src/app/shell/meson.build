app_sources += files(
  'application.c',
  'export_actions.c',
  'file_actions.c',
  'file_chooser.c',
  'history_actions.c',
  'job.c',
  'part_menus.c',
  'saving.c',
  'status_bar.c',
  'window.c',
)
