sig compiled.

accum_sig compiler.

kind digit                       type.
type d0, d1, d2, d3, d4, d5, d6  digit.
type next                        digit -> digit -> o.

type bound                       tm' -> o.
type size                        tm' -> digit -> digit -> o.
type sizes                       list tm' -> digit -> digit -> o.
type compiled_size               tm -> digit -> o.
