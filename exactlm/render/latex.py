"""A document as LaTeX: a fragment that needs amsmath and amssymb, or a whole article."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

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
from exactlm.render.fold import Page, arrange, wrap
from exactlm.render.numbers import integer_text
from exactlm.render.pieces import Line, Piece
from exactlm.render.ruler import Ruler
from exactlm.render.style import Style
from exactlm.render.tables import Column, Figure, shares, table_columns
from exactlm.render.tex_math import TeX
from exactlm.render.tex_text import escaped, printed_width
from exactlm.render.typeset import Typesetter

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,booktabs,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\emergencystretch}{\textwidth}
\raggedbottom
\begin{document}"""
# Widths are in digits. A fragment has to fit the narrow page of LaTeX's own article class.
_ARTICLE_WIDTH, _FRAGMENT_WIDTH = 85, 64
_PAGE_ROWS = 30
_GUTTER = 2.4
_HEADINGS = ("section", "subsection", "subsubsection")
_VERDICTS = {True: r"\checkmark", False: r"\times", None: r"\blacktriangleright"}


def write(document: Document, style: Style) -> str:
    body = list(_Writer(style).blocks([Section(document.title, document.blocks)], 0))
    if style.standalone:
        return "\n\n".join([_PREAMBLE, *(body or [r"\null"]), r"\end{document}"]) + "\n"
    return "\n\n".join([r"% Needs \usepackage{amsmath,amssymb}", *body]) + "\n"


