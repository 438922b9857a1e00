module ch.

accumulate target_typing.

% Code hoisting. Each function abs' R becomes the closed code
%
%   abs' t\ abs' x\ Body
%
% whose Body has no function in it, and fetches those that stood directly
% inside R from the tuple t. A table is the expression that builds such a tuple:
%
%   Table ::= unit' | pair' (app' Code Table) Table
%
% Every function is in exactly one table, however deeply it was nested.

% hoist M M' From To: M' is M with its functions replaced by fetches. They are
% the entries of a table between the cursors From and To. The expression of
% From is an input, and its table an output.
hoist X X At At :- hoist_var X.
hoist (nat' N) (nat' N) At At.
hoist (pred' M) (pred' M') At At1 :- hoist M M' At At1.
hoist (plus' M N) (plus' M' N') At At2 :-
  hoist M M' At At1, hoist N N' At1 At2.
hoist (ifz' M N P) (ifz' M' N' P') At At3 :-
  hoist M M' At At1, hoist N N' At1 At2, hoist P P' At2 At3.
hoist unit' unit' At At.
hoist (pair' M N) (pair' M' N') At At2 :-
  hoist M M' At At1, hoist N N' At1 At2.
hoist (fst' M) (fst' M') At At1 :- hoist M M' At At1.
hoist (snd' M) (snd' M') At At1 :- hoist M M' At At1.

% The cursors are quantified outside x, here and in the next clause, so no
% function that mentions x can enter their tables. That is the side condition.
hoist (let' M R) (let' M' R') At At2 :-
  hoist M M' At At1,
  pi x\ hoist_var x => hoist (R x) (R' x) At1 At2.
hoist (abs' R) (fst' P)
      (cursor P (pair' (app' (abs' t\ abs' x\ R' t x) Inner) Rest))
      (cursor (snd' P) Rest) :-
  pi t\ pi x\ hoist_var x =>
    hoist (R x) (R' t x) (cursor t Inner) (cursor (End t) unit').

hoist (app' M N) (app' M' N') At At2 :-
  hoist M M' At At1, hoist N N' At1 At2.
hoist (clos' M N) (clos' M' N') At At2 :-
  hoist M M' At At1, hoist N N' At1 At2.

% A closure is opened only to be called. In any other body, the type of a
% function could mention the opaque type of e, which has no meaning outside.
hoist (open' G f\ e\ app' f (pair' G (pair' M e)))
      (open' G f\ e\ app' f (pair' G (pair' M' e))) At At1 :-
  hoist_var G, hoist M M' At At1.

% name_code Tables Body H: Body binds one variable for each of Tables. H is Body
% with the tables filled in, and their code replaced by top-level names.
name_code nil (hbase M) (htm nil (hbase M)).
name_code (unit' :: Tables) (habs B) H :- name_code Tables (B unit') H.
name_code (pair' (app' (abs' R) Inner) Rest :: Tables) (habs B)
          (htm (abs' R :: Fs) (habs B')) :-
  pi f\ name_code (Inner :: Rest :: Tables)
                  (habs i\ habs r\ B (pair' (app' f i) r))
                  (htm Fs (B' f)).

% The program first builds its own table, and then runs like a function's body.
ch M H :-
  (pi t\ hoist M (M' t) (cursor t Table) (cursor (End t) unit')),
  name_code (Table :: nil) (habs table\ hbase (let' table M')) H.

% Typing of hoisted programs. No function can mention the name of another.
of'' (htm nil (hbase M)) T :- of' M T.
of'' (htm (F :: Fs) (habs B)) T :-
  of' F S, pi f\ of' f S => of'' (htm Fs (B f)) T.
