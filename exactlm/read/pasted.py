"""The text of a matrix, from wherever it was copied, as rows of cells with a factor in front."""

import re
from typing import NamedTuple

from exactlm import limits
from exactlm.errors import InputError, counted
from exactlm.read.cells import Rows, bracketed, cells_of, masked, rows_of, split
from exactlm.read.markup import latex, mathml_as_latex
from exactlm.read.parsing import CLOSERS, shown
from exactlm.read.printed import Framed, drawn, labelled, without_header

FORMS = 'a matrix looks like "2 4 2; 1 0 -1" or "[[2, 4, 2], [1, 0, -1]]", or is the name of a file'

_ELLIPSIS = re.compile(r"\.\.\.|\. \. \.|[…⋯⋮⋱]|\\[lcvd]?dots|\[ reached ")
_NAME = re.compile(r"\s*(?:[^=<;\[\n]|\[[^\d\]]{1,20}\]){1,60}?(?:<-|:?=)(?!=)")
_TRANSPOSE = re.compile(
    r"\s*(?:\.?['′’`ᵀ⊤]|\.?T\b|\^\s*(?:[Tt′⊤]|\\(?:top|prime|intercal)|"
    r"\{\s*(?:[Tt′'⊤]|\\(?:top|prime|intercal)|\\(?:mathsf|mathrm|text|rm)\s*\{?T\}?)\s*\}))"
)
_CONSTRUCTOR = re.compile(
    r"(?<![\w.])(?:(?:np|numpy|sp|sym|sympy)\.)?((?:as)?array|(?:Mutable|Immutable)?(?:Dense|Sparse)?Matrix"
    r"|matrix|rbind|cbind|diag|eye|c|t)\s*$"
)
_TIMES = re.compile(r"(?:[*×·⋅#]|\\cdot|\\times)\s*$")
_MATLAB_SCALE = re.compile(r"\s*(1\.0e[-+][0-9]+) \*\n")
_R_RANGE = re.compile(r"(-?[0-9]{1,9}):(-?[0-9]{1,9})")


class Layout(NamedTuple):
    """The cells of a matrix as text, and the texts of the scalars that multiply them."""

    rows: Rows
    factors: tuple[str, ...] = ()


def layout_of(text: str, saved: bool = False) -> Layout:
    """Find the cells of a matrix. A `saved` one is from a file, and so may have a header.

    >>> layout_of("A = 1/7 × [1 2; 3 4]'")
    Layout(rows=[['1', '3'], ['2', '4']], factors=('1/7',))
    """
    limits.MATRIX_TEXT.check(len(text), "this text")
    text = _cleaned(mathml_as_latex(text) if "<mtable" in text else text)
    if dots := _ELLIPSIS.search(text):
        raise InputError(
            "entries are left out here",
            hint="give every entry; for NumPy, paste A.tolist() or pass the array itself",
            source=text,
            span=dots.span(),
        )
    _check_size(text)
    return _layout(text, saved, depth=0)


def check_rectangle(rows: Rows) -> None:
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            line = "  ".join(cell if isinstance(cell, str) else "" for cell in row).strip()
            raise InputError(
                f"row {number} has {counted(len(row), 'entry', 'entries')}, and row 1 has {len(rows[0])}",
                hint="every row needs the same number of entries; where spaces separate them, an entry has none",
                source=line,
                span=(0, len(line)),
            )


def _cleaned(text: str) -> str:
    text = re.sub(r"\r\n?|[\u2028\u2029\x85\x0b\x0c]", "\n", text.replace("\ufeff", ""))
    text = re.sub("[\xa0\u2002-\u200a\u202f\u3000\x1c-\x1f]", " ", text)
    if "#" in text or "```" in text:
        # knitr puts ## before each printed line.
        text = re.sub(r"(?m)^(?:#[#>] ?|```.*|#.*)", "", text)
    return text


def _check_size(text: str) -> None:
    """Count the entries roughly, before any list of them is made."""
    if len(text) > 2 * limits.ENTRIES.most:
        pieces = (text[start : start + 1_000_000] for start in range(0, len(text), 1_000_000))
        words = sum(
            len(piece.replace(",", " ").replace(";", " ").replace("&", " ").split()) for piece in pieces
        )
        if words > 2 * limits.ENTRIES.most:
            limits.ENTRIES.check(words, "this text")


