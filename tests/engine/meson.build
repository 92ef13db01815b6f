edge_list_dep = declare_dependency(sources: files('edge_list.c'))
unit_tests += {
  'engine/events': [],
  'engine/parameters': [],
  'engine/simulation': [edge_list_dep, declare_dependency(sources: files('simulator.c'))],
  'engine/ticks': [],
  'engine/wave': edge_list_dep,
}
