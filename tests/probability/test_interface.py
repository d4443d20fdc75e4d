import subprocess
import sys

import mpmath
import pytest
from sympy import Float, I, Integer, Rational, Symbol, nan, oo, sqrt

from exactlm.errors import InputError, LimitError
from exactlm.probability import (
    ChiSquare,
    FisherF,
    Normal,
    StudentT,
    Tukey,
    approximate,
    distribution,
    logarithm,
    square_root,
)
from tests.probability.reference import error, mp

HUGE = Integer(10) ** 5000


@pytest.mark.parametrize(
    ("name", "df", "noncentrality", "expected"),
    [
        ("T", [6], None, StudentT(6)),
        ("Student's t", [6], -2, StudentT(6, -2)),
        ("f", [2, 6], 3, FisherF(2, 6, 3)),
        ("Chi-Squared", [3], None, ChiSquare(3)),
        ("χ²", [3], 1, ChiSquare(3, 1)),
        ("z", [], 1, Normal(1)),
        ("TUKEY", [3, 12], 0, Tukey(3, 12)),
    ],
)
def test_names(name, df, noncentrality, expected):
    assert distribution(name, df, noncentrality) == expected


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: distribution("tukee", [3, 4], None), "did you mean tukey"),
        (lambda: distribution("F", [3], None), "takes 2 numbers for its degrees of freedom, and got 1"),
        (lambda: distribution("t", [], None), "got none"),
        (lambda: distribution("normal", [3], None), "takes no degrees of freedom"),
        (lambda: distribution("tukey", [3, 4], 1), "no noncentral form"),
        (lambda: StudentT(0), "must be positive"),
        (lambda: StudentT(1 / HUGE), "at least 1/100"),
        (lambda: FisherF(2, -HUGE), "must be positive"),
        (lambda: ChiSquare(2, -1), "cannot be negative"),
        (lambda: StudentT(Symbol("n")), "real number"),
        (lambda: StudentT(oo), "finite"),
        (lambda: Tukey(1, 5), "at least 2"),
        (lambda: Tukey(Rational(5, 2), 5), "whole number"),
        (lambda: Tukey(3, Rational(1, 2)), "at least 1"),
        (lambda: Normal().lower(I), "real number"),
        (lambda: Normal().upper(nan), "real number"),
        (lambda: square_root(-1), "negative"),
        (lambda: logarithm(0), "positive"),
    ],
)
def test_bad_input_is_named(call, says):
    with pytest.raises(InputError, match=says):
        call()


@pytest.mark.parametrize("p", [0, 1, -1, Rational(195, 2), 1 + 1 / HUGE, HUGE], ids=range(6))
def test_a_probability_must_be_one(p):
    with pytest.raises(InputError, match="between 0 and 1"):
        StudentT(6).quantile(p)


@pytest.mark.parametrize(
    "call",
    [
        lambda: StudentT(HUGE),
        lambda: StudentT(Float(10) ** 10**15),
        lambda: Normal(-(10**8) - 1),
        lambda: Tukey(2001, 5),
        lambda: Normal().upper(HUGE),
        lambda: ChiSquare(3, 5).upper(HUGE),
    ],
)
def test_limits(call):
    with pytest.raises(LimitError):
        call()


def test_the_large_tail_is_given_where_the_small_one_is_refused():
    assert float(Normal().lower(HUGE)) == float(ChiSquare(3, 5).lower(HUGE)) == 1


def test_huge_rationals_cross_the_bridge():
    value = (7 * HUGE + 1) / (3 * HUGE + 1)
    assert error(approximate(value), mp.mpf(7) / 3) < 1e-29
    assert error(square_root(value), mp.sqrt(mp.mpf(7) / 3)) < 1e-29
    assert error(logarithm(HUGE), 5000 * mp.ln(10)) < 1e-29
    assert error(logarithm(1 - 1 / HUGE), -(mp.mpf(10) ** -5000)) < 1e-29


def test_surds_that_cancel():
    assert error(approximate((sqrt(2) - 1) ** 300), (mp.sqrt(2) - 1) ** 300) < 1e-29
    assert error(approximate(((sqrt(2) - 1) ** 300).expand()), (mp.sqrt(2) - 1) ** 300) < 1e-29
    assert approximate((1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2)).is_zero


def test_the_global_precision_is_neither_read_nor_changed():
    with mpmath.workdps(5):
        tail = StudentT(1).upper(Rational(123, 7))
        assert mpmath.mp.dps == 5
    assert error(tail, mp.acot(mp.mpf(123) / 7) / mp.pi) < 1e-19


def test_central_tails_load_nothing_more():
    script = (
        "import sys; from exactlm.probability import StudentT; StudentT(3).upper(2);"
        "print([m for m in sys.modules if m.endswith(('.noncentral', '.studentized')) or m == 'scipy'])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
