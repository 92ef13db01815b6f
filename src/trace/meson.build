sources = files(
  'edge_iterator.c',
  'recording.c',
  'recording_derive.c',
  'recording_query.c',
  'trace.c',
  'trace_mismatch.c',
  'trace_repeat.c',
  'wave.c',
  'wave_summary.c',
)
