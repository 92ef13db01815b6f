sequencer_names += 'cxd2492r'
sources += files('describe.c', 'draw.c', 'geometry.c', 'sequencer.c')
