"""Whether linear equations have a solution inside a box: the first phase of the simplex method, exactly."""

from collections.abc import Sequence
from fractions import Fraction


def within_box(
    slopes: Sequence[Sequence[Fraction]], starts: Sequence[Fraction], bounds: Sequence[Fraction]
) -> list[Fraction] | None:
    """Free values x for which each of x and of `starts` + `slopes`·x is within its bound, or None.

    `bounds` has those of x first. Bland's rule, the lowest number first, makes the search end.

    >>> one = Fraction(1)
    >>> within_box([[one, one]], [3 * one], [one, one, one])
    [Fraction(-1, 1), Fraction(-1, 1)]
    >>> within_box([[one, one]], [4 * one], [one, one, one]) is None
    True
    """
    count = len(bounds) - len(starts)
    values = [Fraction(0)] * count + list(starts)
    # Each dependent variable as a combination of the others.
    rows = {count + i: {j: slope for j, slope in enumerate(row) if slope} for i, row in enumerate(slopes)}
    while outside := [k for k in rows if abs(values[k]) > bounds[k]]:
        leaving = min(outside)
        change = (bounds[leaving] if values[leaving] > 0 else -bounds[leaving]) - values[leaving]
        row = rows.pop(leaving)
        movable = [
            j for j, slope in row.items() if (values[j] if slope * change > 0 else -values[j]) < bounds[j]
        ]
        if not movable:
            return None
        entering = min(movable)
        pivot = row.pop(entering)
        solved = {j: -slope / pivot for j, slope in row.items()} | {leaving: 1 / pivot}
        values[leaving] += change
        values[entering] += change / pivot
        for k, other in rows.items():
            if weight := other.pop(entering, None):
                values[k] += weight * change / pivot
                for j, slope in solved.items():
                    if total := other.pop(j, 0) + weight * slope:
                        other[j] = total
        rows[entering] = solved
    return values[:count]
