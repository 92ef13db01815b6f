render_dep = declare_dependency(dependencies: [formats_dep, pangocairo_dep])