def _layout(text: str, saved: bool, depth: int) -> Layout:
    limits.NESTING.check(depth, "this text")
    framed = latex(text) or drawn(text)
    if framed is None:
        if name := _NAME.match(masked(text[:2000])):
            text = text[name.end() :]
        if scale := _MATLAB_SCALE.match(text):
            inner = _layout(text[scale.end() :], saved, depth + 1)
            return Layout(inner.rows, (scale[1], *inner.factors))
        if (rows := labelled(text)) is not None:
            return Layout(rows)
        framed = _enclosed(text.strip(), depth)
    if framed is None:
        rows = without_header(rows_of(text), saved or "\t" in text)
        return Layout([[cell.strip('"') for cell in row] for row in rows] if '"' in text else rows)
    return _applied(framed)


def _applied(framed: Framed) -> Layout:
    """Act on what stands around the brackets: a name, a factor, a transpose mark, a divisor."""
    rows, factors = framed.rows, []
    before = _TIMES.sub("", re.split("=|<-", framed.before)[-1].strip()[-limits.EXPRESSION_LENGTH.most - 1 :])
    if before := before.strip():
        factors.append(before + "1" if before in "-−–+" else before)
    after = framed.after.strip().rstrip(";,. \n")
    if mark := _TRANSPOSE.match(after):
        rows, after = _transposed(rows), after[mark.end() :].strip()
    if after.startswith(("/", "*", "×")) and not re.search(r"[-+−\[]", masked(after).replace("e-", "")):
        factors.append(f"1{after}")
    elif after:
        raise InputError(
            f"{shown(after)} follows the end of the matrix",
            hint="give one matrix; only a transpose mark or a scalar divisor may follow it",
            source=after,
            span=(0, len(after)),
        )
    for factor in factors[: bool(before)]:
        if re.search(r"(?<=[^eE^*/\s])\s*[-+−]", masked(factor)):
            hint = "only a scalar factor may stand in front; put brackets around one that is a sum"
            raise InputError(
                f"{shown(factor)} stands before the matrix", hint=hint, source=factor, span=(0, len(factor))
            )
    return Layout(rows, tuple(factors))


def _transposed(rows: Rows) -> Rows:
    check_rectangle(rows)
    return [list(column) for column in zip(*rows, strict=True)]


def _enclosed(text: str, depth: int) -> Framed | None:
    """A matrix in one pair of brackets, or made by a call such as matrix(...) or np.array(...)."""
    limits.NESTING.check(depth, "this text")
    for start, stop in bracketed(text):
        before, bracket, body, after = text[:start], text[start], text[start + 1 : stop - 1], text[stop:]
        call = _CONSTRUCTOR.search(before[-40:]) if bracket == "(" else None
        if call and _is_scalar(lead := before[: len(before) - len(call[0])]) and _is_call(call[1], body):
            return Framed(_constructed(call[1], body, depth + 1), lead, after)
        if bracket == "[" and before.rstrip().endswith("\\sqrt"):
            continue
        if bracket == "[" or (bracket in CLOSERS and _is_list(body) and not before.endswith("_")):
            if not _is_scalar(before) or before.endswith("\\frac"):
                break
            if text[stop - 1] != CLOSERS[bracket]:
                raise InputError(
                    f"'{bracket}' is closed by '{text[stop - 1]}'", source=text, span=(stop - 1, stop)
                )
            if following := re.match(r"\s*[,;]?\s*[\[(]", after):
                return Framed(_rows_inside(text, "", depth + 1)) if not before and following else None
            return Framed(_rows_inside(body, bracket, depth + 1), before, after)
        if not _is_scalar(before):
            break
    return None


def _is_scalar(text: str) -> bool:
    """Whether text before a bracket could be a factor, and not some earlier entries."""
    return len(text) < 2000 and not re.search(r"[,;\n]|[\w\0]\s+-?[0-9]", masked(text))


def _is_list(body: str) -> bool:
    """Whether round or curly brackets hold several entries, and not one expression."""
    outside = masked(body).strip()
    is_row = re.search(r"[,;\n]|[\w\0.]\s+[-−]?[0-9.]", outside) is not None
    return is_row or (body.lstrip().startswith(("[", "{")) and not outside.strip("\0 "))


def _is_call(name: str, body: str) -> bool:
    """c(1-a) and t(1-t) are products."""
    if name == "t":
        return re.match(r"\s*(?:matrix|[rc]bind|c)\(", body) is not None
    return name != "c" or bool(re.search("[,:]", body))


