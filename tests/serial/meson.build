unit_tests += {'serial/spelling': [serial_dep], 'serial/wires': [serial_dep]}
