"""Lack of fit: what a model misses, against the pure error among replicates."""

from typing import NamedTuple

from sympy import Add, Expr

from exactlm.algebra.kernel import tidy
from exactlm.errors import InputError
from exactlm.model.inference import ErrorTerm
from exactlm.model.normal import NormalEquations, Reduction


class LackOfFit(NamedTuple):
    """The residual sum of squares, split by the model that gives each distinct row of X its own mean."""

    groups: int
    df: int
    ss: Expr
    pure: ErrorTerm


def lack_of_fit(normal: NormalEquations) -> LackOfFit:
    if normal.design.covariance is not None:
        raise InputError("pure error needs uncorrelated replicates, so it cannot be had with a covariance")
    fitted = normal.reduction(range(normal.size))
    groups = normal.design.distinct_rows("lack of fit")
    between = Reduction(len(groups), Add(*(row.weight * row.y**2 for row in groups if row.y is not None)))
    return LackOfFit(
        len(groups), between.rank - fitted.rank, tidy(between.ss - fitted.ss), normal.error_after(between)
    )
