import pytest
from scipy import stats
from sympy import Integer, Rational, sqrt

from exactlm.probability import StudentT, Tukey
from tests.probability.reference import error, log_tukey_tail, mp

CLOSE = 1e-10


@pytest.mark.parametrize(
    ("means", "df", "q", "side"),
    [
        (3, 1, 9, "upper"),
        (3, 10, Rational(1, 50), "lower"),
        (5, Rational(15, 2), 10**4, "upper"),
        (4, 10**7, 24, "upper"),
        (4, 10**7, 26, "upper"),
        (30, 400, 50, "upper"),
        (30, 400, 60, "upper"),
        (100, 20, 1, "lower"),
        (2000, 6, 5, "lower"),
        (2000, 10**5, 8, "upper"),
        (6, 10**6, 2000, "upper"),
    ],
)
def test_tails_agree_with_a_fine_grid(means, df, q, side):
    expected = mp.exp(log_tukey_tail(means, float(df), float(q), side))
    assert error(getattr(Tukey(means, df), side)(q), expected) < CLOSE


@pytest.mark.parametrize(("means", "df", "q"), [(3, 10, 4), (10, 30, 2), (30, 100, 5)])
def test_the_bulk_agrees_with_scipy(means, df, q):
    assert error(Tukey(means, df).lower(q), stats.studentized_range.cdf(q, means, df)) < 1e-9


def test_two_means_are_a_t_test():
    assert abs(Tukey(2, 7).upper(3 * sqrt(2)) / StudentT(7).two_sided(3) - 1) < 1e-18


@pytest.mark.parametrize("q", [Rational(1, 10**power) for power in (6, 9, 11, 5000)])
def test_three_means_near_zero(q):
    assert abs(Tukey(3, 5).lower(q) / q**2 / float(mp.sqrt(3) / (2 * mp.pi)) - 1) < CLOSE


def test_the_far_upper_tail_falls_as_a_power():
    law = Tukey(5, 3)
    ratio = law.upper(Integer(10) ** 5000) / law.upper(10**10)
    assert abs(ratio * Integer(10) ** (3 * 4990) - 1) < CLOSE
