unit_tests += {'device/parameters': []}
