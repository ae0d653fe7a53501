"""Time-series models for the period and cohort indexes."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from lifetab.arrays import Floats, Ints
from lifetab.forecasting.fit import Random


def walk(
    series: Floats, years: Ints, horizon: int, paths: int = 1, rng: Random | None = None
) -> Floats:
    """A multivariate random walk with drift: (index, year) to (path, index, year ahead).

    A step across missing years counts as that many steps. Simulated paths carry the error
    of the drift and of the variance as well as the shocks, so they are Student's t.
    """
    span, steps = years[-1] - years[0], np.arange(1, horizon + 1)
    drift = (series[:, -1:] - series[:, :1]) / span
    central = series[:, -1:] + drift * steps
    if rng is None:
        return central[None]
    gaps, freedom = np.diff(years), len(years) - 2
    shocks = (np.diff(series) - drift * gaps) / np.sqrt(gaps * freedom)
    # A square root of the past shocks' covariance, whatever its rank.
    root = np.linalg.qr(shocks.T).R.T
    draws = root @ rng.standard_normal((paths, root.shape[1], horizon + 1))
    wander = np.cumsum(draws[..., 1:], axis=-1) + draws[..., :1] * steps / np.sqrt(span)
    return central + wander / np.sqrt(rng.chisquare(freedom, (paths, 1, 1)) / freedom)


@dataclass(frozen=True)
class Autoregression:
    """x - mean = first (x[-1] - mean) + second (x[-2] - mean) + noise."""

    first: float
    second: float
    mean: float
    variance: float

    def ahead(
        self, past: Floats, horizon: int, paths: int = 1, rng: Random | None = None
    ) -> Floats:
        values = np.zeros((paths, horizon + 2))
        values[:, :2] = past[-2:] - self.mean
        if rng is not None:
            values[:, 2:] = np.sqrt(self.variance) * rng.standard_normal((paths, horizon))
        for step in range(2, horizon + 2):
            values[:, step] += self.first * values[:, step - 1] + self.second * values[:, step - 2]
        return values[:, 2:] + self.mean


def fit_autoregression(series: Floats, order: int, *, with_mean: bool) -> Autoregression:
    """AR(1) or AR(2) by exact Gaussian likelihood, as R's Arima does, and so stationary."""
    both = np.stack([series, np.ones(len(series))])
    if np.ptp(series) < 1e-12:
        return Autoregression(0, 0, float(series[0]) * with_mean, 0)

    def given(partial_1: float, partial_2: float) -> tuple[float, Autoregression]:
        first = partial_1 * (1 - partial_2)
        keep_1 = 1 - partial_1**2
        keep_2 = 1 - partial_2**2
        white = np.empty_like(both)
        white[:, 0] = both[:, 0] * np.sqrt(keep_1 * keep_2)
        white[:, 1] = (both[:, 1] - partial_1 * both[:, 0]) * np.sqrt(keep_2)
        white[:, 2:] = both[:, 2:] - first * both[:, 1:-1] - partial_2 * both[:, :-2]
        (squares, cross), (_, ones) = white @ white.T
        mean = cross / ones if with_mean else 0.0
        variance = max((squares - mean * cross) / len(series), 1e-300)
        cost = len(series) * np.log(variance) - np.log(keep_1) - 2 * np.log(keep_2)
        return cost, Autoregression(first, partial_2, mean, variance)

    limit = 1 - 1e-7
    partials = [
        minimize_scalar(
            lambda p: given(p, 0)[0], bounds=(-limit, limit), options={"xatol": 1e-7}
        ).x,
        0,
    ]
    if order == 2:
        best = minimize(
            lambda z: given(*limit * np.tanh(z))[0], np.arctanh(partials), method="BFGS"
        )
        partials = list(limit * np.tanh(best.x))
    return given(*partials)[1]
