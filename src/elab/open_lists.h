/* Before Abella 2.0.6, `member`, `nil` and `::` were about `list o` alone. Scripts of that time
 * never say so. */
#pragma once
#include "elab/infer.h"

/* Between inference and building: makes `o`, with a warning, each type of list elements that is
 * still unknown and that no other constant in `trees` has a part in. An item may be NULL. */
void nb_close_open_lists(nb_typing *in, size_t count, const nb_typed *const *trees);
