sig cc.

accum_sig target.

% A variable in scope, and whether it has been met so far.
kind usage              type.
type used, unused       tm -> usage.

type all_unused         list tm -> list usage -> o.
type mark_var           tm -> list usage -> list usage -> o.
type bound_var          tm -> list tm -> o.
type mark_vars          tm -> list tm -> list usage -> list usage -> o.
type used_vars          list usage -> list tm -> o.
type fvars              tm -> list tm -> list tm -> o.

% A source variable, and the target term that fetches its value.
kind mapping            type.
type map                tm -> tm' -> mapping.

type maps_to            list mapping -> tm -> tm' -> o.
type mapenv             list tm -> list mapping -> tm' -> o.
type mapvar             list tm -> tm' -> list mapping -> o.

type cc                 list mapping -> list tm -> tm -> tm' -> o.
type cc_program         tm -> tm' -> o.
