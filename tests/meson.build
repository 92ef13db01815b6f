test_env = environment()
test_env.set('LC_ALL', 'C.UTF-8')
test_env.set('G_DEBUG', 'fatal-warnings')
# Nothing that the developer keeps in their own folders may reach a test.
test_env.set('XDG_DATA_HOME', meson.current_build_dir() / 'home' / 'data')
test_env.set('XDG_CONFIG_HOME', meson.current_build_dir() / 'home' / 'config')
test_env.set('CCD_SOURCE_DIR', meson.project_source_root())

# The sanitizers make some tests too slow for CI, so those then join the suite `long`.
is_sanitized = get_option('b_sanitize') != 'none'

# Each folder adds {'FOLDER/NAME': dependencies} for each of its test_NAME.c programs.
unit_tests = {}

subdir('support')
subdir('base')
subdir('trace')
subdir('device')
subdir('engine')
subdir('chips')
subdir('analysis')
subdir('files')
subdir('serial')
subdir('capture')
subdir('compare')
subdir('chart')
subdir('export')
subdir('document')

fs = import('fs')
foreach path, dependencies : unit_tests
  program = executable(
    'test_' + path.underscorify(),
    fs.parent(path) / 'test_@0@.c'.format(fs.name(path)),
    dependencies: [support_dep, dependencies],
    build_by_default: false,
  )
  test(path, program, suite: path.split('/')[0], env: test_env, protocol: 'tap', timeout: 180)
endforeach

subdir('cli')
subdir('export/verilog') # It runs the command line
subdir('release')
subdir('window')
subdir('bench')
subdir('fuzz')

# Whole frames in a simulator take minutes, so they run only as `--suite long`.
add_test_setup('usual', exclude_suites: 'long', is_default: true)
