sig lambda.

kind tm, ty, digit             type.
type app                       tm -> tm -> tm.
type lam                       (tm -> tm) -> tm.
type base                      ty.
type arr                       ty -> ty -> ty.

type of                        tm -> ty -> o.

type variable                  tm -> o.
type head_normal, normal       tm -> tm -> o.
type normal_spine              tm -> tm -> o.
type apply                     tm -> tm -> tm -> o.

type d0, d1, d2, d3, d4, d5, d6  digit.
type next                      digit -> digit -> o.
type size                      tm -> digit -> digit -> o.
type normal_size               tm -> digit -> o.
