"""Every kind of element as p(t) and q(t) over numpy arrays."""
