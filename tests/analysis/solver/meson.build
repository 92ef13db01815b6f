unit_tests += {'analysis/solver/solver': []}
