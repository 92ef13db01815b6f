unit_tests += {
  'engine/events': [],
  'engine/simulation': [edge_list_dep, declare_dependency(sources: files('simulator.c'))],
}
