sig demo.

kind i      type.
type a, b, c   i.
type f      i -> i.
type g      i -> i -> i.
type lam    (i -> i) -> i.

% These have no clauses.
type u, v   o.
type p, q   i -> o.
type w      i -> i -> o.

type r, same, edge, path   i -> i -> o.
type num, any, tm, pair, hidden   i -> o.
type both, ex, vague   o.
type len    list A -> i -> o.
