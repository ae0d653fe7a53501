"""The maximum-entropy model (Pascariu, Lenart and Canudas-Romo 2019).

The moments of age at death follow a random walk, and each year's deaths are the
distribution of greatest entropy that has them. Its fitted rates are far from the observed ones at
the youngest and the oldest ages, so it is best forecast from the observed jump-off.
"""

from functools import cache, cached_property
from math import comb

import numpy as np
from numpy.polynomial.legendre import legvander

from lifetab.ages import TOP_AGE
from lifetab.arrays import Floats, sum_from
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.time_series import walk
from lifetab.forecasting.surface import Surface
from lifetab.phrases import say

# Where deaths fall within the year of age, as in R's MortalityForecast package.
_INFANT_AX = 0.2
_OTHER_AX = 0.5
# Our own limits for Newton's method. The ridge keeps a nearly singular system solvable.
_MOST_STEPS = 60
_MOST_HALVINGS = 30
_TOLERANCE = 1e-9
_RIDGE = 1e-13
_ROUNDING = 1e-12
_LARGEST_LOG_MOMENT = 30  # a guard against overflow


def _deaths_by_age(log_rates: Floats) -> Floats:
    """From ln m by (age, year) to the life table's deaths by (year, age), which sum to 1."""
    alive = np.exp(-np.cumsum(np.exp(log_rates[:-1]), axis=0)).T
    return -np.diff(alive, prepend=1, append=0)


def _log_rates(deaths: Floats) -> Floats:
    """From (..., year, age) distributions. The last rate continues the two before it."""
    alive = sum_from(np.maximum(deaths, 1e-300))
    closed = np.log(np.log1p(np.maximum(deaths[..., :-1], 1e-300) / alive[..., 1:]))
    last = 2 * closed[..., -1:] - closed[..., -2:-1]
    return np.concatenate([closed, last], axis=-1).swapaxes(-1, -2)


def _density_and_cost(weights: Floats, targets: Floats, basis: Floats) -> tuple[Floats, Floats]:
    """The density proportional to exp(weights . basis), and the dual's value there, by row."""
    exponent = weights @ basis.T
    largest = exponent.max(axis=1, keepdims=True)  # taken out, so that nothing overflows
    density = np.exp(exponent - largest)
    total = density.sum(axis=1, keepdims=True)
    cost = (largest + np.log(total))[:, 0] - (weights * targets).sum(axis=1)
    return density / total, cost


def _most_entropy(targets: Floats, basis: Floats) -> Floats:
    """For each row, the density with these means of the basis; NaN where there is none.

    Newton's method on the convex dual, with step halving.
    """
    size = basis.shape[1]
    solved = np.full((len(targets), len(basis)), np.nan)
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    rows = np.arange(len(targets))  # those that are still being solved
    weights = np.zeros_like(targets)
    density, cost = _density_and_cost(weights, targets, basis)
    for _ in range(_MOST_STEPS):
        means = density @ basis
        done = np.abs(means - targets).max(axis=1) < _TOLERANCE
        solved[rows[done]] = density[done]
        # The dual is at least the entropy, which is never negative if a solution exists.
        going = ~done & (cost > 0)
        if not going.any():
            break
        rows, targets, weights = rows[going], targets[going], weights[going]
        density, means, cost = density[going], means[going], cost[going]

        mean_products = (density @ products).reshape(-1, size, size)
        covariance = mean_products - means[:, :, None] * means[:, None, :]
        shortfall = (targets - means)[..., None]
        step = np.linalg.solve(covariance + _RIDGE * np.eye(size), shortfall)[..., 0]
        for _ in range(_MOST_HALVINGS):
            density, new_cost = _density_and_cost(weights + step, targets, basis)
            worse = new_cost > cost + _ROUNDING
            if not worse.any():
                break
            step[worse] /= 2
        weights = weights + step
        cost = new_cost
    return solved


