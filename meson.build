project(
  'ccd-timing-explorer',
  'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

if not cc.has_type('__int128')
  error(
    'Exact time needs 128-bit integers, which compilers offer only on 64-bit systems.',
    'On a Raspberry Pi 3 or later, use the 64-bit Raspberry Pi OS.',
  )
endif

application_id = 'org.ccdtiming.Explorer'

# As system headers, so that our strict warnings speak of our code alone.
gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-c', version: '>= 0.15', include_type: 'system')
pangocairo_dep = dependency('pangocairo', include_type: 'system')
png_dep = dependency('libpng', include_type: 'system') # Cairo and GTK bring it
gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
epoxy_dep = dependency('epoxy', include_type: 'system') # GTK brings it
math_dep = cc.find_library('m', required: false)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="@0@"'.format(meson.project_name()),
  # Pinned at both ends, so that one source builds clean from Debian 12 to current GTK.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  language: 'c',
)

subdir('data')
subdir('po')
subdir('ui')
subdir('src')
subdir('data/desktop') # After src, since a man page is made from the command line's help
subdir('tests')
