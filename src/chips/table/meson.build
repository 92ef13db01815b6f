sequencer_names += 'table'
sources += files('check.c', 'describe.c', 'draw.c', 'sequencer.c', 'shutter.c')
