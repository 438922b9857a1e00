module fewer.
edge a b.
