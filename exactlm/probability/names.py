"""A distribution from the name and degrees of freedom that a user gives."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sympy import Expr

from exactlm.errors import InputError, counted, nearest
from exactlm.probability.base import Distribution
from exactlm.probability.distributions import ChiSquare, FisherF, Normal, StudentT, Tukey
from exactlm.probability.floats import to_real


class _Family(NamedTuple):
    name: str
    build: Callable[..., Distribution]
    df_count: int
    df_hint: str
    aliases: str


_FAMILIES = (
    _Family("t", StudentT, 1, "give one, as in --df 6", "student studentt studentst tdist"),
    _Family(
        "F",
        FisherF,
        2,
        "give the numerator's, then the denominator's, as in --df 2,6",
        "fisher fisherf snedecor fdist",
    ),
    _Family(
        "chisq", ChiSquare, 1, "give one, as in --df 6", "chi2 chisquare chisquared chisqr χ2 χ² chi² chi^2"
    ),
    _Family("normal", Normal, 0, "leave out --df", "z n norm gauss gaussian standardnormal"),
    _Family(
        "tukey",
        Tukey,
        2,
        "give the number of means, then the error degrees of freedom, as in --df 3,12",
        "q hsd tukeyhsd range studentizedrange studentisedrange",
    ),
)
_BY_NAME = {name: family for family in _FAMILIES for name in (family.name.lower(), *family.aliases.split())}
_PUNCTUATION = str.maketrans("", "", " -_.'’")


def distribution(name: str, df: Sequence[Expr] = (), noncentrality: Expr | None = None) -> Distribution:
    """The distribution with this name, in any case. For Tukey's, `df` is the means, then the error df.

    >>> distribution("Chi-square", [3])
    ChiSquare(df=3, noncentrality=0)
    """
    family = _BY_NAME.get(name.casefold().translate(_PUNCTUATION))
    if family is None:
        raise InputError(
            f"no distribution is named {name[:60]!r}",
            hint=nearest(name, [known.name for known in _FAMILIES], "distributions"),
        )
    if len(df) != family.df_count:
        wanted = f"{counted(family.df_count, 'number')} for its" if family.df_count else "no"
        raise InputError(
            f"the {family.name} distribution takes {wanted} degrees of freedom, and got {len(df) or 'none'}",
            hint=family.df_hint,
        )
    if noncentrality is None or not to_real(noncentrality, "the noncentrality"):
        return family.build(*df)
    if family.build is Tukey:
        raise InputError("Tukey's range has no noncentral form", hint="leave out --noncentrality")
    return family.build(*df, noncentrality)
