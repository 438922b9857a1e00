sig fewer.
kind i type.
type a, b, c i.
type edge i -> i -> o.
