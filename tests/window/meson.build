# The system's Python is the one that has the accessibility bindings.
window_python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)

shared_module(
  'newer-gtk',
  'newer_gtk.c',
  dependencies: gtk_dep,
  build_by_default: gtk_dep.version().version_compare('>= 4.10'),
)

# These tests mostly wait, so they run side by side, each share on a desktop of its own.
shares = 3
foreach share : range(1, shares + 1)
  test(
    'window-@0@'.format(share),
    window_python,
    args: [files('run.py'), explorer_program],
    env: {'CCD_WINDOW_SHARE': '@0@/@1@'.format(share, shares)},
    suite: is_sanitized ? 'long' : 'window',
    protocol: 'tap',
    priority: 1,
    timeout: 900,
  )
endforeach

if is_sanitized
  test(
    'monkey',
    window_python,
    args: [files('run.py'), explorer_program, '-k', 'monkey'],
    suite: 'window',
    protocol: 'tap',
    priority: 1,
    timeout: 900,
  )
endif
