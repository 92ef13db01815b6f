sources = files('registry.c')

# Each folder adds its sources, and the NAME of the ccd_NAME_sequencer that it defines.
sequencer_names = []
subdir('cxd2437tq')
subdir('cxd2457r')
subdir('cxd2492r')
subdir('lr38620')
subdir('table')

sequencer_entries = []
foreach name : sequencer_names
  sequencer_entries += 'X(@0@)'.format(name)
endforeach
configure_file(
  output: 'sequencer_list.h',
  configuration: {'CCD_SEQUENCERS(X)': ' '.join(sequencer_entries)},
)
