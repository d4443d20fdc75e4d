"""Comparing results with printed figures. A dot is a figure that is not printed."""

from decimal import Decimal

from sympy import Matrix, Rational

# R rounds residuals and its tables of candidates twice, so it prints 121.5447 as 121.55.
TWICE_ROUNDED = 0.55


def printed(values, text, slack=0.5):
    """Each value rounds to its figure: it is within half a unit of the last digit."""
    for value, figure in zip(values, text.split(), strict=True):
        if figure != ".":
            unit = Rational(10) ** Decimal(figure).as_tuple().exponent
            assert abs(value - Rational(figure)) <= Rational(str(slack)) * unit, (
                f"{float(value)} is printed as {figure}"
            )


def matrix(text):
    return Matrix([[Rational(entry) for entry in row.split()] for row in text.split(";")])


def coefficients(fit, text):
    printed([value for c in fit.coefficients for value in (c.estimate, c.se, c.t, c.p)], text)


def solution(fit, text):
    """Of the parameters that are not fixed at 0."""
    rows = zip(fit.solution, fit.se, fit.t, fit.p, strict=True)
    printed([value for row in rows if row[1] is not None for value in row], text)


def residuals(fit, text):
    printed(fit.residual_quartiles, text, TWICE_ROUNDED)


def summary(fit, text):
    printed([fit.s, fit.r_squared, fit.adjusted_r_squared, fit.F, fit.model_p], text)


def f_tests(rows, text):
    printed([value for row in rows for value in (row.df, row.ss, row.F, row.p)], text)


def compared(result, errors, tests):
    printed([value for model in result.models for value in (model.df_error, model.ss_error)], errors)
    f_tests(result.models[1:], tests)
