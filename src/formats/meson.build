formats_dep = declare_dependency(dependencies: [analysis_dep, chips_dep, json_dep])
