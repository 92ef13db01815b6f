sequencer_names += 'table'
chips_sources += files('check.c', 'describe.c', 'draw.c', 'sequencer.c', 'shutter.c')
