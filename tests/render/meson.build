render_test_dep = declare_dependency(
  link_with: static_library(
    'render-fixtures',
    'fixtures.c',
    dependencies: render_dep,
    build_by_default: false,
  ),
  dependencies: render_dep,
)

unit_tests += {
  'render/canvas': render_test_dep,
  'render/curve_plot': render_test_dep,
  'render/fold': render_test_dep,
  'render/layers': render_test_dep,
  'render/measure': render_test_dep,
  'render/navigate': render_test_dep,
  'render/picture': render_test_dep,
  'render/presets': render_test_dep,
  'render/sensor': render_test_dep,
  'render/view': render_test_dep,
}
