analysis_sources = files(
  'assumptions.c',
  'exposure.c',
  'figures.c',
  'latch_doubt.c',
  'model.c',
)
subdir('solver')
subdir('sensor')

subdir('checks')

analysis_dep = declare_dependency(
  link_with: static_library(
    'analysis',
    analysis_sources,
    c_args: strict_c_args,
    dependencies: engine_dep,
  ),
  dependencies: engine_dep,
)
