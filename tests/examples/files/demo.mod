module demo.

%:r_rule:
r (g M M1) N :- w M K, w M1 K1, pi x\ p x => w x N.

%:same_refl:
same X X.
any X.
pair (g _ _) :- p _, p X.

%:num_a:
num a.
%:num_f:
num (f N) :- num N.

tm a.
%:tm_g:
tm (g M N) :- tm M, tm N.
%:tm_lam:
tm (lam R) :- pi x\ tm x => tm (R x).

edge a b.
edge b c.
path X Y :- edge X Y.
%:path_step:
path X Z :- edge X Y, path Y Z.

%:both_rule:
both :- u & v.
%:ex_rule:
ex :- pi x\ same x K.
%:hidden_rule:
hidden X :- w X K.

len nil a.
%:len_cons:
len (X :: L) (f N) :- len L N.

% Nothing determines the type of L.
%:vague_rule:
vague :- len L a.
