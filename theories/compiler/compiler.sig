sig compiler.

accum_sig source, target, cps, target_typing, cc, ch.
