source_root = include_directories('.', '../include')

# Each of these is a library, and may call only those before it.
layers = [
  'base', 'kernel', 'derived', 'os', 'syntax', 'elab', 'search', 'machine', 'tactics', 'automation',
  'session', 'project', 'editor', 'api',
]

# Sources are found by name; tools/build configures again when their set changes.
sources = {}
all_sources = []
foreach folder : layers + ['cli', 'verifier']
  found = run_command(
    'sh', '-c', 'cd "$0" && find "$1" -name "*.c" | LC_ALL=C sort',
    meson.current_source_dir(), folder,
    check: true,
  )
  sources += {folder: files(found.stdout().split())}
  all_sources += sources[folder]
endforeach

# Each style sheet or script NAME becomes NAME.inc, the list of its bytes, for an initialiser.
assets = []
found = run_command(
  'sh', '-c', 'cd "$0" && find . -name "*.css" -o -name "*.js"', meson.current_source_dir(),
  check: true,
)
foreach path : found.stdout().split()
  assets += custom_target(
    input: path,
    output: '@PLAINNAME@.inc',
    command: ['sh', '-c', 'od -An -v -tu1 "$0" | sed "s/[0-9][0-9]*/&,/g"', '@INPUT@'],
    capture: true,
  )
endforeach

# Where the theories are installed, and the way there from the program and from the library.
places = ['-DNB_THEORIES_DIR="@0@"'.format(theories_folder)]
foreach name, option : {'BIN': 'bindir', 'LIB': 'libdir'}
  way = run_command(
    python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
    theories_folder, get_option('prefix') / get_option(option),
    check: true,
  )
  places += '-DNB_THEORIES_FROM_@0@="@1@"'.format(name, way.stdout().strip())
endforeach

toolchain = [compiler.get_id(), compiler.version(), host_machine.cpu(), meson.project_version()]
identity = custom_target(
  output: 'identity.c',
  depfile: 'identity.c.d',
  depend_files: all_sources,
  command: [
    python, files('../tools/build-identity'), '@OUTPUT@', ' '.join(toolchain),
    meson.current_source_dir(),
  ],
)
sources += {'os': sources['os'] + [identity]}

libraries = []
externals = [gmp]
foreach layer : layers
  if layer == 'derived'
    # What came before is all that a theorem depends on, and has libc and GMP alone.
    externals += [jansson, sodium, xxhash, threads, dl, math]
  endif
  library = static_library(
    'nabella-' + layer,
    sources[layer],
    c_args: layer == 'os' ? places : [],
    include_directories: source_root,
    dependencies: externals,
    pic: true,
  )
  # This fails to link if the layer calls a later one.
  shared_library('up-to-' + layer, link_whole: library, link_with: libraries, dependencies: externals)
  libraries = [library] + libraries
endforeach

# The program and the tests link statically, and see every function.
nabella_dep = declare_dependency(
  link_with: libraries,
  include_directories: source_root,
  dependencies: externals,
)

exports = 'api/exports.map'
if on_macos
  only_exports = ['-Wl,-exported_symbol,_nb_version', '-Wl,-exported_symbol,_nb_assistant_*']
else
  only_exports = ['-Wl,--version-script=' + meson.current_source_dir() / exports]
endif
libnabella = shared_library(
  'nabella',
  link_whole: libraries,
  link_args: only_exports,
  link_depends: exports,
  dependencies: externals,
  version: meson.project_version(),
  install: true,
)
