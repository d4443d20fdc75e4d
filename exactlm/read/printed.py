"""Matrices as programs print them: with a bracket on every line, or with labels on rows and columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exactlm.errors import InputError, counted
from exactlm.read.cells import Rows, cells_of, split
from exactlm.read.spelling import GREEK_NAMES


class Framed(NamedTuple):
    """The cells of a matrix, and the text that stands before and after its brackets."""

    rows: Rows
    before: str = ""
    after: str = ""


_DRAWN = re.compile(r"([^⎡⎢⎣⎛⎜⎝]*)[⎡⎢⎣⎛⎜⎝](.*)[⎤⎥⎦⎞⎟⎠](.*)")
_TYPED = re.compile(r"([^\[\]]*)\[([^\[\];]*)\]([^\[\]]*)")
_ROW_LABEL = re.compile(r"\s*\[[0-9]+,\]")
_COLUMN_LABELS = re.compile(r"(?:\s*\[,[0-9]+\])+\s*")
_ELEMENT_LABEL = re.compile(r"\s*\[([0-9]+)\]\s+(?=[^\s\[])")
_MATLAB_BLOCK = re.compile(r"\s*Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?\s*")
_NUMBER = re.compile(r"\s*[-+−]?[0-9.][-+0-9./eE]*\s*")
_HEADING = re.compile(r"[xXyYV][0-9]*")


def drawn(text: str) -> Framed | None:
    """A matrix with a piece of bracket on each line, and perhaps a name or a factor on the middle one."""
    pattern = _DRAWN if re.search("[⎡⎛]", text) else _TYPED
    lines = [line for line in text.split("\n") if line.strip()]
    if pattern is _TYPED and len(lines) < 2:
        return None
    matches = []
    for line in lines:
        if not (match := pattern.fullmatch(line)):
            return None
        matches.append(match)
    before, after = ([match[side] for match in matches if match[side].strip(" ,;")] for side in (1, 3))
    if len(before) > 1 or len(after) > 1:
        return None
    inner = [match[2] for match in matches]
    from exactlm.read.stacked import is_stacked, unstacked

    if is_stacked(inner):
        rows = unstacked(inner)
    else:
        padded = len({len(row) for row in inner}) == 1 and any("  " in row for row in inner)
        rows = cells_of(inner, aligned=pattern is _DRAWN or padded)
    return Framed(rows, "".join(before), "".join(after))


def labelled(text: str) -> Rows | None:
    """A matrix or a vector as R or MATLAB prints it, perhaps wrapped into blocks of columns."""
    lines = [line for line in text.split("\n") if line.strip() and not line.startswith(">")]
    if not lines:
        return None
    if all(_ELEMENT_LABEL.match(line) for line in lines) and lines[0].lstrip().startswith("[1] "):
        return [[cell for line in lines for cell in line.split()[1:]]]
    if _MATLAB_BLOCK.fullmatch(lines[0]):
        return _side_by_side(lines, [bool(_MATLAB_BLOCK.fullmatch(line)) for line in lines], labels=0)
    if _COLUMN_LABELS.fullmatch(lines[0]):
        return _side_by_side(lines, [bool(_COLUMN_LABELS.fullmatch(line)) for line in lines], labels=1)
    if any(_ROW_LABEL.match(line) for line in lines[:2]):
        return _side_by_side(lines, [not _ROW_LABEL.match(line) for line in lines], labels=1)
    # model.matrix() prints its attributes after the last row.
    lines = lines[: next((place for place, line in enumerate(lines) if line.startswith("attr(")), None)]
    return _side_by_side(lines, [line[0] == " " for line in lines], labels=1) if _has_names(lines) else None


def _has_names(lines: Sequence[str]) -> bool:
    """Whether an indented line of column names stands over rows of numbers that each start with a label."""
    if len(lines) < 2 or lines[1][0] == " " or re.search("[,;]", lines[0]):
        return False
    names = lines[0].split()
    counts_from_zero = names == [str(place) for place in range(len(names))]
    if any(map(_NUMBER.fullmatch, names)) and not (counts_from_zero and lines[1].startswith("0  ")):
        return False
    rows = [line.split() for line in lines[1:] if line[0] != " "]
    distinct = len({row[0] for row in rows}) == sum(len(row) > 0 for row in rows) // (len(lines) - len(rows))
    return (
        distinct and len(rows[0]) == len(names) + 1 and all(_NUMBER.fullmatch(c) for r in rows for c in r[1:])
    )


def _side_by_side(lines: Sequence[str], is_heading: Sequence[bool], labels: int) -> Rows:
    blocks: list[Rows] = []
    for place, line in enumerate(lines):
        if is_heading[place] or not blocks:
            blocks.append([])
        if not is_heading[place]:
            blocks[-1].append([cell.strip('"') for cell in split(line, r"\s+")[labels:]])
    for number, block in enumerate(blocks, start=1):
        if len(block) != len(blocks[0]):
            raise InputError(
                f"block {number} has {counted(len(block), 'row')}, and block 1 has {len(blocks[0])}",
                hint="copy the whole of the printed matrix",
            )
    return [[cell for part in parts for cell in part] for parts in zip(*blocks, strict=True)]


def without_header(rows: Rows, saved: bool) -> Rows:
    """Drop the column names, and R's row names, from a table of numbers.

    Names are symbols too, so a first row is taken as names only in a `saved` file or a spreadsheet's cells.
    """
    if len(rows) < 2 or not rows[0] or any(_NUMBER.fullmatch(cell) for cell in rows[0]):
        return rows
    names, body = rows[0], rows[1:]
    quoted = all(name.startswith('"') for name in names)
    if names[0] in ("", '""') or (quoted and len(body[0]) == len(names) + 1):
        names, body = names[len(names) == len(body[0]) :], [row[1:] for row in body]
    elif not saved or len(set(names)) < len(names) or len(names) != len(body[0]):
        return rows
    if not all(_NUMBER.fullmatch(cell) for row in body for cell in row) or not names:
        return rows
    if (
        len(names) < len(rows[0])
        or quoted
        or any(map(_is_word, names))
        or all(map(_HEADING.fullmatch, names))
    ):
        return body
    if len(body) > 2 and all(name.isidentifier() for name in names):
        line = " ".join(names)
        raise InputError(
            "the first row may be column names or symbols",
            hint="delete it if it is names; if it is symbols, put [ ] around the whole matrix",
            source=line,
            span=(0, len(line)),
        )
    return rows


def _is_word(name: str) -> bool:
    stem = name.strip('()"').rstrip("0123456789")
    is_name = re.fullmatch(r"[^\W\d_]{3}[\w. ]*", stem) is not None
    return is_name and stem not in GREEK_NAMES and not stem.endswith(("bar", "hat")) and stem != "sqrt"
