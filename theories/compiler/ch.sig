sig ch.

accum_sig target_typing.

% cursor P Table: the expression P fetches the functions listed in Table.
kind position           type.
type cursor             tm' -> tm' -> position.

type hoist_var          tm' -> o.
type hoist              tm' -> tm' -> position -> position -> o.
type name_code          list tm' -> tm' -> tm' -> o.
type ch                 tm' -> tm' -> o.

type of''               tm' -> ty -> o.
