unit_tests += {'analysis/edit/summary': document_dep}
