edge_list_dep = declare_dependency(sources: files('edge_list.c'))
unit_tests += {'trace/wave': edge_list_dep}
