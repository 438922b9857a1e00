module cc.

accumulate target.

% fvars M Vs FVs: FVs are those of the variables Vs that occur in M.
%
% A union of two sets of variables would have to tell that two of them differ,
% which no clause can say, or else guess. Ticking variables off a list needs
% neither: there is one answer, and it names no variable twice.
fvars M Vs FVs :- all_unused Vs Us, mark_vars M nil Us Ws, used_vars Ws FVs.

all_unused nil nil.
all_unused (X :: Vs) (unused X :: Us) :- all_unused Vs Us.

mark_var X (unused X :: Us) (used X :: Us).
mark_var X (used X :: Us) (used X :: Us).
mark_var X (U :: Us) (U :: Ws) :- mark_var X Us Ws.

bound_var X (X :: Bs).
bound_var X (Y :: Bs) :- bound_var X Bs.

% mark_vars M Bs Us Ws: Ws is Us with the variables of M ticked off. Those bound
% on the way down are kept apart, in Bs, so that the list to rebuild stays short.
mark_vars (nat N) Bs Us Us.
mark_vars (pred M) Bs Us Ws :- mark_vars M Bs Us Ws.
mark_vars (plus M N) Bs Us Ws :- mark_vars M Bs Us Us1, mark_vars N Bs Us1 Ws.
mark_vars (ifz M N P) Bs Us Ws :-
  mark_vars M Bs Us Us1, mark_vars N Bs Us1 Us2, mark_vars P Bs Us2 Ws.
mark_vars unit Bs Us Us.
mark_vars (pair M N) Bs Us Ws :- mark_vars M Bs Us Us1, mark_vars N Bs Us1 Ws.
mark_vars (fst M) Bs Us Ws :- mark_vars M Bs Us Ws.
mark_vars (snd M) Bs Us Ws :- mark_vars M Bs Us Ws.
mark_vars (let M R) Bs Us Ws :-
  mark_vars M Bs Us Us1, pi x\ mark_vars (R x) (x :: Bs) Us1 Ws.
mark_vars (fix R) Bs Us Ws :- pi f\ pi x\ mark_vars (R f x) (x :: f :: Bs) Us Ws.
mark_vars (app M N) Bs Us Ws :- mark_vars M Bs Us Us1, mark_vars N Bs Us1 Ws.
mark_vars X Bs Us Ws :- mark_var X Us Ws.
mark_vars X Bs Us Us :- bound_var X Bs.

used_vars nil nil.
used_vars (used X :: Us) (X :: Vs) :- used_vars Us Vs.
used_vars (unused X :: Us) Vs :- used_vars Us Vs.

maps_to (map X M :: Map) X M.
maps_to (Other :: Map) X M :- maps_to Map X M.

% mapenv Vs Map E: E builds the tuple of the variables Vs, outside a function.
mapenv nil Map unit'.
mapenv (X :: Vs) Map (pair' M E) :- maps_to Map X M, mapenv Vs Map E.

% mapvar Vs E Map: Map finds them again in that tuple E, inside the function.
mapvar nil E nil.
mapvar (X :: Vs) E (map X (fst' E) :: Map) :- mapvar Vs (snd' E) Map.

% cc Map Vs M M': M converts to M', where Map covers the variables in scope, Vs.
cc Map Vs (nat N) (nat' N).
cc Map Vs (pred M) (pred' M') :- cc Map Vs M M'.
cc Map Vs (plus M N) (plus' M' N') :- cc Map Vs M M', cc Map Vs N N'.
cc Map Vs (ifz M N P) (ifz' M' N' P') :-
  cc Map Vs M M', cc Map Vs N N', cc Map Vs P P'.
cc Map Vs unit unit'.
cc Map Vs (pair M N) (pair' M' N') :- cc Map Vs M M', cc Map Vs N N'.
cc Map Vs (fst M) (fst' M') :- cc Map Vs M M'.
cc Map Vs (snd M) (snd' M') :- cc Map Vs M M'.
cc Map Vs (let M R) (let' M' R') :-
  cc Map Vs M M',
  pi x\ pi y\ cc (map x y :: Map) (x :: Vs) (R x) (R' y).

% The body is converted under a map that mentions only the three parts of the
% code's parameter: the closure g, the argument y and the environment e.
cc Map Vs (fix R)
   (clos' (abs' p\ let' (fst' p) g\
                   let' (fst' (snd' p)) y\
                   let' (snd' (snd' p)) e\ R' g y e)
          E) :-
  fvars (fix R) Vs FVs,
  mapenv FVs Map E,
  (pi e\ mapvar FVs e (Slots e)),
  pi f\ pi x\ pi g\ pi y\ pi e\
    cc (map x y :: map f g :: Slots e) (x :: f :: FVs) (R f x) (R' g y e).

% A call hands the closure to its own code, which is how a function recurs.
cc Map Vs (app M N) (let' M' g\ open' g f\ e\ app' f (pair' g (pair' N' e))) :-
  cc Map Vs M M', cc Map Vs N N'.
cc Map Vs X M :- maps_to Map X M.

cc_program M M' :- cc nil nil M M'.
