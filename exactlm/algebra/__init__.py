"""Exact linear algebra: the kernel, echelon forms, spaces, inverses, systems and projections."""
