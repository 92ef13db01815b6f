unit_tests += {
  'export/export': export_dep,
  'export/picture': chart_test_dep,
  'export/vcd_writer': export_dep,
}
