sequencer_names += 'cxd2437tq'
sources += files('describe.c', 'draw.c', 'geometry.c', 'inputs.c', 'sequencer.c', 'trigger.c')
