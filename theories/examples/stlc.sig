% The simply typed λ-calculus. A binder of the language is a binder of the specification logic.
sig stlc.

kind ty     type.
type base   ty.
type arrow  ty -> ty -> ty.

kind tm     type.
type app    tm -> tm -> tm.
type abs    ty -> (tm -> tm) -> tm.

type of     tm -> ty -> o.
type step   tm -> tm -> o.
