foreach name : ['json', 'output_file', 'quantity', 'settings_file', 'text_file', 'vcd_writer']
  unit_tests += {'formats' / name: formats_dep}
endforeach
unit_tests += {'formats/catalog': formats_dep, 'formats/device_file': export_dep}

schema_env = test_env
schema_env.set('CCD_TIMING', cli_program.full_path())
schema_env.set('PYTHONDONTWRITEBYTECODE', '1')
test(
  'schemas',
  find_program('/usr/bin/python3', 'python3', required: false, disabler: true),
  args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('../schemas/test_schemas.py')],
  depends: cli_program,
  env: schema_env,
  suite: 'formats',
  timeout: 180,
)
