bundled_files = [
  'devices/cxd2437tq.json',
  'devices/cxd2457r.json',
  'devices/cxd2492r.json',
  'devices/icx412aq.json',
  'devices/icx424.json',
  'devices/ilx511.json',
  'devices/kaf1603.json',
  'devices/lr38620.json',
  'devices/tcd1304.json',
  'examples/cxd2437tq-bulb.json',
  'examples/cxd2437tq-flash.json',
  'examples/cxd2437tq-focus.json',
  'examples/cxd2437tq-power-on.json',
  'examples/cxd2457r-focus-band.json',
  'examples/cxd2457r-full-picture.json',
  'examples/cxd2457r-no-processor.json',
  'examples/cxd2457r-power-on.json',
  'examples/cxd2457r-preview-then-still.json',
  'examples/cxd2457r-ten-minute-exposure.json',
  'examples/cxd2492r-power-on.json',
  'examples/cxd2492r-preview-af-still.json',
  'examples/cxd2492r-preview.json',
  'examples/cxd2492r-ten-minutes.json',
  'examples/icx412aq-focus.json',
  'examples/icx412aq-night.json',
  'examples/icx412aq-still.json',
  'examples/icx424-fast.json',
  'examples/ilx511-fastest.json',
  'examples/kaf1603-focus.json',
  'examples/kaf1603-hour.json',
  'examples/lr38620-power-on.json',
  'examples/lr38620-preview.json',
  'examples/lr38620-still.json',
  'examples/lr38620-ten-minutes.json',
  'examples/tcd1304-spectrometer.json',
  'sensors/icx085.json',
  'sensors/icx204.json',
  'sensors/icx252.json',
  'sensors/icx412aq.json',
  'sensors/lr38620-ccd.json',
  'templates/frame-transfer.json',
  'templates/full-frame.json',
  'templates/interline.json',
  'templates/linear.json',
]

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
