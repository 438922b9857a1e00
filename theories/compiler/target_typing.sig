sig target_typing.

accum_sig target.

type of'                tm' -> ty -> o.
