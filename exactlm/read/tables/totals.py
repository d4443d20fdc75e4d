"""Rows of totals or means below a table, which are no observations."""

from collections.abc import Iterator
from fractions import Fraction

from exactlm.read.tables.levels import SUMMARY
from exactlm.read.tables.marks import shown_mark
from exactlm.read.tables.numerals import ratio
from exactlm.read.tables.records import Block, Known, Source, quoted

_FOOTER_ROWS = 3


def without_totals(source: Source) -> Iterator[Block]:
    """The source's blocks, less the last rows if they are labelled as totals and the sums bear that out."""
    blocks = source.blocks()
    held = next(blocks)
    for block in blocks:
        yield held
        held = block
    labels = _footer_labels(source, held)
    if not labels:
        yield held
        return
    start = min(labels)
    totals = set()
    for index, word in labels.items():
        place = source.place(held.rows[index])
        if _adds_up(source, held, index, word, held.rows[start]):
            totals.add(index)
            source.note(f"The row {quoted(word)} ({place}) sums up the rows above it, so it is left out.")
        else:
            source.note(f"The row {quoted(word)} ({place}) is read as data; delete it if it is a summary.")
    kept = [index for index in range(len(held.rows)) if index not in totals]
    yield Block(
        [held.rows[index] for index in kept],
        lambda position: list(map(held.column(position).__getitem__, kept)),
    )


def _footer_labels(source: Source, block: Block) -> dict[int, str]:
    """The last rows that have a word such as Total where no other row has it."""
    labels = {}
    for position in {0, *(column.position for column in source.columns)}:
        cells = block.column(position)
        for index in range(max(0, len(cells) - _FOOTER_ROWS), len(cells)):
            if SUMMARY.fullmatch(cells[index]) and cells.count(cells[index]) == 1:
                labels[index] = cells[index]
    return dict(sorted(labels.items()))


def _adds_up(source: Source, last: Block, index: int, word: str, stop: int) -> bool:
    """Whether the row has numbers, and each is the sum or mean of its column, to the places shown."""
    match = SUMMARY.fullmatch(word)
    is_mean = bool(match and match["mean"])
    verdicts = []
    for column in source.columns:
        cells = last.column(column.position)
        mark = shown_mark(cells) or ("," if any("," in cell for cell in cells) else ".")
        shown = _value(cells[index], mark)
        if shown is None:
            continue
        total, count = Fraction(0), 0
        for block in source.blocks():
            for row, cell in zip(block.rows, block.column(column.position), strict=True):
                if row < stop and (value := _value(cell, mark)):
                    total, count = total + Fraction(*value), count + 1
        if count < 2:
            return False
        gap = abs(Fraction(*shown) - (total / count if is_mean else total))
        # "average" is a common level, and a whole number is too easily near the mean by chance.
        verdicts.append(gap == 0 or (shown[1] > 1 and gap <= Fraction(1, shown[1])))
    return bool(verdicts) and all(verdicts) and not (is_mean and _fills_the_row(source, last, index))


def _fills_the_row(source: Source, block: Block, index: int) -> bool:
    """Whether the row has a value in every column, as an observation at a level named "average" would."""
    return all(block.column(column.position)[index] for column in source.columns)


def _value(cell: str, mark: str) -> tuple[int, int] | None:
    return ratio(cell, "." if isinstance(cell, Known) else mark) if len(cell) < 40 else None
