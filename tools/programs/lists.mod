% First-order programs: naive reverse, N queens and quicksort.

module lists.

less z (s N).
less (s M) (s N) :- less M N.

at_most z N.
at_most (s M) (s N) :- at_most M N.

differ z (s N).
differ (s M) z.
differ (s M) (s N) :- differ M N.

add z N N.
add (s M) N (s K) :- add M N K.

append nil L L.
append (X :: K) L (X :: M) :- append K L M.

reverse nil nil.
reverse (X :: K) M :- reverse K L, append L (X :: nil) M.

select X (X :: L) L.
select X (Y :: K) (Y :: L) :- select X K L.

down_from z nil.
down_from (s N) (s N :: L) :- down_from N L.

reverse_times z L L.
reverse_times (s N) K M :- reverse K L, reverse_times N L M.

reversed_head Length Times X :- down_from Length L, reverse_times Times L (X :: Rest).

queens N Rows :- down_from N Free, place Free nil Rows.

place nil Rows Rows.
place Free Placed Rows :-
  select Q Free Left, safe Q (s z) Placed, place Left (Q :: Placed) Rows.

safe Q D nil.
safe Q D (P :: Ps) :-
  add D P Above, differ Q Above, add D Q Below, differ P Below, safe Q (s D) Ps.

partition P nil nil nil.
partition P (X :: L) (X :: Low) High :- at_most X P, partition P L Low High.
partition P (X :: L) Low (X :: High) :- less P X, partition P L Low High.

quicksort nil Rest Rest.
quicksort (P :: L) Rest Sorted :-
  partition P L Low High, quicksort High Rest Upper, quicksort Low (P :: Upper) Sorted.

sort_times (s z) L Sorted :- quicksort L nil Sorted.
sort_times (s (s N)) L Sorted :- quicksort L nil Ignored, sort_times (s N) L Sorted.
