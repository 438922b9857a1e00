module compiler.

accumulate source, target, cps, target_typing, cc, ch.
