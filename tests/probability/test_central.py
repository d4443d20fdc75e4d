import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from sympy import Float, Integer, Rational, oo, sqrt

from exactlm.probability import ChiSquare, FisherF, Normal, StudentT
from tests.probability.reference import error, mp, real, small_chi_square_tail, small_f_tail

CLOSE = 1e-19
POINTS = [Rational(1, 10**5000), Rational(1, 1000), Rational(7, 5), 40, 10**6]
HUGE = Integer(10) ** 5000
degrees = st.integers(10, 10**5).map(lambda n: Rational(n, 10)) | st.integers(1, 30) | st.integers(1, 10**7)
deviations = st.integers(-400, 400).map(lambda n: Rational(n, 50))


def point(centre, spread, z):
    return Rational(str(round(float(centre * mp.exp(real(z) * spread)), 12)))


@pytest.mark.parametrize("x", POINTS)
def test_normal_is_the_error_function(x):
    assert error(Normal().upper(x), mp.ncdf(-real(x))) < CLOSE
    assert error(Normal(3).lower(-x), mp.ncdf(-real(x) - 3)) < CLOSE
    assert error(Normal().two_sided(-x), 2 * mp.ncdf(-real(x))) < CLOSE


@pytest.mark.parametrize("x", [*POINTS, HUGE])
def test_t_on_one_degree_is_cauchy(x):
    tail = mp.acot(real(x)) / mp.pi
    assert error(StudentT(1).upper(x), tail) < CLOSE
    assert error(StudentT(1).lower(-x), tail) < CLOSE
    assert error(StudentT(1).lower(x), 1 - tail) < CLOSE
    assert error(StudentT(1).two_sided(x), 2 * tail) < CLOSE


@pytest.mark.parametrize("x", POINTS)
def test_chi_square_on_two_degrees_is_exponential(x):
    assert error(ChiSquare(2).upper(x), mp.exp(-real(x) / 2)) < CLOSE
    assert error(ChiSquare(2).lower(x), -mp.expm1(-real(x) / 2)) < CLOSE


@pytest.mark.parametrize("x", [*POINTS, HUGE])
@pytest.mark.parametrize("df", [1, Rational(7, 3), 2000, 10**7, 10**12])
def test_f_with_two_numerator_degrees_is_a_power(df, x):
    log_upper = -real(df) / 2 * mp.log1p(2 * real(x) / real(df))
    assert error(FisherF(2, df).upper(x), mp.exp(log_upper)) < CLOSE
    assert error(FisherF(2, df).lower(x), -mp.expm1(log_upper)) < CLOSE


@given(degrees, deviations)
def test_chi_square_agrees_with_quadrature(df, z):
    x = point(real(df), mp.sqrt(2 / real(df)), z)
    side, expected = small_chi_square_tail(df, x)
    assert error(getattr(ChiSquare(df), side)(x), expected) < CLOSE


@given(degrees, degrees, deviations)
def test_f_agrees_with_quadrature(df1, df2, z):
    x = point(1, mp.sqrt(2 / real(df1) + 2 / real(df2)), z)
    side, expected = small_f_tail(df1, df2, x)
    assert error(getattr(FisherF(df1, df2), side)(x), expected) < CLOSE


@given(degrees, deviations)
def test_t_agrees_with_scipy(df, x):
    expected = stats.t.sf(float(x), float(df))
    assert float(StudentT(df).upper(x)) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("df", [1, 801, 10**5, 10**12])
def test_f_with_equal_degrees_has_median_one(df):
    assert error(FisherF(df, df).upper(1), 0.5) < CLOSE


def test_irrational_and_float_points():
    assert error(StudentT(2).upper(sqrt(2)), (1 - mp.sqrt(0.5)) / 2) < CLOSE
    assert error(StudentT(Float(1)).upper(Float(1)), 0.25) < CLOSE


def test_the_ends_of_the_range():
    assert ChiSquare(3).lower(0).is_zero
    assert FisherF(3, 4).lower(-1).is_zero
    assert FisherF(3, 4).upper(oo).is_zero
    assert StudentT(3).two_sided(-oo).is_zero
    assert float(FisherF(3, 4).upper(0)) == float(StudentT(3).two_sided(0)) == 1
