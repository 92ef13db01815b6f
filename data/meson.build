listing = ['sh', '-c', 'ls devices/*.json examples/*.json sensors/*.json 2>/dev/null']
bundled_files = run_command(listing, check: false).stdout().split()

bundled_entries = []
foreach file : bundled_files
  bundled_entries += '<file>@0@</file>'.format(file)
endforeach

# Compiled in, so the programs need no installed data.
data_resources = gnome.compile_resources(
  'data_resources',
  configure_file(
    input: 'data.gresource.xml.in',
    output: 'data.gresource.xml',
    configuration: {'FILES': '\n    '.join(bundled_entries)},
  ),
  c_name: 'ccd_data',
)
