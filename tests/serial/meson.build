unit_tests += {'serial/lanes': [render_dep], 'serial/spelling': [serial_dep], 'serial/wires': []}
