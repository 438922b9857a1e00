search_sources = files(
  'match.c',
  'replay.c',
  'search.c',
  'search_facts.c',
  'search_implication.c',
  'search_judgment.c',
  'unfold.c',
  'witness.c',
)
