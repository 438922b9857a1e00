% The pure λ-calculus: simple types, and reduction to normal form in normal order.

module lambda.

of (app M N) T :- of M (arr S T), of N S.
of (lam R) (arr S T) :- pi x\ of x S => of (R x) T.

head_normal X X :- variable X.
head_normal (lam R) (lam R).
head_normal (app M N) V :- head_normal M F, apply F N V.

apply (lam R) N V :- head_normal (R N) V.
apply (app F M) N (app (app F M) N).
apply X N (app X N) :- variable X.

normal M N :- head_normal M V, normal_spine V N.

normal_spine X X :- variable X.
normal_spine (lam R) (lam R') :- pi x\ variable x => normal (R x) (R' x).
normal_spine (app F M) (app F' M') :- normal_spine F F', normal M M'.

% The size of a term modulo 7: a short answer that needs all of it.
next d0 d1. next d1 d2. next d2 d3. next d3 d4. next d4 d5. next d5 d6. next d6 d0.

size X A B :- variable X, next A B.
size (app M N) A D :- next A B, size M B C, size N C D.
size (lam R) A C :- next A B, pi x\ variable x => size (R x) B C.

normal_size M D :- normal M N, size N d0 D.
