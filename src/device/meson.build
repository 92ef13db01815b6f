sources = files(
  'device.c',
  'driver_pins.c',
  'expression.c',
  'parameters.c',
  'pattern.c',
  'sequence_step.c',
  'serial_port.c',
  'setup.c',
  'state.c',
  'value_text.c',
  'word.c',
)
