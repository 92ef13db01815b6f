chart_test_dep = declare_dependency(
  link_with: static_library(
    'chart-fixtures',
    'fixtures.c',
    dependencies: export_dep,
    build_by_default: false,
  ),
  dependencies: export_dep,
)

foreach name : ['canvas', 'canvas_frame', 'curve_plot', 'edge_drag', 'fold', 'lanes', 'layers', 'measure', 'navigate', 'pair', 'presets', 'rows', 'sensor', 'thumbnails', 'story', 'view']
  unit_tests += {'chart' / name: chart_test_dep}
endforeach