@cache
def _polynomials(half_range: float, count: int) -> tuple[Floats, Floats]:
    """Legendre's at each age, as columns, and the coefficients that make them of plain powers."""
    grid = np.arange(2 * half_range + 1) / half_range - 1
    basis = legvander(grid, count)[:, 1:]
    return basis, np.linalg.lstsq(np.vander(grid, count + 1, increasing=True), basis)[0]


class MaximumEntropy(Fit):
    def __init__(self, surface: Surface, moments: int) -> None:
        self.surface = surface
        self.parameters = moments * len(surface.years)
        self.observed = _deaths_by_age(surface.log_rates)
        ages = surface.ages + np.where(surface.ages == 0, _INFANT_AX, _OTHER_AX)
        mean = self.observed @ ages
        apart = ages - mean[:, None]
        variance = (self.observed * apart**2).sum(axis=1)
        standard = apart / np.sqrt(variance)[:, None]
        higher = [(self.observed * standard**n).sum(axis=1) for n in range(3, moments + 1)]
        self.moments = np.array([mean, variance, *higher])  # by (moment, year)
        if (np.sign(self.moments) != np.sign(self.moments[:, :1])).any():
            raise FitFailed(
                say(
                    "unfit.moment_changes_sign",
                    "a moment of age at death changes sign, so it has no logarithm to extrapolate",
                )
            )

    def densities(self, moments: Floats) -> Floats:
        """From (case, moment) to (case, age). Powers are ill-conditioned, so we use Legendre."""
        first_age = self.surface.ages[0]
        count = moments.shape[1]
        # Ages from the first to the top are mapped onto -1 to 1, where the polynomials live.
        half_range = (max(TOP_AGE, self.surface.ages[-1]) - first_age) / 2
        centre = (moments[:, 0] - first_age) / half_range - 1
        spread = np.sqrt(moments[:, 1]) / half_range
        central = [1, 0, spread**2]
        for n in range(3, count + 1):
            central.append(moments[:, n - 1] * spread**n)
        # Moments about zero, by the binomial theorem.
        raw = []
        for n in range(count + 1):
            raw.append(sum(comb(n, j) * central[j] * centre ** (n - j) for j in range(n + 1)))
        basis, from_powers = _polynomials(half_range, count)
        targets = np.column_stack(raw) @ from_powers
        return _most_entropy(targets, basis)[:, : len(self.surface.ages)]

    @cached_property
    def _fitted(self) -> Floats:
        densities = self.densities(self.moments.T)
        if np.isnan(densities).any():
            raise FitFailed(
                say("unfit.observed_moments", "no distribution was found for the observed moments")
            )
        return densities

    @property
    def log_rates(self) -> Floats:
        return _log_rates(self._fitted)

    def future_densities(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        """Deaths by (path, year, age). Each moment's size walks on a log scale; its sign stays."""
        log_sizes = walk(np.log(np.abs(self.moments)), self.surface.years, horizon, paths, rng)
        sizes = np.exp(np.clip(log_sizes, -_LARGEST_LOG_MOMENT, _LARGEST_LOG_MOMENT))
        moments = (np.sign(self.moments[:, :1]) * sizes).swapaxes(1, 2)
        densities = self.densities(moments.reshape(-1, len(self.moments)))
        densities = densities.reshape(len(moments), horizon, -1)
        possible = ~np.isnan(densities).any(axis=(1, 2))
        if not possible.any():
            raise FitFailed(
                say("unfit.future_moments", "the extrapolated moments belong to no distribution")
            )
        # Paths whose moments are impossible give way to others.
        return densities[np.resize(np.flatnonzero(possible), len(densities))]

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        return _log_rates(self.future_densities(horizon, paths, rng))

    def from_observed(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        """The deaths at each age, and not the rates, are scaled by observed over fitted."""
        future = self.future_densities(horizon, paths, rng)
        return _log_rates(future * self.observed[-1] / self._fitted[-1])
