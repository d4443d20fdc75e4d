"""Terms of a model and the parameters that they give."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from exactlm.read.formulas import Formula, Variable

# A level's position in each of some factors.
Cell: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Term:
    """A product of covariates and factors. `factors` begins with any that the rest are nested in."""

    name: str
    covariates: tuple[str, ...] = ()
    factors: tuple[str, ...] = ()
    nested_in: tuple[str, ...] = field(default=(), compare=False)

    @property
    def key(self) -> tuple[tuple[str, ...], frozenset[str]]:
        """What the term is, however it was written."""
        return tuple(sorted(self.covariates)), frozenset(self.factors)

    @property
    def is_intercept(self) -> bool:
        return not self.covariates and not self.factors

    def contains(self, other: "Term") -> bool:
        """SAS's containment: the same covariates, all of the other's factors, and one more at least."""
        return self.key[0] == other.key[0] and self.key[1] > other.key[1]


INTERCEPT = Term("Intercept")


class Parameter(NamedTuple):
    """One column of X. `cell` holds its level in each factor of its term."""

    name: str
    term: Term
    cell: Cell = ()
    symbol: str = ""

    def level(self, factor: str) -> int:
        return self.cell[self.term.factors.index(factor)]

    def within(self, factors: Iterable[str]) -> Cell:
        return tuple(self.level(factor) for factor in factors)


class Role(NamedTuple):
    """A variable of a formula, once it is matched to the data."""

    name: str
    is_factor: bool


def factor_order(appearance: Sequence[str], classes: Sequence[str]) -> list[str]:
    """Factors as they appear, except that those listed as classes take each other's places in that order.

    >>> factor_order(["a", "b", "c"], ["c", "a"])
    ['c', 'b', 'a']
    """
    listed = iter(dict.fromkeys(name for name in classes if name in appearance))
    return [next(listed) if name in classes else name for name in appearance]


def terms_of(formula: Formula, roles: Mapping[Variable, Role], order: Sequence[str]) -> list[Term]:
    """The terms of a formula, with the variables of each in their fixed order."""
    appearance = list(dict.fromkeys(role.name for role in roles.values()))
    terms = {INTERCEPT.key: INTERCEPT} if formula.intercept else {}
    for written in formula.terms:
        outer = [roles[variable] for variable in written.nested_in]
        every = outer + [roles[variable] for variable in written.variables]
        covariates = sorted((role.name for role in every if not role.is_factor), key=appearance.index)
        nesting = [name for name in order if Role(name, True) in outer]
        factors = nesting + [name for name in order if Role(name, True) in every and name not in nesting]
        term = Term(":".join(covariates + factors), tuple(covariates), tuple(factors), tuple(nesting))
        terms.setdefault(term.key, term)
    found = list(terms.values())
    return [_with_implied_nesting(term, found) for term in found] if formula.syntax == "R" else found


def _with_implied_nesting(term: Term, terms: Sequence[Term]) -> Term:
    """In R, a + a:b is a/b: a factor nests the others where the margin without it is missing."""
    keys = {other.key for other in terms}
    covariates, factors = term.key
    nesting = tuple(name for name in term.factors if (covariates, factors - {name}) not in keys)
    return replace(term, nested_in=nesting) if not term.nested_in and len(nesting) < len(factors) else term


def merged(term_lists: Iterable[Sequence[Term]]) -> list[Term]:
    """The terms of several formulas, each once, the intercept first."""
    terms: dict[object, Term] = {}
    for term in (term for terms in term_lists for term in terms):
        terms.setdefault(term.key, term)
    return sorted(terms.values(), key=lambda term: not term.is_intercept)
