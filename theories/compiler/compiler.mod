module compiler.

accumulate source, target.
