test(
  'release',
  cli_python,
  args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('test_release.py')],
  depends: cli_program,
  env: cli_test_env,
  suite: 'release',
  timeout: 300,
)
