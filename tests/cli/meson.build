# The system's own Python comes first, since that is where distributions install pytest and PIL.
cli_python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)

cli_test_env = test_env
cli_test_env.set('CCD_TIMING', cli_program.full_path())
cli_test_env.set('CCD_BUILD_DIR', meson.project_build_root())
cli_test_env.set('CCD_SANITIZE', get_option('b_sanitize'))
cli_test_env.set('PYTHONDONTWRITEBYTECODE', '1')

cli_tests = [
  'bad_input',
  'basis',
  'capture_files',
  'check',
  'commands',
  'compare',
  'counting',
  'exports',
  'install',
  'limits',
  'manual',
  'pictures',
  'report',
  'run_script',
  'simulate',
  'solve',
  'steps',
  'translation',
  'users_text',
  'vcd',
  'verdicts',
  'volts',
  'words',
]

# A test for each file, so that they run side by side.
foreach name : cli_tests
  test(
    name,
    cli_python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('test_@0@.py'.format(name))],
    depends: name == 'install' ? [cli_program, explorer_program, made_for_install] : [cli_program, catalogues],
    env: cli_test_env,
    suite: is_sanitized and name in ['basis', 'install', 'manual', 'pictures'] ? 'long' : 'cli',
    timeout: 300,
  )
endforeach
