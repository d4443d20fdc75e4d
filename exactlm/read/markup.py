"""Matrices in LaTeX and MathML."""

import re

from exactlm import limits
from exactlm.errors import InputError
from exactlm.read.cells import split
from exactlm.read.printed import Framed

_BEGIN = re.compile(r"\\begin\s*\{((?:[bBpvV]?(?:small)?matrix|array|tabular)\*?)\}")
_COLUMN_SPECIFICATION = re.compile(r"\s*(?:\[[lcrtb]\]\s*)?(?:\{(?:[^{}]|\{[^{}]*\})*\})?")
_ROW_END = r"\\\\\*?(?:\s*\[[-0-9. ]+[a-z]{2}\])?|\\cr\b"
_LAYOUT = re.compile(
    r"\\(?:begin|end)\s*\{(?:equation|align|gather|displaymath|math|aligned)\*?\}|\\[\[\]()]|[$&]|\\[,;:! ]"
    r"|\\(?:displaystyle|q?quad)\b|\\(?:left|right)\s*(?:\\[{}]|[.()\[\]])\s*$"
)
_RULES = re.compile(r"\\(?:hline|vline|hdashline|toprule|midrule|bottomrule|vrule|mid|vert)\b|(?<!\\)%.*")


def latex(text: str) -> Framed | None:
    """A matrix environment, or just its rows."""
    begins = list(_BEGIN.finditer(text))
    if not begins:
        if "&" not in text and "\\\\" not in text:
            return None
        return Framed(_latex_rows(text.strip().strip("$")))
    begin = begins[0]
    end = re.compile(rf"\\end\s*\{{{re.escape(begin[1])}\}}").search(text, begin.end())
    if len(begins) > 1:
        hint = "give one matrix, with its entries written out"
        raise InputError("there is more than one matrix here", hint=hint, source=text, span=begins[1].span())
    if end is None:
        hint = f"end it with \\end{{{begin[1]}}}"
        raise InputError("this matrix is never ended", hint=hint, source=text, span=begin.span())
    body = text[begin.end() : end.start()]
    takes_columns = begin[1].startswith(("array", "tabular")) or body.startswith("[")
    if takes_columns and (specification := _COLUMN_SPECIFICATION.match(body)):
        body = body[specification.end() :]
    before = _LAYOUT.sub(" ", _LAYOUT.sub(" ", text[: begin.start()])).rstrip().removesuffix("[")
    after = re.sub(r"^\s*(?:\\right\s*(?:\\[{}]|[.()\[\]])|\])", "", _LAYOUT.sub(" ", text[end.end() :]))
    return Framed(_latex_rows(body), before, after)


def _latex_rows(body: str) -> list[list[str]]:
    rows = [row for row in re.split(_ROW_END, _RULES.sub("", body)) if row.strip()]
    return [[" ".join(cell.split()) for cell in split(row, "&")] for row in rows]


_TAG = re.compile(r"<(/?)([a-zA-Z][a-zA-Z0-9]*)[^<>]*?(/?)>")
_SILENT = ("annotation", "mphantom")


def mathml_as_latex(text: str) -> str:
    """The <math> element that holds an <mtable>, in LaTeX."""
    from html import unescape

    table = text.index("<mtable")
    start, stop = text.rfind("<math", 0, table), text.find("</math>", table)
    if "<mtable" in text[table + 1 :]:
        raise InputError("there is more than one matrix here", hint="give one <math> element")
    text = text[table : text.rfind("</mtable>") + 9] if min(start, stop) < 0 else text[start : stop + 7]
    opened: list[tuple[str, list[str]]] = [("math", [])]
    position = 0
    for tag in _TAG.finditer(text):
        if content := unescape(text[position : tag.start()]).strip():
            opened[-1][1].append(content)
        position = tag.end()
        if not tag[1] and not tag[3]:
            opened.append((tag[2], []))
            limits.NESTING.check(len(opened) // 3, "the MathML")
        elif tag[1] and len(opened) > 1 and opened[-1][0] == tag[2]:
            name, parts = opened.pop()
            opened[-1][1].append(_element(name, parts))
        elif tag[1]:
            raise InputError("this MathML tag closes nothing", source=text, span=tag.span())
    return " ".join(opened[0][1])


def _element(name: str, parts: list[str]) -> str:
    match name, parts:
        case "mtable", _:
            return "\\begin{matrix} " + " \\\\ ".join(parts) + " \\end{matrix}"
        case "mtr", _:
            return " & ".join(parts)
        case "mfrac", [top, bottom]:
            return f"\\frac{{{top}}}{{{bottom}}}"
        case "msqrt", _:
            return f"\\sqrt{{{' '.join(parts)}}}"
        case "mroot", [radicand, index]:
            return f"\\sqrt[{index}]{{{radicand}}}"
        case "msup", [base, exponent]:
            return f"{base}^{{{exponent}}}"
        case "msub", [base, index]:
            return f"{base}_{{{index}}}"
        case "msubsup", [base, index, exponent]:
            return f"{base}_{{{index}}}^{{{exponent}}}"
        case "mover", [base, accent]:
            command = "hat" if accent in "^ˆ\u0302" else "tilde" if accent in "~˜\u0303" else "bar"
            return f"\\{command}{{{base}}}"
    return "" if name in _SILENT else " ".join(parts)
