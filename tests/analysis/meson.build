subdir('checks')
subdir('solver')
