tests_include = include_directories('..')
support_dep = declare_dependency(
  link_with: static_library(
    'rig',
    'rig.c',
    include_directories: tests_include,
    dependencies: files_dep,
    build_by_default: false,
  ),
  include_directories: tests_include,
  dependencies: files_dep,
)
