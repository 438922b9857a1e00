sig compiler.

accum_sig source, target.
