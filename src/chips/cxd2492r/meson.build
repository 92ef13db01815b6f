sequencer_names += 'cxd2492r'
chips_sources += files('describe.c', 'draw.c', 'geometry.c', 'sequencer.c')
