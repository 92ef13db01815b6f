# The system's Python is the one that has the accessibility bindings.
window_python = find_program('/usr/bin/python3', 'python3', required: false)

if window_python.found()
  test(
    'window',
    window_python,
    args: [files('run.py'), explorer_program],
    suite: 'window',
    protocol: 'tap',
    is_parallel: false,
    timeout: 900,
  )
endif
