analysis_sources += files('curve.c', 'hold.c', 'shutter.c', 'solver.c')
