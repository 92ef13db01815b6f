sources = files(
  'export.c',
  'header/c_text.c',
  'header/header.c',
  'header/header_exposures.c',
  'header/header_writes.c',
  'pictures/page.c',
  'pictures/picture.c',
  'waveforms/changes.c',
  'waveforms/csv_writer.c',
  'waveforms/vcd_header.c',
  'waveforms/vcd_writer.c',
  'waveforms/wavejson_writer.c',
)
