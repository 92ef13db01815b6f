verilog_env = cli_test_env
verilog_env.set('PYTHONPATH', meson.project_source_root() / 'tests' / 'cli')

picture_lines = executable('picture_lines', 'picture_lines.c', dependencies: export_dep)
verilog_env.set('CCD_PICTURE_LINES', picture_lines.full_path())

# The simulators spend the time, and the sanitizers would learn nothing from them.
verilog_tests = {'text': 'verilog'}
if get_option('b_sanitize') == 'none'
  verilog_tests += {'icarus': 'verilog', 'verilator': 'verilog', 'long': 'long'}
endif

foreach name, suite : verilog_tests
  test(
    'verilog/' + name,
    cli_python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('test_@0@.py'.format(name))],
    depends: [cli_program, picture_lines],
    env: verilog_env,
    suite: suite,
    timeout: suite == 'long' ? 3600 : 400,
  )
endforeach
