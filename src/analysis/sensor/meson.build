analysis_sources += files(
  'bursts.c',
  'checks.c',
  'drive.c',
  'field.c',
  'load.c',
  'output.c',
  'packets.c',
  'story.c',
  'stream.c',
  'well.c',
)