def _rows_inside(body: str, bracket: str, depth: int) -> Rows:
    limits.NESTING.check(depth, "this text")
    outside = masked(body)
    if not outside.strip("\0,; \t\n"):
        inner = [body[start:stop] for start, stop in bracketed(body)]
        if inner and all(row[0] in "[{" or _is_list(row[1:-1]) for row in inner):
            return _nested_rows([row[1:-1] for row in inner])
    if bracket == "{" and ";" not in outside:
        return _unquoted(cells_of([row.replace("\n", " ") for row in split(body, ",") if row.strip()]))
    if ";" not in outside and (re.search(r",\s*\n", outside) or _is_wrapped(outside)):
        body = body.replace("\n", " ")
    return _unquoted(cells_of([row for row in split(body, "[;\n]") if row.strip()]))


def _is_wrapped(body: str) -> bool:
    """Whether this is one long row as NumPy wraps it: full lines, then a shorter one."""
    *full, last = body.split("\n")
    return bool(full) and min(map(len, full)) > 55 and 0 < len(last.split()) < len(full[0].split()) - 1


def _nested_rows(rows: list[str]) -> Rows:
    for row in rows:
        if row.lstrip().startswith("[") or ";" in row:
            hint = "a matrix is a list of rows, and a row is a list of entries"
            raise InputError("the brackets are nested too deeply", hint=hint, source=row, span=(0, len(row)))
    return _unquoted(cells_of([row.replace("\n", " ") for row in rows]))


def _unquoted(rows: Rows) -> Rows:
    return [[_bare(cell) if cell[-1:] in "\"')" else cell for cell in row] for row in rows]


def _bare(cell: str) -> str:
    """An entry without the quotes or the constructor that JSON or Python prints around it."""
    if match := re.fullmatch(r"""(["'])(.*)\1|(?:np\.(?:float|int)[0-9]+|Integer|S)\(([-0-9.e+]+)\)""", cell):
        return match[3] or match[2] or ""
    return re.sub(r"(?:Fraction|Rational)\((-?[0-9]+), ?([0-9]+)\)", r"(\1/\2)", cell)


def _constructed(function: str, body: str, depth: int) -> Rows:
    limits.NESTING.check(depth, "this text")
    given: list[str] = []
    named: dict[str, str] = {}
    for argument in split(body, ","):
        keyword = re.match(r"\s*([\w.]+)\s*=", argument)
        if keyword and function not in ("c", "rbind", "cbind"):
            named[keyword[1]] = argument[keyword.end() :].strip()
        elif argument.strip():
            given.append(argument[keyword.end() if keyword else 0 :].strip())
    if function == "matrix" and not body.lstrip().startswith(("[", "'", '"')):
        return _r_matrix(given, named, depth)
    if function.endswith("Matrix") and len(given) == 3:
        return _filled(_r_vector(given[2], depth), _count(given[0]), _count(given[1]), by_row=True)
    if not given or named.keys() - {"dtype", "shape"}:
        raise InputError(f"these arguments of {function}() cannot be read", hint=FORMS)
    if function in ("c", "diag", "eye"):
        values = _gathered([_r_vector(argument, depth) for argument in given])
        return [values] if function == "c" else _diagonal(values, len(given))
    if function in ("rbind", "cbind"):
        return _bound(function, given, depth)
    if len(given) > 1:
        raise InputError(f"{function}() takes one list of rows", hint=FORMS)
    rows = _plain_rows(given[0].strip("'\""), depth)
    is_flat = function.endswith("Matrix") and not re.match(r"[\[(]\s*[\[(]", given[0])
    return _transposed(rows) if is_flat or (function == "t" and not given[0].startswith("c(")) else rows


def _plain_rows(text: str, depth: int) -> Rows:
    layout = _layout(text, False, depth + 1)
    if layout.factors:
        scale = "*".join(f"({factor})" for factor in layout.factors)
        return [[f"{scale}*({cell})" for cell in row] for row in layout.rows]
    return layout.rows


def _gathered(vectors: list[list[str]]) -> list[str]:
    return [value for vector in vectors for value in vector]


