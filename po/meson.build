# Meson's own template target needs a list of files kept by hand, and cannot read JSON.
run_target(
  'pot',
  command: [
    find_program('make_pot.py'),
    meson.project_source_root(),
    meson.current_source_dir() / meson.project_name() + '.pot',
  ],
)

translations = []
msgfmt = find_program('msgfmt', required: false)
foreach line : import('fs').read('LINGUAS').split('\n')
  language = line.strip()
  if msgfmt.found() and language != '' and not line.startswith('#')
    translations += language
  endif
endforeach

catalogues = []
if translations.length() > 0
  catalogues = i18n.gettext(meson.project_name(), languages: translations)[0]
endif
