module target_typing.

accumulate target.

of' (nat' N) tnat :- is_nat N.
of' (pred' M) tnat :- of' M tnat.
of' (plus' M N) tnat :- of' M tnat, of' N tnat.
of' (ifz' M N P) T :- of' M tnat, of' N T, of' P T.
of' unit' tunit.
of' (pair' M N) (prod S T) :- of' M S, of' N T.
of' (fst' M) S :- of' M (prod S T).
of' (snd' M) T :- of' M (prod S T).
of' (let' M R) T :- of' M S, pi x\ of' x S => of' (R x) T.
of' (abs' R) (arr' S T) :- pi x\ of' x S => of' (R x) T.
of' (app' M N) T :- of' M (arr' S T), of' N S.

% The code of a closure takes the closure itself, the argument and the
% environment. The closure's type forgets that of its environment, so whoever
% opens it sees a new type l, about which nothing is known.
of' (clos' F E) (arr S T) :-
  of' F (arr' (prod (arr S T) (prod S Env)) T), of' E Env.
of' (open' M R) U :-
  of' M (arr S T),
  pi f\ pi e\ pi l\
    of' f (arr' (prod (arr S T) (prod S l)) T) => of' e l => of' (R f e) U.
