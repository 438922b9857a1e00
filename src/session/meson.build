session_sources = files(
  'declare.c',
  'display.c',
  'import.c',
  'loader.c',
  'options.c',
  'output.c',
  'paths.c',
  'session.c',
  'specification.c',
  'theorems.c',
  'warnings.c',
)
