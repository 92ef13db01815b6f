# In the order of the help text. Each has a file of its name that defines ccd_command_NAME.
command_names = [
  'devices',
  'describe',
  'report',
  'config',
  'export',
  'check',
  'solve',
  'encode',
  'decode',
  'inspect',
  'compare',
]

command_entries = []
foreach name : command_names
  if import('fs').exists(name + '.c')
    command_entries += 'X(@0@)'.format(name)
  endif
endforeach
configure_file(
  output: 'command_list.h',
  configuration: {'CCD_COMMANDS(X)': ' '.join(command_entries)},
)

cli_program = executable(
  'ccd-timing',
  run_command('sh', '-c', 'ls *.c', check: true).stdout().split(),
  c_args: strict_c_args,
  dependencies: [export_dep, compare_dep],
  install: true,
)
