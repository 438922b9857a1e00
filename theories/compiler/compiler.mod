module compiler.

accumulate source, target, target_typing, cc.
