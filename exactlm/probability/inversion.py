"""Quantiles: the positive point at which a distribution has given tails."""

from collections.abc import Callable
from typing import NamedTuple

from exactlm.probability.floats import Real, Tails, mp

_MOST_GROWTH = 1000


class _Trial(NamedTuple):
    log_x: Real
    miss: Real


def invert(
    tails: Callable[[Real], Tails], target: Tails, centre: Real, spread: Real, tolerance: float = 1e-21
) -> Real:
    """The x > 0 with tails(x) = target, to a relative `tolerance`.

    `centre` is a point in the bulk of the distribution, and `spread` roughly the deviation of log x.
    """
    goal = _score(target)

    def trial(log_x: Real) -> _Trial:
        return _Trial(log_x, _score(tails(mp.exp(log_x))) - goal)

    return mp.exp(_close_in(trial, *_bracket(trial, mp.ln(centre), spread), tolerance))


def _score(tails: Tails) -> Real:
    """An increasing function of the lower tail that is near to linear in log x, in the bulk and far out."""
    z = mp.sqrt(-mp.ln(tails.upper)) - mp.sqrt(-mp.ln(tails.lower))
    return mp.asinh(z / 4)


def _bracket(trial: Callable[[Real], _Trial], start: Real, step: Real) -> tuple[_Trial, _Trial]:
    """Walk towards the root, aiming a little past it each time, until two trials lie on either side."""
    near = trial(start)
    step = -step if near.miss > 0 else step
    while True:
        far = trial(near.log_x + step)
        if near.miss * far.miss <= 0:
            return near, far
        gain = abs(near.miss) - abs(far.miss)
        step *= min(1.5 * abs(far.miss) / gain + 0.1, _MOST_GROWTH) if gain > 0 else 4
        near = far


def _close_in(trial: Callable[[Real], _Trial], other: _Trial, latest: _Trial, tolerance: float) -> Real:
    """Chandrupatla's method: inverse quadratic interpolation where that is safe, bisection elsewhere."""
    share = latest.miss / (latest.miss - other.miss)
    while True:
        new = trial(latest.log_x + share * (other.log_x - latest.log_x))
        if not new.miss:
            return new.log_x
        if new.miss * latest.miss > 0:
            dropped = latest
        else:
            dropped, other = other, latest
        latest = new
        width = other.log_x - latest.log_x
        if abs(width) < tolerance:
            return latest.log_x
        share = _interpolated_share(latest, other, dropped)
        if abs(share * width) < tolerance:
            return latest.log_x + share * width


def _interpolated_share(latest: _Trial, other: _Trial, dropped: _Trial) -> Real:
    """How far to go from `latest` towards `other`."""
    (a, fa), (b, fb), (c, fc) = latest, other, dropped
    along, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
    if rise**2 < along and (1 - rise) ** 2 < 1 - along:
        return fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    return 0.5
