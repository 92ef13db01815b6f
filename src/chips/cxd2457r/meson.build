sequencer_names += 'cxd2457r'
sources += files('describe.c', 'diagnose.c', 'draw.c', 'geometry.c', 'sequencer.c')
