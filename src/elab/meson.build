elab_sources = files(
  'build.c',
  'declarations.c',
  'elab.c',
  'implicit.c',
  'infer.c',
  'types.c',
)
