datadir = get_option('datadir')
made_for_install = catalogues

translated_files = {
  '.desktop': ['desktop', 'applications'],
  '.metainfo.xml': ['xml', 'metainfo'],
}
foreach suffix, kind : translated_files
  name = application_id + suffix
  placing = {'input': name + '.in', 'output': name, 'install_dir': datadir / kind[1]}
  if msgfmt.found()
    made_for_install += i18n.merge_file(
      type: kind[0],
      po_dir: meson.project_source_root() / 'po',
      install: true,
      kwargs: placing,
    )
  else
    configure_file(copy: true, kwargs: placing)
  endif
endforeach

install_data(
  application_id + '.mime.xml',
  rename: application_id + '.xml',
  install_dir: datadir / 'mime' / 'packages',
)
install_data(
  'ccd-timing.bash',
  rename: 'ccd-timing',
  install_dir: datadir / 'bash-completion' / 'completions',
)

install_man('ccd-timing-explorer.1')
if meson.can_run_host_binaries()
  made_for_install += custom_target(
    'man-page',
    output: 'ccd-timing.1',
    command: [find_program('make_man_page.py'), cli_program, '@OUTPUT@'],
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

foreach folder : ['devices', 'examples', 'schemas', 'sensors']
  install_subdir('..' / folder, install_dir: datadir / meson.project_name())
endforeach

# The manual lies as it does in the source, so that its links hold.
manual_dir = datadir / 'doc' / meson.project_name()
install_data(meson.project_source_root() / 'README.md', install_dir: manual_dir)
install_subdir(meson.project_source_root() / 'docs', install_dir: manual_dir)
install_subdir(
  meson.project_source_root() / 'screenshots',
  exclude_files: 'take',
  install_dir: manual_dir,
)
install_symlink('data', pointing_to: '../..' / meson.project_name(), install_dir: manual_dir)

# Skipped under DESTDIR, where the package manager does it.
icon_tool = find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false)
gnome.post_install(
  gtk_update_icon_cache: icon_tool.found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
