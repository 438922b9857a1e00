sig compiler.

accum_sig source, target, target_typing, cc.
