# Each folder lists its templates and its style sheet in resources.xml.
ui_folders = [
  'panels',
  'registers',
  'shell',
  'widgets',
]

ui_resources = []
foreach folder : ui_folders
  ui_resources += gnome.compile_resources(
    folder + '-resources',
    folder / 'resources.xml',
    source_dir: folder,
    c_name: 'ccd_ui_' + folder,
  )
endforeach

# Linked whole, since resources register themselves and nothing refers to them.
ui_dep = declare_dependency(
  link_whole: static_library('ccd-ui', ui_resources, dependencies: gio_dep),
)
