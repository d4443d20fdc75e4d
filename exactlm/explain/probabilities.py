"""Tail areas and quantiles."""

from collections.abc import Mapping, Sequence

from sympy import Expr

from exactlm.document import Cell, Document, Table, say, section
from exactlm.explain.pieces import document, stages
from exactlm.notation import Math, Measured, Name, Text, call, compared, equal

_LAWS = {
    "Normal": ("normal", "Z", "the complementary error function"),
    "StudentT": ("t", "T", "the incomplete beta function"),
    "FisherF": ("F", "F", "the incomplete beta function"),
    "ChiSquare": ("χ²", "X", "the incomplete gamma function"),
    "Tukey": ("studentized range", "Q", "the range of normal values, integrated over the distribution of s"),
}


def _law(kind: str, df: Sequence[Expr], noncentrality: Expr | None) -> str:
    words = f"The {_LAWS[kind][0]} distribution"
    if kind == "Tukey":
        return f"{words} of {df[0]} means on {df[1]} degrees of freedom"
    if df:
        words += f" on {' and '.join(map(str, df))} degree{'s' * (list(df) != [1])} of freedom"
    return (
        f"{words}, with {'mean' if kind == 'Normal' else 'noncentrality'} {noncentrality}"
        if noncentrality
        else words
    )


def probability_answer(
    kind: str,
    df: Sequence[Expr],
    noncentrality: Expr | None,
    at: Expr | None,
    p: Expr | None,
    values: Mapping[str, Expr],
) -> Document:
    variable = Name(_LAWS[kind][1])
    rows: list[tuple[Cell, ...]] = []
    if at is not None:
        events: dict[str, Math] = {
            "lower": compared(variable, "<=", Measured(at)),
            "upper": compared(variable, ">", Measured(at)),
            "two_sided": compared(Text(f"|{variable.text}|"), ">=", Measured(abs(at))),
        }
        rows += [
            (key.replace("_", "-"), call("P", event), values[key])
            for key, event in events.items()
            if key in values
        ]
    if p is not None:
        rows.append(
            (
                "quantile",
                equal(call("P", compared(variable, "<=", Name("q"))), Measured(p)),
                values["quantile"],
            )
        )
    return document(
        _law(kind, df, noncentrality), Table(("Quantity", "Meaning", "Value"), tuple(rows), "llr")
    )


def probability_steps(kind: str, df: Sequence[Expr], noncentrality: Expr | None) -> Document:
    method = f"The central tail areas come from {_LAWS[kind][2]}."
    if noncentrality and kind != "Normal":
        method += " A noncentral one is a weighted average of central ones."
    rest = (
        "Each tail is computed by itself, never as 1 less the other. A quantile is the root of a tail area."
    )
    return stages(
        _law(kind, df, noncentrality),
        section("Method", say(f"{method} {rest} These values are approximations.")),
    )
