"""Gauss-Jordan elimination as a person does it, keeping every operation."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from sympy import Expr, S

from exactlm.algebra.kernel import Mat, tidy


class Operation(NamedTuple):
    """Rt ↔ Rs (swap), Rt ← factor·Rt (scale) or Rt ← Rt + factor·Rs (add)."""

    kind: Literal["swap", "scale", "add"]
    target: int
    source: int | None = None
    factor: Expr | None = None


class Stage(NamedTuple):
    """Some operations and the matrix that they give. `pivots` are the places that they worked from."""

    purpose: Literal["swap", "make one", "scale", "clear", "finish"]
    operations: tuple[Operation, ...]
    after: Mat
    pivots: tuple[tuple[int, int], ...]


def applied(a: Mat, operations: Sequence[Operation]) -> Mat:
    """The matrix after operations of which none uses a row that another one changes."""
    entries: dict[tuple[int, int], Expr | int] = {(i, i): 1 for i in range(a.height)}
    for kind, target, source, factor in operations:
        if source is None:
            entries[target, target] = factor
        elif kind == "add":
            entries[target, source] = factor
        else:
            entries |= {(target, target): 0, (source, source): 0, (target, source): 1, (source, target): 1}
    return Mat.from_entries(entries, (a.height, a.height)) @ a


def eliminate(a: Mat, width: int | None = None) -> Iterator[Stage]:
    """Reduce to RREF, taking pivots from the first `width` columns only.

    A row with ±1 is preferred, then one that its pivot divides. Failing those, a ±1 is made from two
    rows where it can be, and else a pivot is left unscaled until the end if that keeps fractions out.
    """
    a.check_reducible()
    pivots: list[tuple[int, int]] = []
    for j in range(a.width if width is None else width):
        top = len(pivots)
        candidates = [i for i in range(top, a.height) if j in a.support(i)]
        if not candidates:
            continue
        pivots.append((top, j))
        for stage in _column_stages(a, top, j, candidates):
            a = stage.after
            yield stage
    if late := [(i, j) for i, j in pivots if a[i, j] != 1]:
        operations = tuple(Operation("scale", i, None, tidy(1 / a[i, j])) for i, j in late)
        yield Stage("finish", operations, applied(a, operations), tuple(late))


def _column_stages(a: Mat, top: int, j: int, candidates: list[int]) -> Iterator[Stage]:
    place = ((top, j),)
    row = min(candidates, key=lambda i: _awkwardness(a, i, j))
    if (
        not _scales_cleanly(a, row, j)
        and not _divides_column(a, row, j)
        and (maker := _one_maker(a, j, candidates))
    ):
        row = maker.target
        a = applied(a, [maker])
        yield Stage("make one", (maker,), a, ((row, j),))
    if row != top:
        swap = Operation("swap", top, row)
        a = applied(a, [swap])
        yield Stage("swap", (swap,), a, place)
    if a[top, j] != 1 and (_scales_cleanly(a, top, j) or not _divides_column(a, top, j)):
        scale = Operation("scale", top, None, tidy(1 / a[top, j]))
        a = applied(a, [scale])
        yield Stage("scale", (scale,), a, place)
    clearing = tuple(
        Operation("add", i, top, tidy(-a[i, j] / a[top, j]))
        for i in range(a.height)
        if i != top and j in a.support(i)
    )
    if clearing:
        yield Stage("clear", clearing, applied(a, clearing), place)


def _awkwardness(a: Mat, i: int, j: int) -> tuple[int, int]:
    pivot = a[i, j]
    if pivot.free_symbols:
        return 5, pivot.count_ops()
    if not pivot.is_Rational:
        return 4, pivot.count_ops()
    if abs(pivot) == 1:
        return 0, 0
    return (1 if _scales_cleanly(a, i, j) else 2 if _divides_column(a, i, j) else 3), 0


def _is_whole(value: Expr) -> bool:
    return value.as_numer_denom()[1] is S.One


def _scales_cleanly(a: Mat, i: int, j: int) -> bool:
    return all(_is_whole(tidy(value / a[i, j])) for value in a.nonzero(i).values())


def _divides_column(a: Mat, i: int, j: int) -> bool:
    return all(_is_whole(tidy(value / a[i, j])) for value in a.T.nonzero(j).values())


def _one_maker(a: Mat, j: int, candidates: list[int]) -> Operation | None:
    """The simplest Rt ← Rt + k·Rs, with whole k, that puts ±1 in the column."""
    whole = {i: int(a[i, j]) for i in candidates if a[i, j].is_Integer}
    makers = [
        Operation("add", target, source, S((one - value) // other))
        for one in (1, -1)
        for target, value in whole.items()
        for source, other in whole.items()
        if source != target and (one - value) % other == 0
    ]
    return min(makers, key=lambda maker: abs(maker.factor or 0), default=None)


def divisors(a: Mat, width: int | None = None) -> list[Expr]:
    """The pivots with symbols in them that elimination divides by."""
    found = []
    for stage in eliminate(a, width):
        if stage.purpose in ("scale", "clear", "finish"):
            found += [a[place] for place in stage.pivots if a[place].free_symbols]
        a = stage.after
    return found
