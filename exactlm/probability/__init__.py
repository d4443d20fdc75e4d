"""The float bridge: tail areas and quantiles, the only approximations that exactlm makes.

>>> from sympy import Rational
>>> print(StudentT(6).quantile(Rational(975, 1000)).n(15))
2.44691185114497
>>> print(FisherF(2, 2000).upper(9000).n(15))
1.00000000000000e-1000
"""

from exactlm.probability.base import Distribution
from exactlm.probability.distributions import ChiSquare, FisherF, Normal, StudentT, Tukey
from exactlm.probability.floats import approximate, logarithm, square_root
from exactlm.probability.names import distribution

__all__ = [
    "ChiSquare",
    "Distribution",
    "FisherF",
    "Normal",
    "StudentT",
    "Tukey",
    "approximate",
    "distribution",
    "logarithm",
    "square_root",
]
