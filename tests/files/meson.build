foreach name : ['catalog', 'settings_file']
  unit_tests += {'files' / name: []}
endforeach
unit_tests += {'files/device_file': export_dep}

schema_env = test_env
schema_env.set('CCD_TIMING', cli_program.full_path())
schema_env.set('PYTHONDONTWRITEBYTECODE', '1')
test(
  'schemas',
  find_program('/usr/bin/python3', 'python3', required: false, disabler: true),
  args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('test_schemas.py')],
  depends: cli_program,
  env: schema_env,
  suite: 'files',
  timeout: 180,
)
