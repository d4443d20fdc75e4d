"""Slow, plain calculations of the same tails, sharing no code with the package."""

import numpy as np
from mpmath import MPContext
from scipy import special
from sympy import Rational

mp = MPContext()
mp.dps = 50


def real(value):
    exact = Rational(value)
    return mp.mpf(int(exact.p)) / int(exact.q)


def error(computed, expected):
    """The relative error of a SymPy float."""
    return abs(mp.mpf(computed._mpf_) / expected - 1)


def outwards(log_f, start, direction):
    """The integral of exp(log_f) on one side of `start`, over panels that double in width."""
    top, width = log_f(start), mp.mpf(1) / 4
    while abs(log_f(start + direction * width) - top) > 1:
        width /= 4
    edges = [0, 1]
    while log_f(start + direction * width * edges[-1]) > top - 62:
        edges.append(2 * edges[-1])
    with mp.workdps(24):

        def scaled(t):
            with mp.workdps(50):
                return mp.exp(log_f(start + direction * width * t) - top)

        area = mp.quad(scaled, edges, method="gauss-legendre")
    return area * width * mp.exp(top)


def small_chi_square_tail(df, x):
    a, x = real(df) / 2, real(x) / 2
    constant = mp.loggamma(a)
    side, direction = ("lower", -1) if x < a else ("upper", 1)
    return side, outwards(lambda u: a * u - mp.exp(u) - constant, mp.ln(x), direction)


def small_f_tail(df1, df2, x):
    a, b, x = real(df1) / 2, real(df2) / 2, real(x)
    constant = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    side, direction = ("lower", -1) if x < 1 else ("upper", 1)
    return side, outwards(
        lambda u: a * u - (a + b) * mp.log1p(mp.exp(u)) - constant, mp.ln(x * a / b), direction
    )


def t_lower(df, shift, x):
    """The mean of Φ(xS − shift), integrated both ways from its peak in log S."""
    a, shift, x = real(df) / 2, real(shift), real(x)
    constant = mp.ln(2) + a * mp.ln(a) - mp.loggamma(a)

    def log_f(u):
        return constant + 2 * a * u - a * mp.exp(2 * u) + mp.ln(mp.ncdf(x * mp.exp(u) - shift))

    low, high = mp.mpf(-120), mp.mpf(25)
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if log_f(middle + 1e-20) > log_f(middle) else (low, middle)
    return outwards(log_f, low, 1) + outwards(log_f, low, -1)


def t_tail_given_z(df, shift, x, side):
    """For a large shift, where Φ(xS − shift) is a cliff: the mean over Z of a χ² tail instead."""
    a, shift, x = real(df) / 2, real(shift), real(x)

    def given(z):
        edge = a * ((z + shift) / x) ** 2
        return mp.npdf(z) * mp.gammainc(
            a, *((edge, mp.inf) if side == "lower" else (0, edge)), regularized=True
        )

    return mp.fsum(given(mp.mpf(index) / 2) for index in range(-40, 41)) / 2


def poisson_mixture(delta, tail, terms):
    mean = real(delta) / 2
    weight, total = mp.exp(-mean), 0
    for j in range(terms):
        total += weight * tail(j)
        weight *= mean / (j + 1)
    return total


def log_tukey_tail(k, df, q, side):
    """The logarithm of a tail of the studentized range, on fine grids that zoom in on the integrand."""
    a = df / 2

    def log_range_tail(w):
        w = w[:, None]
        z = np.arange(-9, 9, 0.01) + (np.minimum(w / 2, 2) if side == "lower" else np.maximum(w / 2 - 2, 0))
        below = special.log_ndtr(z)
        ratio = np.minimum(special.log_ndtr(z - w) - below, 0)
        inside = (k - 1) * np.where(ratio < -1, np.log1p(-np.exp(ratio)), np.log(-np.expm1(ratio)))
        if side == "upper":
            inside = np.where(ratio < -60, np.log(k - 1) + ratio, np.log(-np.expm1(inside)))
        terms = np.log(0.01 * k / np.sqrt(2 * np.pi)) - z * z / 2 + (k - 1) * below + inside
        return special.logsumexp(terms, axis=1)

    low, high = -50 - max(np.log(q), 0), 5
    with np.errstate(divide="ignore", invalid="ignore"):
        for points in (60, 60, 60, 60, 60, 1200 if df < 5 else 300):
            u, step = np.linspace(low, high, points, retstep=True)
            heights = a * (2 * u - np.expm1(2 * u)) + log_range_tail(q * np.exp(u))
            kept = u[heights >= heights.max() - 32]
            low, high = kept[0] - step, kept[-1] + step
    half = mp.mpf(a)
    return float(mp.ln(2 * step) + half * mp.ln(half) - half - mp.loggamma(half)) + special.logsumexp(heights)
