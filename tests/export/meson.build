unit_tests += {'export/export': export_dep}
