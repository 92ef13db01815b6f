subdir('checks')
subdir('edit')
subdir('sequence')
subdir('solver')
subdir('sensor')
unit_tests += {'analysis/any_sequence': [], 'analysis/exposure': []}
unit_tests += {'analysis/volts/circuit': []}
