source_root = include_directories('.')

# Sources are found by name; tools/build configures again when their set changes.
sources = {}
foreach folder : ['base', 'kernel', 'syntax', 'elab', 'search', 'tactics', 'session', 'cli']
  found = run_command(
    'sh', '-c', 'cd "$0" && find "$1" -name "*.c" | LC_ALL=C sort',
    meson.current_source_dir(), folder,
    check: true,
  )
  sources += {folder: files(found.stdout().split())}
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

# All that a theorem depends on.
kernel = static_library(
  'nabella-kernel',
  sources['base'] + sources['kernel'],
  include_directories: source_root,
  dependencies: gmp,
  pic: true,
)

# Linking the whole of it against libc and GMP alone shows that it calls nothing outside itself.
shared_library('nabella-kernel-alone', link_whole: kernel, dependencies: gmp)

library = static_library(
  'nabella',
  sources['syntax'] + sources['elab'] + sources['search'] + sources['tactics'] + sources['session'],
  include_directories: source_root,
  dependencies: [gmp, jansson, xxhash],
)

nabella_dep = declare_dependency(
  link_with: [library, kernel],
  include_directories: source_root,
  dependencies: [gmp, jansson, xxhash],
)
