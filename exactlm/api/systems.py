"""solve and project."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import Expr, Matrix

from exactlm import limits
from exactlm.algebra.cases import Case, Risks
from exactlm.algebra.conditions import factors_of
from exactlm.algebra.inverses import chosen_minor
from exactlm.algebra.kernel import Mat
from exactlm.algebra.projections import projected, projection
from exactlm.algebra.systems import System
from exactlm.api.inputs import Given, given_matrix, reading_notes
from exactlm.api.inverses import minor_or_default, minor_risks
from exactlm.api.options import indices
from exactlm.api.parametric import ParametricResult, SpecialCase
from exactlm.api.result import Result
from exactlm.document import Document
from exactlm.errors import InputError, counted
from exactlm.explain.projections import projection_answer, projection_steps
from exactlm.explain.systems import solve_answer, solve_steps
from exactlm.notation import Grid, Math, Name, compared, equal
from exactlm.render import inline


def _right_side(source: object, what: str, height: int) -> Given:
    """Columns of the given height. A single row is taken as a column where only that fits."""
    given = given_matrix(source, what)
    if given.matrix.height != height and given.matrix.shape == (1, height):
        return given.T
    if given.matrix.height != height:
        size = max(given.matrix.shape) if 1 in given.matrix.shape else given.matrix.height
        unit = ("entry", "entries") if 1 in given.matrix.shape else ("row", "rows")
        raise InputError(f"{what} has {counted(size, *unit)}, and the matrix has {counted(height, 'row')}")
    return given


def _outcome(system: System) -> dict[str, Any]:
    solvable = system.consistent is not False
    witness = None if solvable else system.witness
    return {
        "consistent": system.consistent,
        "augmented_rank": system.augmented_rank,
        "particular": system.particular.to_sympy() if solvable else None,
        "general": system.general if solvable else None,
        "witness": None if witness is None else witness.T.to_sympy(),
        "conditions": tuple(system.conditions) if system.leftover.field.symbols else None,
    }


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SolveResult(ParametricResult):
    """`consistent` is None where it depends on symbols: the solutions then hold where `conditions` are zero."""

    _OPTIONAL = ("conditions",)

    consistent: bool | None
    rank: int
    augmented_rank: int
    particular: Matrix | None
    general: Matrix | None
    witness: Matrix | None
    conditions: tuple[Expr, ...] | None
    _system: System

    @property
    def _risks(self) -> Risks:
        return minor_risks(self._system.minor)

    def _in_case(self, case: Case) -> dict[str, Any]:
        a, g = case.matrices
        outcome = _outcome(System(a, g, minor_or_default(a, self._system.minor)))
        return {
            key: case.named(value) if isinstance(value, Matrix) else value for key, value in outcome.items()
        }

    def _describe(self, case: SpecialCase) -> tuple[str, Math | None]:
        if case.consistent is False:
            return f"the rank is {case.rank}, and there is no solution", None
        needs = (
            ""
            if case.consistent
            else ", provided that " + " and ".join(inline(equal(c, 0)) for c in case.conditions)
        )
        return f"the rank is {case.rank}, and this is every solution{needs}", equal(
            Name("x"), Grid(case.general)
        )

    def _answer(self) -> Document:
        return solve_answer(self._system, *self._case_blocks())

    def _work(self) -> Document:
        return solve_steps(self._system)


def solve(
    matrix: object, rhs: object, *, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None
) -> SolveResult:
    """Every solution of Ax = g, or a witness that there is none. `rhs` may have several columns.

    >>> list(solve([[2, 1, 1], [1, 1, 0], [1, 0, 1]], [14, 6, 8]).general)
    [8 - z3, z3 - 2, z3]
    """
    left = given_matrix(matrix)
    a = left.matrix
    right = _right_side(rhs, "the right-hand side", a.height)
    limits.ENTRIES.check(a.width * right.matrix.width, "the solution")
    system = System(a, right.matrix, chosen_minor(a, indices(rows, "--rows"), indices(columns, "--columns")))
    return SolveResult(
        rank=a.rank,
        **_outcome(system),
        notes=reading_notes(left, right),
        _matrices=(a, right.matrix),
        _system=system,
    )


def generic_notes(independent: Mat) -> tuple[str, ...]:
    """What must not be zero for a nonsingular matrix with symbols to stay so."""
    factors = factors_of(independent.determinant()) if independent.field.symbols else []
    needs = " and ".join(inline(compared(factor, "!=", 0)) for factor in factors)
    return (f"This assumes {needs}. Otherwise the rank is lower and the answer differs.",) if factors else ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ProjectionResult(Result):
    rank: int
    fitted: Matrix | None
    residuals: Matrix | None
    _x: Mat
    _y: Mat | None

    @cached_property
    def _p(self) -> Mat | None:
        return None if self._x.height > limits.SQUARE_ROWS.most else projection(self._x)

    @property
    def projection(self) -> Matrix | None:
        """X(X'X)ᶜX', or None past the limit on an n×n output."""
        return None if self._p is None else self._p.to_sympy()

    @property
    def complement(self) -> Matrix | None:
        return None if self._p is None else (Mat.identity(self._x.height) - self._p).to_sympy()

    def _keys(self) -> Iterator[str]:
        yield from ("projection", "complement", *super()._keys())

    def _answer(self) -> Document:
        return projection_answer(
            self._x, self._p, self._y, None if self.fitted is None else Mat.from_sympy(self.fitted)
        )

    def _work(self) -> Document:
        return projection_steps(self._x, self._p or projection(self._x), self._y)


def project(matrix: object, response: object = None) -> ProjectionResult:
    """The orthogonal projection onto the columns of a matrix, and of a response onto them.

    >>> list(project("1 0; 1 0; 0 1", "2 4 5").fitted)
    [3, 3, 5]
    """
    given = given_matrix(matrix)
    x = given.matrix
    notes = reading_notes(given)
    if x.height == 1 < x.width:
        x = x.T
        notes += ("A single row is taken as one column, a vector to project onto.",)
    y = fitted = None
    if response is None:
        limits.SQUARE_ROWS.check(x.height, "the projection", "give a response to get its fitted values alone")
    else:
        y = _right_side(response, "the response", x.height).matrix
        fitted = projected(x, y)
        if x.height > limits.SQUARE_ROWS.most:
            notes += (
                "The projection matrix is left out: it is past the limit of "
                f"{limits.SQUARE_ROWS.most:,} rows.",
            )
    if x.field.symbols:
        notes += generic_notes(x.columns(x.pivots).T @ x.columns(x.pivots))
    return ProjectionResult(
        rank=x.rank,
        fitted=None if fitted is None else fitted.to_sympy(),
        residuals=None if y is None or fitted is None else (y - fitted).to_sympy(),
        notes=notes,
        _x=x,
        _y=y,
    )
