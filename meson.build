project(
  'nabella',
  'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'werror=true', 'optimization=2', 'debug=true'],
)

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DNB_VERSION="@0@"'.format(meson.project_version()),
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  # The kernel is position-independent only for its link test; its calls may still be inlined.
  '-fno-semantic-interposition',
  language: 'c',
)

gmp = dependency('gmp')
threads = dependency('threads')

subdir('src')

nabella = executable('nabella', cli_sources, dependencies: [nabella_dep, threads], install: true)

subdir('tests')
