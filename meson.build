project(
  'nabella',
  'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=2', 'debug=true'],
)

compiler = meson.get_compiler('c')
on_macos = host_machine.system() == 'darwin'
python = find_program('python3')

data_folder = get_option('datadir') / 'nabella'
theories_folder = get_option('prefix') / data_folder / 'theories'

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DNB_VERSION="@0@"'.format(meson.project_version()),
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  # Position-independent code may still inline its own functions. On macOS it does by default.
  on_macos ? '-D_DARWIN_C_SOURCE' : '-fno-semantic-interposition',
  language: 'c',
)

instrumented = get_option('b_sanitize') != 'none' or get_option('fuzz')
if not get_option('assertions').disable_auto_if(not instrumented).allowed()
  add_project_arguments('-DNDEBUG', language: 'c')
endif

gmp = dependency('gmp')
jansson = dependency('jansson')
sodium = dependency('libsodium')
xxhash = dependency('libxxhash')
# Not its compiler flags, which ask for an older X/Open than ours. Its headers draw warnings, and on
# macOS must come before the system's own of that name.
readline = dependency('readline')
readline_headers = readline.get_variable(pkgconfig: 'includedir', default_value: '/usr/include')
readline = declare_dependency(
  dependencies: readline.partial_dependency(link_args: true, links: true),
  compile_args: readline_headers == '/usr/include' ? [] : ['-isystem', readline_headers],
)
threads = dependency('threads')
dl = dependency('dl')
math = compiler.find_library('m', required: false)

subdir('src')

# Loading these takes as long as checking a small script. So the program has copies of those that
# come as archives, which stand first and leave the shared ones unused.
archives = []
if not on_macos and get_option('static_libraries')
  foreach name : ['gmp', 'jansson', 'libsodium', 'libxxhash', 'readline']
    archives += dependency(name, static: true).partial_dependency(link_args: true)
  endforeach
endif

nabella = executable(
  'nabella',
  sources['cli'] + assets,
  dependencies: archives + [nabella_dep, readline, threads],
  install: true,
)

# The second checker shares no code with the prover.
executable('nabella-verify', sources['verifier'], dependencies: [gmp, threads], install: true)

install_headers('include/nabella/nabella.h', subdir: 'nabella')
# Named by its flags, since as a target it would bring its private dependencies along.
import('pkgconfig').generate(
  name: 'nabella',
  description: 'A proof assistant for the logic G',
  libraries: ['-L${libdir}', '-lnabella'],
  variables: {'theoriesdir': theories_folder},
)
install_man('doc/nabella.1')
install_data(
  'tools/completion.bash',
  rename: 'nabella',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
manual_folder = get_option('datadir') / 'doc' / 'nabella'
install_data('README.md', 'tests/embedding/example.c', install_dir: manual_folder)
install_subdir('doc', install_dir: manual_folder, exclude_files: 'nabella.1')

install_subdir('theories', install_dir: data_folder)
# Checking in the source tree leaves caches there, which are of no use in another place.
meson.add_install_script(
  'sh', '-c', 'find "${DESTDIR-}$0" -name "*.thc" -delete', theories_folder,
)
# Where a program that is not installed finds them.
run_command(
  'ln', '-sfn', meson.current_source_dir() / 'theories', meson.current_build_dir() / 'theories',
  check: true,
)

subdir('tools/emacs')
subdir('tests')
