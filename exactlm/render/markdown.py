"""A document as Markdown with mathematics that GitHub and Quarto both show."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from exactlm.document import (
    Block,
    Document,
    Equation,
    Note,
    Phrase,
    RowStep,
    Section,
    Sentence,
    Table,
    Verdict,
)
from exactlm.render import pieces as p
from exactlm.render.characters import printable
from exactlm.render.fold import Page, arrange, fold
from exactlm.render.pieces import Line, Piece
from exactlm.render.ruler import Ruler
from exactlm.render.style import Style
from exactlm.render.tables import table_columns
from exactlm.render.tex_math import TeX, joined
from exactlm.render.typeset import Typesetter

_WIDTH, _INLINE_WIDTH = 84, 50
_VERDICTS = {True: "✓", False: "✗", None: "▸"}
# Brackets are left alone for the sake of group[c]; what would make them a link is escaped instead.
_MARKUP = re.compile(r"[\\`*_~^|#{}<>&$@]|(?<=\])[(\[]|:(?=//|[\w+-]+:)|(?<=www)\.|(?<=-)-", re.IGNORECASE)
_ENTITIES = {
    "<": "&lt;", ">": "&gt;", "&": "&amp;", "(": "&#40;", "[": "&#91;",
    # GitHub looks for mathematics, mentions and emoji after it has undone escapes.
    "$": "<span>\\$</span>", "@": "<span>\\@</span>", ":": "<span>:</span>",
}  # fmt: skip
_STARTS_A_BLOCK = re.compile(r"^(?:[-+=:%(\[!]|(\w{1,4}|\d+)[.)](?= |$))")
# In mathematics no backslash may come before punctuation, because GitHub takes it away. TeX's own signs
# that have no spelling in letters are shown by their full-width forms.
_IN_MATH = {
    "[": r"\lbrack", "]": r"\rbrack", "{": r"\lbrace", "}": r"\rbrace", "\\": r"\backslash", "*": r"{\ast}",
    "|": r"\vert", "~": r"{\sim}", "^": r"{\wedge}", "<": "{ < }", ">": "{ > }", "&": r"{\And}",
    "_": r"\underline{\enspace}", "%": r"\text{％}", "#": r"\text{＃}", "$": r"\text{＄}", "@": r"\text{＠}",
    ":": "{:}", "·": r"{\cdot}", "`": r"\grave{}",
}  # fmt: skip
_TEXT_OR_SIGN = re.compile(f"[^{re.escape(''.join(_IN_MATH))}]+|.")


def write(document: Document, style: Style) -> str:
    blocks = _Writer(style).blocks([Section(document.title, document.blocks)], 1)
    return "\n\n".join(filter(None, blocks)) + "\n"


class _Dialect(TeX):
    """TeX that comes through Markdown's escaping and emphasis unchanged."""

    brackets = (r"\lbrack", r"\rbrack")
    row_end = roomy_row_end = r" \cr "

    def __init__(self, page: Page, ascii: bool) -> None:
        super().__init__(page)
        self.ascii = ascii

    def words(self, text: str, verbatim: bool) -> str:
        text = printable(text, self.ascii, verbatim)
        if self.ascii:
            text = re.sub("[%#$@]", lambda sign: f"\\x{ord(sign[0]):02x}", text)
        runs = _TEXT_OR_SIGN.findall(text)
        return "{" + joined(_IN_MATH.get(run) or rf"\text{{{run}}}" for run in runs) + "}"

    def subscripted(self, base: str, subscript: str) -> str:
        # After a brace an underscore could open emphasis; between spaces it cannot.
        return f"{base}{' _ ' if base.endswith('}') else '_'}{{{subscript}}}"

    def labelled(self, array: p.Array) -> str:
        """Column labels are underlined: MathJax and KaTeX have no common way to put them outside."""
        if not array.column_labels:
            return super().labelled(array)
        rows = [[rf"\underline{{{self(label)}}}" for label in array.column_labels], *self.cells(array)]
        spec = self.columns(array)
        if array.row_labels:
            labels = ["", *map(self, array.row_labels)]
            rows, spec = [[label, *row] for label, row in zip(labels, rows, strict=True)], "l|" + spec
        return self.array(spec, rows)


class _Writer:
    def __init__(self, style: Style) -> None:
        self.ascii = style.ascii
        self.setter = Typesetter(style, inline_matrices=False)
        self.page = Page(_WIDTH, Ruler())
        self.tex = _Dialect(self.page, style.ascii)

    def blocks(self, blocks: Sequence[Block], depth: int) -> Iterator[str]:
        for block in blocks:
            match block:
                case Section(title, inner):
                    if heading := self._phrase(title):
                        yield f"{'#' * min(depth, 6)} {heading}"
                    yield from self.blocks(inner, depth + 1)
                case Sentence(parts):
                    yield _STARTS_A_BLOCK.sub(_defused, self._phrase(parts))
                case Note(parts):
                    yield f"*Note.* {self._phrase(parts)}"
                case Verdict(holds, parts):
                    yield f"> {self._text(_VERDICTS[holds])} {self._phrase(parts)}"
                case Equation(items):
                    yield from self._display([self.setter.math(item) for item in items])
                case RowStep(_, operations, after):
                    yield from self._display([self.setter.step(operations, after)])
                case Table():
                    yield self._table(block)

    def _text(self, text: str) -> str:
        text = _MARKUP.sub(lambda sign: _ENTITIES.get(sign[0], "\\" + sign[0]), text)
        return text.encode("ascii", "xmlcharrefreplace").decode() if self.ascii else text

    def _phrase(self, parts: Phrase) -> str:
        return self._line(self.setter.phrase(parts))

    def _line(self, line: Line) -> str:
        """Prose and mathematics in turn, with the room round each $ that GitHub needs to see it."""
        written, prose = "", ""
        for part in line:
            if isinstance(part, str):
                prose += printable(part)
            elif isinstance(part, p.Words):
                prose += printable(part.text, verbatim=part.verbatim)
            elif isinstance(part, p.Number) and not part.power:
                prose += part.text if self.ascii else part.text.replace("-", "−")
            else:
                written += self._after(written, prose)
                written += "" if not written or written.endswith((" ", "(")) else " "
                lines = fold(part, self.page._replace(width=_INLINE_WIDTH))
                written += " ".join(f"${self.tex.line(each) or '{}'}$" for each in lines)
                prose = ""
        return (written + self._after(written, prose)).strip()

    def _after(self, written: str, prose: str) -> str:
        apart = written and prose and prose[0] not in " .,;:!?)-'"
        return (" " if apart else "") + self._text(prose)

    def _display(self, items: list[Piece]) -> Iterator[str]:
        for chain in arrange(items, self.page):
            if len(chain.lines) == 1:
                body = self.tex.line(p.Row((chain.head, *chain.lines)))
                # Markdown would take a line that starts with a sign or "1." for a list.
                body = body if re.match(r"[A-Za-z\\]", body) else f"{{{body}}}"
            else:
                body = rf"\begin{{aligned}} {self.tex.row_end.join(self.tex.aligned(chain))} \end{{aligned}}"
            yield f"$$\n{body}\n$$"

    def _table(self, table: Table) -> str:
        columns = table_columns(table, self.setter)
        if not columns:
            return ""
        rows = [_row(self._line(column.header) for column in columns)]
        rows.append(_row("---:" if column.right else ":---" for column in columns))
        rows += [_row(map(self._line, row)) for row in zip(*(x.lines for x in columns), strict=True)]
        return "\n".join(rows)


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _defused(start: re.Match[str]) -> str:
    return f"{start[0][:-1]}&#{ord(start[0][-1])};"
