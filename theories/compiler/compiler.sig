sig compiler.

accum_sig source, target, target_typing, cps, cc, ch.

type compile            tm -> tm' -> o.
