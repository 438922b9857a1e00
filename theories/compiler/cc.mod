module cc.

accumulate target.

% fvars M Vs FVs: FVs are those of the variables Vs that occur in M.
%
% A union of two sets of variables would have to tell that two of them differ,
% which no clause can say, or else guess. Ticking variables off a list needs
% neither: there is one answer, and it names no variable twice.
fvars M Vs FVs :- all_unused Vs Us, mark_vars M Us Us', used_vars Us' FVs.

all_unused nil nil.
all_unused (X :: Vs) (unused X :: Us) :- all_unused Vs Us.

mark_var X (unused X :: Us) (used X :: Us).
mark_var X (used X :: Us) (used X :: Us).
mark_var X (U :: Us) (U :: Us') :- mark_var X Us Us'.

% A bound variable joins the list for the extent of its scope.
mark_vars (nat N) Us Us.
mark_vars (pred M) Us Us1 :- mark_vars M Us Us1.
mark_vars (plus M N) Us Us2 :- mark_vars M Us Us1, mark_vars N Us1 Us2.
mark_vars (ifz M N P) Us Us3 :-
  mark_vars M Us Us1, mark_vars N Us1 Us2, mark_vars P Us2 Us3.
mark_vars unit Us Us.
mark_vars (pair M N) Us Us2 :- mark_vars M Us Us1, mark_vars N Us1 Us2.
mark_vars (fst M) Us Us1 :- mark_vars M Us Us1.
mark_vars (snd M) Us Us1 :- mark_vars M Us Us1.
mark_vars (let M R) Us Us2 :-
  mark_vars M Us Us1,
  pi x\ mark_vars (R x) (used x :: Us1) (used x :: Us2).
mark_vars (fix R) Us Us1 :-
  pi f\ pi x\ mark_vars (R f x) (used x :: used f :: Us) (used x :: used f :: Us1).
mark_vars (app M N) Us Us2 :- mark_vars M Us Us1, mark_vars N Us1 Us2.
mark_vars X Us Us1 :- mark_var X Us Us1.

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
