import pytest
from sympy import Float, Rational, sqrt

from exactlm.probability import ChiSquare, FisherF, Normal, StudentT, Tukey
from tests.probability.reference import error, mp, real

HALF = Rational(1, 2)
SMALL = [Rational(3, 10), Rational(1, 40), Rational(1, 10**30), Rational(1, 10**5000)]
LAWS = [
    Normal(),
    Normal(-7),
    StudentT(Rational(1, 100)),
    StudentT(10**7),
    StudentT(6, 2),
    StudentT(3, -500),
    ChiSquare(1),
    ChiSquare(10**12),
    ChiSquare(4, 10**8),
    FisherF(10**5, 10**5),
    FisherF(3, sqrt(2), 5),
    Tukey(2, 4),
    Tukey(5, 1),
    Tukey(200, 10**6),
]


@pytest.mark.parametrize("law", LAWS, ids=str)
@pytest.mark.parametrize("p", SMALL, ids=range(len(SMALL)))
def test_a_quantile_has_the_tail_asked_for(law, p):
    margin = Rational(1, 10**10 if isinstance(law, Tukey) else 10**18)
    for tail, x in ((law.lower, law.quantile(p)), (law.upper, law.quantile(1 - p))):
        below, above = sorted(tail(Float(x, 40) * (1 + side * margin)) for side in (-1, 1))
        assert below <= Float(p, 20) <= above


@pytest.mark.parametrize("p", SMALL, ids=range(len(SMALL)))
def test_closed_forms(p):
    assert error(StudentT(1).quantile(1 - p), mp.cot(mp.pi * real(p))) < 1e-19
    assert error(ChiSquare(2).quantile(1 - p), -2 * mp.ln(real(p))) < 1e-19
    assert error(FisherF(2, 2).quantile(p), real(p / (1 - p))) < 1e-19


@pytest.mark.parametrize("power", [5, 10, 12, 500])
def test_quantiles_next_to_the_median_keep_their_digits(power):
    gap = Rational(1, 10**power)
    assert error(StudentT(1).quantile(HALF + gap), mp.tan(mp.pi * real(gap))) < 1e-19
    assert error(Normal().quantile(HALF - gap), -mp.sqrt(2) * mp.erfinv(2 * real(gap))) < 1e-19


def test_a_symmetric_median_is_zero():
    assert StudentT(5).quantile(HALF).is_zero
    assert Normal().quantile(HALF).is_zero


def test_a_probability_far_below_the_doubles():
    assert error(ChiSquare(2).quantile(Float(10, 30) ** -231156), 2 * mp.mpf(10) ** -231156) < 1e-19
