"""The algebraic number field that holds some surds, where a zero in disguise is plainly zero."""

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, lcm, prod
from typing import Any

from sympy import Expr, Integer, Pow, Rational, construct_domain, default_sort_key, sqrtdenest

from exactlm import limits


@lru_cache(maxsize=64)
def number_field(surds: frozenset[Expr]) -> tuple[Any, dict[Expr, Any]]:
    """The field, and each surd as an element of it."""
    _check_degree(surds)
    ordered = sorted(surds, key=default_sort_key)
    domain, elements = construct_domain([_denested(surd) for surd in ordered], extension=True, field=True)
    return domain, dict(zip(ordered, elements, strict=True))


def _denested(surd: Expr) -> Expr:
    return sqrtdenest(surd) if surd.is_Pow and not surd.base.is_Rational else surd


def _check_degree(surds: frozenset[Expr]) -> None:
    """Bound the field's degree before building it: √2, √3 and √6 need only the roots of 2 and 3."""
    orders: dict[Expr, int] = {}
    for root in {root for surd in surds for root in surd.atoms(Pow) if not root.exp.is_Integer}:
        if root.base.is_number:
            orders[root.base] = lcm(orders.get(root.base, 1), Rational(root.exp).q)
    simple = {abs(base.p * base.q): order for base, order in orders.items() if base.is_Rational}
    degree = prod(order for base, order in orders.items() if not base.is_Rational)
    for factor in _coprime_base(simple):
        degree *= lcm(*(order for radicand, order in simple.items() if Integer(radicand) % factor == 0))
    limits.SURD_DEGREE.check(degree, "the input", "use fewer different roots")


def _coprime_base(numbers: Iterable[int]) -> list[int]:
    """Pairwise coprime numbers that the given ones are products of."""
    base: list[int] = []
    waiting = list(numbers)
    while waiting:
        number = waiting.pop()
        sharing = next((known for known in base if gcd(known, number) > 1), None)
        if sharing is not None:
            base.remove(sharing)
            common = gcd(sharing, number)
            waiting += [common, sharing // common, number // common]
        elif number > 1:
            base.append(number)
    return base
