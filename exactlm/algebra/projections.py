"""Orthogonal projection onto a column space."""

from exactlm import limits
from exactlm.algebra.kernel import Mat


def projection(x: Mat) -> Mat:
    """X(X'X)ᶜX', which is the same for every conditional inverse.

    >>> projection(Mat.of([[1, 2], [1, 2]]))
    Mat.of([[1/2, 1/2], [1/2, 1/2]])
    """
    limits.SQUARE_ROWS.check(x.height, "the projection")
    return projected(x, Mat.identity(x.height))


def projected(x: Mat, y: Mat) -> Mat:
    """The projection of y, with no n×n matrix."""
    basis = x.columns(x.pivots)
    return basis @ (basis.T @ basis).solve(basis.T @ y)
