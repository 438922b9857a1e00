cli_sources = files(
  'arguments.c',
  'check.c',
  'host.c',
  'interact.c',
  'main.c',
  'prove.c',
)
