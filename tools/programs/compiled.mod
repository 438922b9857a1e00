% The size of a compiled program modulo 7: a short answer that needs all of it.

module compiled.

accumulate compiler.

next d0 d1. next d1 d2. next d2 d3. next d3 d4. next d4 d5. next d5 d6. next d6 d0.

size X A B :- bound X, next A B.
size (nat' N) A B :- next A B.
size unit' A B :- next A B.
size (pred' M) A C :- next A B, size M B C.
size (fst' M) A C :- next A B, size M B C.
size (snd' M) A C :- next A B, size M B C.
size (plus' M N) A C :- sizes (M :: N :: nil) A C.
size (pair' M N) A C :- sizes (M :: N :: nil) A C.
size (app' M N) A C :- sizes (M :: N :: nil) A C.
size (clos' M N) A C :- sizes (M :: N :: nil) A C.
size (ifz' M N P) A C :- sizes (M :: N :: P :: nil) A C.
size (abs' R) A C :- next A B, pi x\ bound x => size (R x) B C.
size (let' M R) A C :- size M A B, size (abs' R) B C.
size (open' M R) A C :- size M A B, pi f\ bound f => size (abs' (R f)) B C.
size (hbase M) A B :- size M A B.
size (habs R) A B :- size (abs' R) A B.
size (htm Fs M) A B :- sizes (M :: Fs) A B.

sizes nil A B :- next A B.
sizes (M :: Ms) A C :- size M A B, sizes Ms B C.

compiled_size M D :- compile M H, size H d0 D.
