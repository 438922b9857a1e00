% The compiler: CPS, then closure conversion, then code hoisting.

module compiler.

accumulate source, target, target_typing, cps, cc, ch.

compile M H :- cps_program M P, cc_program P P', ch P' H.
