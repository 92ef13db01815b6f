unit_tests += {
  'chips/table/icx412aq': [],
  'chips/table/simulation': [edge_list_dep, declare_dependency(sources: files('simulator.c'))],
  'chips/table/table': [],
}
unit_tests += {'chips/table/computed': []}
