module stlc.

% Typing. An assumption `of x S` stands for an entry of the typing context.
of (app M N) T :- of M (arrow S T), of N S.
of (abs S R) (arrow S T) :- pi x\ of x S => of (R x) T.

% β-reduction, anywhere in a term. Substitution is application: R N.
step (app (abs S R) N) (R N).
step (app M N) (app M' N) :- step M M'.
step (app M N) (app M N') :- step N N'.
step (abs S R) (abs S R') :- pi x\ step (R x) (R' x).
