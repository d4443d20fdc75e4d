"""Writing n for n₁ + n₂ + n₃ throughout a document."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

from sympy import Expr, Matrix, Symbol

from exactlm.design.design import Design
from exactlm.document import Document, say
from exactlm.notation import equal


def abbreviated(document: Document, design: Design) -> Document:
    total = design.n
    if total is None or len(total.free_symbols) < 2:
        return document
    used = {
        symbol.name
        for matrix in (design.xtx, design.xty)
        if matrix is not None
        for symbol in matrix.field.symbols
    }
    name = next((name for name in ("n", "N") if name not in used), None)
    if name is None:
        return document
    shorter = _rewritten(document, total, Symbol(name))
    if shorter == document:
        return document
    return Document(shorter.title, (say("Throughout, ", equal(Symbol(name), total), "."), *shorter.blocks))


def _rewritten(node: Any, total: Expr, short: Symbol) -> Any:
    if isinstance(node, Expr):
        if not total.free_symbols <= node.free_symbols:
            return node
        changed = node.subs(total, short)
        return changed if changed.has(short) and changed.count_ops() < node.count_ops() else node
    if isinstance(node, Matrix):
        return node.applyfunc(lambda entry: _rewritten(entry, total, short))
    if isinstance(node, tuple):
        return tuple(_rewritten(item, total, short) for item in node)
    if is_dataclass(node) and not isinstance(node, type):
        return replace(
            node, **{f.name: _rewritten(getattr(node, f.name), total, short) for f in fields(node)}
        )
    return node