def _r_vector(text: str, depth: int) -> list[str]:
    """The values of c(...), 1:6, rep(1, 3) or a single entry."""
    if ends := _R_RANGE.fullmatch(text):
        first, last = int(ends[1]), int(ends[2])
        limits.ENTRIES.check(abs(last - first) + 1, "this range")
        step = 1 if last >= first else -1
        return [str(value) for value in range(first, last + step, step)]
    if "(" not in text and "[" not in text:
        return [re.sub(r"^(-?[0-9]+)L$", r"\1", text)]
    if (
        text.startswith("rep(")
        and masked(text).strip("\0") == "rep"
        and len(parts := split(text[4:-1], ",")) == 2
    ):
        limits.NESTING.check(depth, "this text")
        values = _r_vector(parts[0].strip(), depth + 1)
        keyword, _, times = parts[1].replace(" ", "").rpartition("=")
        if keyword in ("", "times", "each"):
            count = _count(times)
            limits.ENTRIES.check(len(values) * count, "rep()")
            return [value for value in values for _ in range(count)] if keyword == "each" else values * count
    if re.match(r"c\([^()]*\)$", text) and "," not in text:
        return _r_vector(text[2:-1].strip(), depth + 1)
    return _gathered(_transposed(_plain_rows(text, depth))) if _enclosed_call(text) else [text]


def _enclosed_call(text: str) -> bool:
    return re.search(r"\b(?:c|matrix|[rc]bind|diag|t)\(|\[", text) is not None


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}L?", text) or not int(text.rstrip("L")):
        raise InputError(f"{shown(text)} is not a whole number from 1", source=text, span=(0, len(text)))
    return int(text.rstrip("L"))


def _r_matrix(given: list[str], named: dict[str, str], depth: int) -> Rows:
    order = ["data", "nrow", "ncol", "byrow", "dimnames"]
    options = {}
    for keyword, value in named.items():
        # R takes any unambiguous start of an argument's name.
        fitting = [name for name in order if name.startswith(keyword)]
        if len(fitting) != 1:
            raise InputError(f"matrix() has no argument {shown(keyword)}", hint=f"it has {', '.join(order)}")
        options[fitting[0]] = value
    options |= zip([name for name in order if name not in options], given, strict=False)
    by_row = options.get("byrow", "F")
    if "data" not in options or by_row not in ("T", "TRUE", "F", "FALSE", "1", "0"):
        raise InputError("matrix() needs its entries, and TRUE or FALSE for byrow", hint=FORMS)
    values = _r_vector(options["data"], depth)
    height, width = (_count(options[name]) if name in options else 0 for name in ("nrow", "ncol"))
    height = height or -(-len(values) // (width or 1))
    return _filled(values, height, width or -(-len(values) // max(height, 1)), by_row[0] in "T1")


def _filled(values: list[str], height: int, width: int, by_row: bool) -> Rows:
    limits.ENTRIES.check(height * width, "this text")
    if len(values) == 1:
        values = values * (height * width)
    if len(values) != height * width:
        raise InputError(
            f"{counted(len(values), 'entry', 'entries')} cannot fill {height} rows and {width} columns",
            hint=f"give {height * width} entries, or change the size",
        )
    if by_row:
        return [values[row * width : (row + 1) * width] for row in range(height)]
    return [values[row::height] for row in range(height)]


def _diagonal(values: list[str], arguments: int) -> Rows:
    size = _count(values[0]) if len(values) == arguments == 1 else len(values)
    limits.ENTRIES.check(size * size, "this text")
    if arguments > 1:
        raise InputError(
            "diag() takes one vector, or the size of an identity matrix", hint="write diag(c(1, 2))"
        )
    values = values if len(values) == size > 1 else ["1"] * size
    return [["0"] * place + [value] + ["0"] * (size - place - 1) for place, value in enumerate(values)]


def _bound(function: str, given: list[str], depth: int) -> Rows:
    """rbind() and cbind(), which repeat a single value to the length of the others."""
    lines: Rows = []
    for argument in given:
        if re.search(r"\b(?:matrix|[rc]bind|diag|t)\(", argument):
            rows = _plain_rows(argument, depth)
            lines += rows if function == "rbind" else _transposed(rows)
        else:
            lines.append(_r_vector(argument, depth))
        limits.ENTRIES.check(len(lines) * max(map(len, lines), default=0), "this text")
    length = max(map(len, lines), default=0)
    lines = [line * length if len(line) == 1 else line for line in lines]
    return lines if function == "rbind" else _transposed(lines)
