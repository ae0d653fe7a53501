"""Time-series models for the period and cohort indexes."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from lifetab.arrays import Floats, Ints
from lifetab.forecasting.fit import Random

# Partial autocorrelations stay just inside -1 and 1, where the process is stationary.
_LARGEST_PARTIAL = 1 - 1e-7


def robust_deviation(values: Floats) -> float:
    """The median absolute deviation, times the 1.4826 that makes it a normal's deviation."""
    return float(1.4826 * np.median(np.abs(values - np.median(values))))


def walk(
    series: Floats, years: Ints, horizon: int, paths: int = 1, rng: Random | None = None
) -> Floats:
    """A multivariate random walk with drift: (index, year) to (path, index, year ahead).

    A step across missing years counts as that many steps. Simulated paths carry the error
    of the drift and of the variance as well as the shocks, so they are Student's t.
    """
    span = years[-1] - years[0]
    steps = np.arange(1, horizon + 1)
    drift = (series[:, -1:] - series[:, :1]) / span
    central = series[:, -1:] + drift * steps
    if rng is None:
        return central[None]
    gaps = np.diff(years)
    freedom = len(years) - 2
    shocks = (np.diff(series) - drift * gaps) / np.sqrt(gaps * freedom)
    # A square root of the past shocks' covariance, whatever its rank.
    root = np.linalg.qr(shocks.T).R.T
    draws = root @ rng.standard_normal((paths, root.shape[1], horizon + 1))
    drift_error = draws[..., :1] * steps / np.sqrt(span)
    wander = np.cumsum(draws[..., 1:], axis=-1) + drift_error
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
        """The next values, by (path, step). Without `rng`, their expectation."""
        values = np.zeros((paths, horizon + 2))
        values[:, :2] = past[-2:] - self.mean
        if rng is not None:
            values[:, 2:] = np.sqrt(self.variance) * rng.standard_normal((paths, horizon))
        for step in range(2, horizon + 2):
            values[:, step] += self.first * values[:, step - 1] + self.second * values[:, step - 2]
        return values[:, 2:] + self.mean


def fit_autoregression(series: Floats, order: int, *, with_mean: bool) -> Autoregression:
    """AR(1) or AR(2) by exact Gaussian likelihood, as R's Arima does, and so stationary.

    The search is over the partial autocorrelations. The mean and the variance follow from them.
    """
    if np.ptp(series) < 1e-12:
        mean = float(series[0]) if with_mean else 0.0
        return Autoregression(first=0, second=0, mean=mean, variance=0)

    with_constant = np.stack([series, np.ones(len(series))])

    def cost(partial_1: float, partial_2: float = 0) -> float:
        """Minus twice the log-likelihood, less its constant."""
        variance = _given_partials(with_constant, partial_1, partial_2, with_mean).variance
        return (
            len(series) * np.log(variance) - np.log(1 - partial_1**2) - 2 * np.log(1 - partial_2**2)
        )

    bounds = (-_LARGEST_PARTIAL, _LARGEST_PARTIAL)
    partial_1 = minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-7}).x
    partial_2 = 0.0
    if order == 2:
        # tanh keeps the partials in bounds, wherever the search goes.
        start = np.arctanh([partial_1, partial_2])
        best = minimize(lambda free: cost(*_LARGEST_PARTIAL * np.tanh(free)), start, method="BFGS")
        partial_1, partial_2 = _LARGEST_PARTIAL * np.tanh(best.x)
    return _given_partials(with_constant, partial_1, partial_2, with_mean)


def _given_partials(
    both: Floats, partial_1: float, partial_2: float, with_mean: bool
) -> Autoregression:
    """The process with these partial autocorrelations, and its likeliest mean and variance.

    `both` has the series in one row, and ones in another.
    """
    first = partial_1 * (1 - partial_2)
    unexplained_1 = 1 - partial_1**2
    unexplained_2 = 1 - partial_2**2
    # The series and a constant are both turned into independent errors of one variance. The mean
    # is then the regression of one on the other.
    errors = np.empty_like(both)
    errors[:, 0] = both[:, 0] * np.sqrt(unexplained_1 * unexplained_2)
    errors[:, 1] = (both[:, 1] - partial_1 * both[:, 0]) * np.sqrt(unexplained_2)
    errors[:, 2:] = both[:, 2:] - first * both[:, 1:-1] - partial_2 * both[:, :-2]
    (of_series, shared), (_, of_constant) = (errors @ errors.T).tolist()
    mean = shared / of_constant if with_mean else 0.0
    variance = max((of_series - mean * shared) / both.shape[1], 1e-300)
    return Autoregression(first, partial_2, mean, variance)
