base_sources = files('arena.c', 'context.c', 'map.c', 'source.c', 'symbol.c')
