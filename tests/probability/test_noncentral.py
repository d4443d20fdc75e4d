import pytest
from scipy import stats
from sympy import Rational

from exactlm.probability import ChiSquare, FisherF, StudentT
from tests.probability.reference import error, mp, poisson_mixture, real, t_lower, t_tail_given_z

CLOSE = 1e-18


@pytest.mark.parametrize("shift", [Rational(1, 100), 2, 9, 10, 11, 300, 10**4])
@pytest.mark.parametrize("ratio", [Rational(1, 1000), Rational(9, 10), 1, Rational(10001, 10000), 3, 1000])
def test_chi_square_on_one_degree_is_a_squared_normal(shift, ratio):
    law, root = ChiSquare(1, shift**2), shift * ratio
    near, far = real(root - shift), real(-root - shift)
    assert error(law.lower(root**2), mp.ncdf(near) - mp.ncdf(far)) < CLOSE
    assert error(law.upper(root**2), mp.ncdf(-near) + mp.ncdf(far)) < CLOSE


@pytest.mark.parametrize("df", [1, Rational(9, 2), 10**7])
@pytest.mark.parametrize("delta", [Rational(1, 10), 90, 10**8])
@pytest.mark.parametrize("x", [Rational(1, 10**300), 1, 10**8, 10**300])
def test_f_with_two_denominator_degrees_has_a_closed_form(df, delta, x):
    odds = real(x) * real(df) / 2
    log_lower = -real(df) / 2 * mp.log1p(1 / odds) - real(delta) / 2 / (1 + odds)
    assert error(FisherF(df, 2, delta).lower(x), mp.exp(log_lower)) < CLOSE
    assert error(FisherF(df, 2, delta).upper(x), -mp.expm1(log_lower)) < CLOSE


@pytest.mark.parametrize("x", [20, 140, 900])
def test_a_sampled_sum_is_the_whole_sum(x):
    def central(j):
        return mp.gammainc(2.5 + j, mp.mpf(x) / 2, regularized=True)

    assert error(ChiSquare(5, 130).upper(x), poisson_mixture(130, central, 450)) < CLOSE


@pytest.mark.parametrize(
    ("df", "shift", "x"),
    [
        (1, 2, -1),
        (Rational(1, 2), Rational(1, 10), -30),
        (5, 40, -3),
        (12, 3, -(10**6)),
        (10**7, 1000, -50),
        (Rational(7, 2), 9, 2),
        (30, 50, Rational(1, 100)),
        (10**7, 12, 11),
        (8, -2, -9),
    ],
)
def test_t_agrees_with_quadrature(df, shift, x):
    expected = t_lower(df, shift, x)
    assert error(StudentT(df, shift).lower(x), expected) < CLOSE
    assert error(StudentT(df, -shift).upper(-x), expected) < CLOSE


@pytest.mark.parametrize(("x", "side"), [(10**7, "lower"), (10**8, "upper"), (10**30, "upper")])
def test_t_with_the_largest_noncentrality(x, side):
    assert error(getattr(StudentT(3, 10**8), side)(x), t_tail_given_z(3, 10**8, x, side)) < CLOSE


@pytest.mark.parametrize(("df", "shift", "x"), [(4, 1, 2), (20, -3, -1), (9, 15, 60)])
def test_the_square_of_t_is_f(df, shift, x):
    assert abs(StudentT(df, shift).two_sided(x) / FisherF(1, df, shift**2).upper(x**2) - 1) < CLOSE


@pytest.mark.parametrize("delta", [0, Rational(1, 10**5000)])
def test_a_vanishing_noncentrality_gives_the_central_law(delta):
    assert abs(FisherF(4, 12, delta).upper(3) / FisherF(4, 12).upper(3) - 1) < CLOSE
    assert abs(ChiSquare(4, delta).lower(3) / ChiSquare(4).lower(3) - 1) < CLOSE
    assert abs(StudentT(4, delta).lower(-3) / StudentT(4).lower(-3) - 1) < CLOSE
    assert abs(StudentT(4, delta).upper(3) / StudentT(4).upper(3) - 1) < CLOSE


def test_the_conventions_are_those_of_scipy():
    assert float(StudentT(5, 2).lower(3)) == pytest.approx(stats.nct.cdf(3, 5, 2), rel=1e-9)
    assert float(ChiSquare(3, 5).lower(4)) == pytest.approx(stats.ncx2.cdf(4, 3, 5), rel=1e-9)
    assert float(FisherF(3, 10, 7).lower(2)) == pytest.approx(stats.ncf.cdf(2, 3, 10, 7), rel=1e-9)
