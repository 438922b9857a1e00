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
jansson = dependency('jansson')
xxhash = dependency('libxxhash')
# Only to link: its compiler flags ask for an older X/Open than ours.
readline = dependency('readline').partial_dependency(link_args: true, links: true)
threads = dependency('threads')

subdir('src')

nabella = executable(
  'nabella',
  sources['cli'],
  dependencies: [nabella_dep, readline, threads],
  install: true,
)

subdir('tests')