class _Writer:
    def __init__(self, style: Style) -> None:
        self.standalone = style.standalone
        self.setter = Typesetter(style)
        width = _ARTICLE_WIDTH if style.standalone else _FRAGMENT_WIDTH
        self.page = Page(width, Ruler(printed_width, _PAGE_ROWS), _PAGE_ROWS)
        self.tex = TeX(self.page)

    def blocks(self, blocks: Sequence[Block], depth: int) -> Iterator[str]:
        for block in blocks:
            match block:
                case Section(title, inner):
                    if heading := self._prose(title, share=0.6):
                        yield rf"\{_HEADINGS[min(depth, 2)]}*{{\boldmath {heading}}}"
                    yield from self.blocks(inner, depth + 1)
                case Sentence(parts):
                    yield self._prose(parts)
                case Note(parts):
                    yield rf"\textit{{Note.}} {self._prose(parts)}"
                case Verdict(holds, parts):
                    yield rf"\noindent${_VERDICTS[holds]}$\enspace{{\bfseries\boldmath {self._prose(parts, 0.8)}}}"
                case Equation(items):
                    yield from self._display([self.setter.math(item) for item in items])
                case RowStep(_, operations, after):
                    yield from self._display([self.setter.step(operations, after)])
                case Table():
                    yield from self._tables(table_columns(block, self.setter))

    def _line(self, line: Line) -> str:
        return "".join(map(self._part, line))

    def _part(self, part: str | Piece) -> str:
        if isinstance(part, str):
            return escaped(part)
        if isinstance(part, p.Words):
            return escaped(part.text, part.verbatim)
        return f"${self.tex.line(part) or '{}'}$"

    def _prose(self, parts: Phrase, share: float = 0.95) -> str:
        lines = wrap(self.setter.phrase(parts), self.page._replace(width=self.page.width * share))
        return "\n".join(filter(None, (self._line(line).strip() for line in lines)))

    def _display(self, items: list[Piece]) -> Iterator[str]:
        for chain in arrange(items, self.page):
            if len(chain.lines) == 1:
                yield f"\\[\n{self.tex.line(p.Row((chain.head, *chain.lines))) or '{}'}\n\\]"
            else:
                rows = " \\displaybreak[0]\\\\\n".join(self.tex.aligned(chain))
                yield f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"

    def _tables(self, columns: list[Column]) -> Iterator[str]:
        """A table that is too wide wraps its words, then goes on below with its first column repeated."""
        if not columns:
            return
        widths = [self._width(column) for column in columns]
        room = self.page.width - _GUTTER * len(columns)
        limits = shares(widths, room, self.page.width / 3)
        for index, column in enumerate(columns):
            if index and column.figures and widths[index] < 0.55 * self.page.width:
                limits[index] = widths[index]
        strips = [self._strip(*each) for each in zip(columns, widths, limits, strict=True)]
        aligns = [
            "r" if x.right and width <= limit else "l"
            for x, width, limit in zip(columns, widths, limits, strict=True)
        ]
        groups, used = [[0]], limits[0] + _GUTTER
        for index in range(1, len(columns)):
            if len(groups[-1]) > 1 and used + limits[index] + _GUTTER > self.page.width + 0.01:
                groups.append([0])
                used = limits[0] + _GUTTER
            groups[-1].append(index)
            used += limits[index] + _GUTTER
        for group in groups:
            header, *rows = [_rows(cells) for cells in zip(*(strips[index] for index in group), strict=True)]
            shown = header if any(column.header for column in columns) else []
            yield from self._tabular(
                "".join(aligns[index] for index in group), shown, [x for row in rows for x in row]
            )

    def _width(self, column: Column) -> float:
        figures, measure = column.figures, self.page.measure
        lead = max((sum(map(measure, figure.lead)) for figure in figures), default=0)
        whole = max((len(figure.whole) + 0.6 for figure in figures), default=0)
        tail = max((measure(figure.number) - len(figure.whole) for figure in figures), default=0)
        return max(
            lead + whole + tail, *(sum(map(self.page.size, line)) for line in [column.header, *column.lines])
        )

    def _strip(self, column: Column, width: float, limit: float) -> list[list[str]]:
        """The header and cells of a column, each as its lines."""
        if width > limit:
            page = self.page._replace(width=limit)
            return [
                [self._line(part) for part in wrap(line, page)] for line in [column.header, *column.lines]
            ]
        figures = column.figures
        whole = max((figure.whole for figure in figures), key=len, default="")
        decimals = max((len(figure.decimals) for figure in figures), default=0)
        power = max((figure.number.power for figure in figures), key=abs, default=0)
        cells = [
            self._figure(cell, whole, decimals, power) if isinstance(cell, Figure) else self._line(cell)
            for cell in column.cells
        ]
        return [[text] for text in [self._line(column.header), *cells]]

    def _figure(self, figure: Figure, whole: str, decimals: int, power: int) -> str:
        """A number padded with phantoms to the shape of the longest in its column."""
        before = re.sub(r"\d", "0", whole[: len(whole) - len(figure.whole)]) if figure.lead else ""
        after = ("." + "0" * decimals)[len(figure.decimals) : decimals]
        if power and not figure.number.power:
            after += rf"{{}} \times 10^{{{integer_text(power)}}}"
        elif missing := len(integer_text(abs(power))) - len(integer_text(abs(figure.number.power))):
            after += rf"{{}}^{{{'0' * missing}}}"
        number = self.tex(figure.number)
        number = f"{{{number}}}" if before else number
        lead = self.tex(p.Row(figure.lead))
        return f"${(lead + _phantom(before) + number + _phantom(after)).strip()}$"

    def _tabular(self, spec: str, header: list[str], rows: list[str]) -> Iterator[str]:
        if self.standalone:
            top = [
                r"\toprule",
                *header,
                *[r"\midrule"] * bool(header),
                r"\endhead",
                r"\bottomrule",
                r"\endfoot",
            ]
            yield _stretched(rf"\begin{{longtable}}{{{spec}}}", *top, *(rows or [r"\\"]), r"\end{longtable}")
            return
        # Without the longtable package, a page can break only between tables.
        for start in range(0, len(rows) or 1, _PAGE_ROWS - 4):
            body = [*header, *[r"\hline"] * bool(header), *rows[start : start + _PAGE_ROWS - 4]]
            table = _stretched(rf"\begin{{tabular}}{{{spec}}}", r"\hline", *body, r"\hline", r"\end{tabular}")
            yield f"\\begin{{center}}\n{table}\n\\end{{center}}"


def _phantom(text: str) -> str:
    return rf"\phantom{{{text}}}" if text else ""


def _stretched(*lines: str) -> str:
    return "\n".join([r"{\renewcommand{\arraystretch}{1.25}%", *lines]) + "}"


def _rows(cells: Sequence[list[str]]) -> list[str]:
    """A row as lines of a table. A [ or * at the start would be read as part of the line end before it."""
    lines = [" & ".join(parts).strip() for parts in zip_longest(*cells, fillvalue="")]
    return [f"{'{}' if line.startswith(('[', '*', '(')) else ''}{line} \\\\" for line in lines]
