unit_tests += {'serial/spelling': serial_dep}
