"""Where the table is among the first rows of a file or a sheet: titles, column names and row names."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from exactlm.errors import InputError, counted, listed
from exactlm.read.tables.columns import MISSING_NUMBERS
from exactlm.read.tables.levels import tidy
from exactlm.read.tables.numerals import is_number
from exactlm.read.tables.records import Column, no_rows, place, quoted

HEAD_ROWS = 200
RULE_SIGNS = ("---", "===", ":-", "-:")
_TITLE_ROWS = 50
_RULE = re.compile(r"[-=:+|_ ]*+")
_FENCE = re.compile(r"```\w*|~~~\w*|(?:run|datalines|cards)?;", re.IGNORECASE)
_ROW_NAMES = ("Unnamed: 0", "...1")  # what pandas and readr call them when they save a file again


class Row(NamedTuple):
    """Trimmed cells, and the first and last line that they take up."""

    number: int
    cells: list[str]
    last: int


@dataclass
class Layout:
    """A table's columns, and the line after which its data begin."""

    columns: list[Column]
    after: int
    width: int
    # A row may stop here, since the later columns are mostly empty.
    least_width: int
    notes: list[str] = field(default_factory=list)
    doubt: str = ""


def is_decoration(cells: Sequence[str]) -> bool:
    """Whether a row is empty, a rule, a code fence, or a line of SAS around its data."""
    text = " ".join(cells).strip()
    is_rule = _RULE.fullmatch(text) and any(sign in text for sign in RULE_SIGNS)
    return bool(not text or is_rule or (len(cells) == 1 and _FENCE.fullmatch(text)))


def is_comment(cells: Sequence[str]) -> bool:
    return re.match(r"#(?![0-9]|N/A)|//", cells[0]) is not None


def _is_word(cell: str) -> bool:
    return cell not in MISSING_NUMBERS and not is_number(cell)


def _cell(row: Row, position: int) -> str:
    return row.cells[position] if position < len(row.cells) else ""


