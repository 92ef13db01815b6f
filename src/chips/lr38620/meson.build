sequencer_names += 'lr38620'
sources += files('describe.c', 'diagnose.c', 'draw.c', 'geometry.c', 'sequencer.c')
