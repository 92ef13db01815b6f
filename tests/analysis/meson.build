subdir('checks')
subdir('edit')
subdir('sequence')
subdir('solver')
subdir('sensor')
unit_tests += {'analysis/any_sequence': [], 'analysis/exposure': []}
