export_dep = render_dep