class _Shape:
    """What most of the rows have in common."""

    def __init__(self, rows: list[Row], separator: str | None) -> None:
        # Titles are at the top, so the lower rows show the table best.
        body = rows[min(len(rows) // 3, _TITLE_ROWS) :]
        self.width = Counter(len(row.cells) for row in reversed(body)).most_common(1)[0][0]
        self.spaced = separator in (" ", "  ")
        filled = {at: [cell for row in body if (cell := _cell(row, at))] for at in range(self.width)}
        self.live = [at for at, cells in filled.items() if 2 * len(cells) > len(body)]
        self.numeric = [
            at
            for at in self.live
            if sum(map(is_number, filled[at])) >= max(1, sum(map(_is_word, filled[at])))
        ]
        self.levels = {
            at: Counter(_cell(row, at) for row in rows) for at in self.live if at not in self.numeric
        }

    def lacks_a_cell(self, row: Row) -> bool:
        """Whether a row is one cell short, as R writes the names above its row names."""
        return len(row.cells) == self.width - 1 and self.live[-1:] == [self.width - 1] and all(row.cells)

    def spans(self, row: Row) -> bool:
        """Whether a row has a cell above every column, but for one of row names."""
        if self.spaced and len(row.cells) > self.width:
            return False
        return all(_cell(row, at) for at in self.live[1:] or self.live) or self.lacks_a_cell(row)

    def covers(self, row: Row) -> int:
        return sum(bool(_cell(row, at)) for at in self.live)

    def names_numbers(self, row: Row) -> bool:
        """Whether a row has a word in every column of numbers."""
        if self.lacks_a_cell(row):
            return bool(self.numeric) and all(map(_is_word, row.cells))
        cells = [_cell(row, at) for at in self.numeric]
        cells = cells[1:] if len(cells) > 1 and not cells[0] else cells
        return bool(cells) and all(map(_is_word, cells))

    def has_a_level(self, row: Row) -> bool:
        """Whether a row shares a label with another or has a mistyped number, as data with a slip would."""
        repeats = any(counts[_cell(row, at)] > 1 and _cell(row, at) for at, counts in self.levels.items())
        return repeats or any(re.fullmatch(r"-?\d+[.,]\w*", _cell(row, at)) for at in self.numeric)

    def names_factors(self, row: Row) -> bool:
        """Whether a row has a word of its own above a column in which every other level repeats."""
        return any(
            _cell(row, at) and sum(count == 1 for count in counts.values()) <= 2 < len(counts) - 1
            for at, counts in self.levels.items()
        )

    def gives_units(self, row: Row) -> bool:
        """Whether a row has words over the numbers and no level, or nothing but words in brackets."""
        labels = [_cell(row, at) for at in self.live if at not in self.numeric]
        bracketed = all(re.fullmatch(r"[(\[]\D.*[)\]]|-?", cell) for cell in row.cells)
        return self.names_numbers(row) and (bracketed or (bool(labels) and not any(labels)))

    def is_data(self, row: Row) -> bool:
        cells = [_cell(row, at) for at in self.numeric]
        return any(map(is_number, cells)) and not any(map(_is_word, cells))


def find_layout(
    head: list[Row], header: Sequence[str] | None, separator: str | None, unit: str, name: str
) -> Layout:
    """Lay out a table from its first rows. `header` names the columns of one that does not name them."""
    rows = [row for row in head if not is_decoration(row.cells)]
    if not rows:
        raise no_rows(name)
    shape = _Shape(rows, separator)
    if header is None:
        start = _header_index(rows, shape)
        layout = _with_own_names(rows[start], rows[start + 1 :], shape, separator, unit, name)
        for row in filter(shape.gives_units, rows[start + 1 : start + 2]):
            layout.after = row.last
            layout.notes.append(f"Skipped {place(unit, row.number, name)}, which seems to give units.")
    else:
        start = next((index for index, row in enumerate(rows) if not _above_data(row, shape)), 0)
        layout = _with_given_names(rows[start:], header, shape, name)
    if start:
        lines = (
            f"{unit} {rows[0].number}"
            if start == 1
            else f"{unit}s {rows[0].number} to {rows[start - 1].last}"
        )
        title = quoted(" ".join(filter(None, rows[0].cells)))
        layout.doubt = layout.doubt or f"the title on {lines} was skipped; --header can name the columns"
        layout.notes.insert(0, f"Skipped {lines} of {name}, above the table: {title}.")
    return layout


def _above_data(row: Row, shape: _Shape) -> bool:
    short = len(row.cells) != shape.width
    is_header = shape.names_numbers(row) and not shape.has_a_level(row)
    return is_header or (short and (is_comment(row.cells) or all(map(_is_word, row.cells))))


def _header_index(rows: list[Row], shape: _Shape) -> int:
    top = rows[:_TITLE_ROWS]
    spanning = [index for index, row in enumerate(top) if shape.spans(row)]
    if not spanning:
        return 0
    chosen = spanning[0]
    for previous, index in pairwise(spanning):
        row, later = top[chosen], top[index]
        if later.cells == row.cells:
            break
        if not shape.numeric:
            short = len(row.cells) < shape.width and (len(row.cells) == 1 or not _unique(rows[index + 1 :]))
            if previous == chosen and (short or row.cells[0].startswith("# ")):
                chosen = index
        elif shape.names_numbers(later) and not shape.has_a_level(later):
            # A title may span the table too, but it is the weaker header, or stands apart from it.
            weaker = is_comment(row.cells) or shape.covers(row) < shape.covers(later)
            apart = later.number > row.last + 1
            if (previous == chosen and (weaker or apart or shape.names_factors(later))) or (
                shape.is_data(row) and index <= 10
            ):
                chosen = index
    if chosen and shape.is_data(top[chosen]):
        # Either the names are numbers, or the row above holds them and has a gap or a word too many.
        above = top[chosen - 1]
        if sum(map(bool, above.cells)) > 1 and above.last + 1 == top[chosen].number:
            return chosen - 1
    return chosen


def _unique(body: list[Row]) -> bool:
    return len({row.cells[0] for row in body}) == len(body)


def _with_own_names(
    top: Row, body: list[Row], shape: _Shape, separator: str | None, unit: str, name: str
) -> Layout:
    names = [tidy(cell) for cell in top.cells]
    where = place(unit, top.number, name)
    notes = []
    # NumPy writes the names as a comment.
    if names[0] == "#" and shape.spaced and len(names) == shape.width + 1:
        del names[0]
    names[0] = names[0].removeprefix("# ") if not names[0].startswith("# of ") else names[0]
    if body and shape.lacks_a_cell(top) and _has_row_names(body, separator):
        names.insert(0, "")
        if [row.cells[0] for row in body] != [str(count + 1) for count in range(len(body))]:
            notes.append(
                f"The first column of {name} is taken as row names, since {where} is one name short."
            )
    elif names[0] in _ROW_NAMES:
        names[0] = ""
    first = min(shape.live, default=0)
    for position in (position for position, word in enumerate(names) if not word):
        cells = [cell for row in body if (cell := _cell(row, position))]
        if separator == "," and _are_decimals(position, names, shape, cells):
            raise InputError(
                f"column {position + 1} of {name} has no name on {unit} {top.number}, "
                f"and may hold the decimals of {names[position - 1]!r}",
                hint="name that column, or put quotes around numbers that have a decimal comma",
            )
        if cells and not (position == first and len(set(cells)) == len(cells)):
            notes.append(f"Column {position + 1} of {name} has no name, so it is left out.")
    doubt = ""
    if shape.is_data(top) and not shape.lacks_a_cell(top):
        doubt = f"{where} looks like data: if the table has no header, name its columns with --header a,b,y"
        notes.append(f"The column names are taken from {where}; if that is data, name them with --header.")
    elif len(names) == 1 and separator is not None:
        doubt = "only one column was found: if there are more, say what is between them with --separator"
    elif any(top.cells[0] == row.cells[0] for row in body):
        doubt = "if the table has no header, name its columns with --header a,b,y"
    columns = [Column(word, position) for position, word in enumerate(names) if word]
    least = min(len(names), max(shape.live, default=0) + 1)
    return Layout(columns, top.last, len(names), len(names) if shape.spaced else least, notes, doubt)


def _are_decimals(position: int, names: list[str], shape: _Shape, cells: list[str]) -> bool:
    beside_numbers = position - 1 in shape.numeric and bool(names[position - 1])
    return beside_numbers and position in shape.live and all(map(str.isdigit, cells))


def _has_row_names(body: list[Row], separator: str | None) -> bool:
    # Between commas, a cell too many in every row may as well be half of a number with a decimal comma.
    split_number = separator == "," and all(
        any(left.lstrip("-").isdigit() and right.isdigit() for left, right in pairwise(row.cells))
        for row in body
    )
    return _unique(body) and not split_number


def _with_given_names(rows: list[Row], header: Sequence[str], shape: _Shape, name: str) -> Layout:
    names = [tidy(word.strip()) for word in header]
    positions = list(range(shape.width))
    if len(names) != shape.width:
        positions = [at for at in positions if any(_cell(row, at) for row in rows)]
    if len(names) != len(positions):
        raise InputError(
            f"--header gives {counted(len(names), 'name')} ({listed(names)}), "
            f"but {name} has {counted(len(positions), 'column')}",
            hint="give one name for each column, or say what is between the columns with --separator",
        )
    columns = [Column(word, position) for word, position in zip(names, positions, strict=True) if word]
    after = rows[0].last if [tidy(cell) for cell in rows[0].cells] == names else rows[0].number - 1
    return Layout(
        columns, after, shape.width, shape.width if shape.spaced else max(shape.live, default=0) + 1
    )
