source_root = include_directories('.')

subdir('base')
subdir('kernel')
subdir('syntax')
subdir('elab')
subdir('search')
subdir('tactics')
subdir('session')
subdir('cli')

# All that a theorem depends on.
kernel = static_library(
  'nabella-kernel',
  base_sources + kernel_sources,
  include_directories: source_root,
  dependencies: gmp,
  pic: true,
)

# Linking the whole of it against libc and GMP alone shows that it calls nothing outside itself.
shared_library('nabella-kernel-alone', link_whole: kernel, dependencies: gmp)

library = static_library(
  'nabella',
  syntax_sources + elab_sources + search_sources + tactics_sources + session_sources,
  include_directories: source_root,
  dependencies: gmp,
)

nabella_dep = declare_dependency(
  link_with: [library, kernel],
  include_directories: source_root,
  dependencies: gmp,
)
