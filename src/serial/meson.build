serial_lib = static_library(
  'ccd-serial',
  'c_text.c',
  'decoding.c',
  'decoding_text.c',
  'header.c',
  'header_exposures.c',
  'header_steps.c',
  'listener.c',
  'replay.c',
  'spelling.c',
  'steps.c',
  'word_reader.c',
  'word_tokens.c',
  c_args: strict_c_args,
  dependencies: compare_dep,
)
serial_dep = declare_dependency(link_with: serial_lib, dependencies: compare_dep)
