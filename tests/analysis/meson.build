subdir('checks')
subdir('solver')
subdir('sensor')
