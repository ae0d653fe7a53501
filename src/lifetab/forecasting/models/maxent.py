"""The maximum-entropy model (Pascariu, Lenart and Canudas-Romo 2019).

The moments of age at death follow a random walk, and each year's deaths are the
distribution of greatest entropy that has them.
"""

from functools import cached_property
from math import comb

import numpy as np
from numpy.polynomial.legendre import legvander

from lifetab.ages import TOP_AGE
from lifetab.arrays import Floats, sum_from
from lifetab.choices import JumpOff
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.time_series import walk
from lifetab.forecasting.surface import Surface


def _deaths_by_age(log_rates: Floats) -> Floats:
    alive = np.exp(-np.cumsum(np.exp(log_rates[:-1]), axis=0)).T
    return -np.diff(alive, prepend=1, append=0)


def _log_rates(deaths: Floats) -> Floats:
    """From (..., year, age) distributions. The last rate continues the two before it."""
    alive = sum_from(np.maximum(deaths, 1e-300))
    closed = np.log(np.log1p(np.maximum(deaths[..., :-1], 1e-300) / alive[..., 1:]))
    last = 2 * closed[..., -1:] - closed[..., -2:-1]
    return np.concatenate([closed, last], axis=-1).swapaxes(-1, -2)


def _most_entropy(targets: Floats, basis: Floats) -> Floats:
    """For each row, the density with these means of the basis; NaN where there is none.

    Newton's method on the convex dual, with step halving.
    """

    def state(weights: Floats, targets: Floats) -> tuple[Floats, Floats]:
        score = weights @ basis.T
        top = score.max(axis=1, keepdims=True)
        density = np.exp(score - top)
        total = density.sum(axis=1, keepdims=True)
        return density / total, (top + np.log(total))[:, 0] - (weights * targets).sum(axis=1)

    size = basis.shape[1]
    solved = np.full((len(targets), len(basis)), np.nan)
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    rows, weights = np.arange(len(targets)), np.zeros_like(targets)
    density, cost = state(weights, targets)
    for _ in range(60):
        means = density @ basis
        done = np.abs(means - targets).max(axis=1) < 1e-9
        solved[rows[done]] = density[done]
        # The dual is at least the entropy, which is never negative if a solution exists.
        going = ~done & (cost > 0)
        rows, weights, density, cost, means, targets = (
            each[going] for each in (rows, weights, density, cost, means, targets)
        )
        if not rows.size:
            break
        covariance = (density @ products).reshape(-1, size, size) - means[:, :, None] * means[
            :, None, :
        ]
        step = np.linalg.solve(covariance + 1e-13 * np.eye(size), (targets - means)[..., None])[
            ..., 0
        ]
        for _ in range(30):
            density, trial = state(weights + step, targets)
            if not (worse := trial > cost + 1e-12).any():
                break
            step[worse] /= 2
        weights, cost = weights + step, trial
    return solved


class MaximumEntropy(Fit):
    def __init__(self, surface: Surface, moments: int) -> None:
        self.surface = surface
        self.parameters = moments * len(surface.years)
        self.observed = _deaths_by_age(surface.log_rates)
        ages = surface.ages + np.where(surface.ages == 0, 0.2, 0.5)
        mean = self.observed @ ages
        apart = ages - mean[:, None]
        variance = (self.observed * apart**2).sum(axis=1)
        standard = apart / np.sqrt(variance)[:, None]
        self.moments = np.array(
            [
                mean,
                variance,
                *((self.observed * standard**n).sum(axis=1) for n in range(3, moments + 1)),
            ]
        )
        if (np.sign(self.moments) != np.sign(self.moments[:, :1])).any():
            raise FitFailed(
                "a moment of age at death changes sign, so it has no logarithm to extrapolate"
            )

    def densities(self, moments: Floats) -> Floats:
        """From (case, moment) to (case, age). Powers are ill-conditioned, so we use Legendre."""
        first, count = self.surface.ages[0], moments.shape[1]
        half = (max(TOP_AGE, self.surface.ages[-1]) - first) / 2
        grid = np.arange(2 * half + 1) / half - 1
        centre = (moments[:, 0] - first) / half - 1
        spread = np.sqrt(moments[:, 1]) / half
        central = [1, 0, spread**2, *(moments[:, n - 1] * spread**n for n in range(3, count + 1))]
        raw = np.column_stack(
            [
                sum(comb(n, j) * central[j] * centre ** (n - j) for j in range(n + 1))
                for n in range(count + 1)
            ]
        )
        basis = legvander(grid, count)[:, 1:]
        from_powers = np.linalg.lstsq(np.vander(grid, count + 1, increasing=True), basis)[0]
        return _most_entropy(raw @ from_powers, basis)[:, : len(self.surface.ages)]

    @cached_property
    def _fitted(self) -> Floats:
        if np.isnan(densities := self.densities(self.moments.T)).any():
            raise FitFailed("no distribution was found for the observed moments")
        return densities

    @property
    def log_rates(self) -> Floats:
        return _log_rates(self._fitted)

    def future_densities(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        sizes = walk(np.log(np.abs(self.moments)), self.surface.years, horizon, paths, rng)
        moments = (np.sign(self.moments[:, :1]) * np.exp(np.clip(sizes, -30, 30))).swapaxes(1, 2)
        densities = self.densities(moments.reshape(-1, len(self.moments))).reshape(
            len(moments), horizon, -1
        )
        possible = ~np.isnan(densities).any(axis=(1, 2))
        if not possible.any():
            raise FitFailed("the extrapolated moments belong to no distribution")
        # Paths whose moments are impossible give way to others.
        return densities[np.resize(np.flatnonzero(possible), len(densities))]

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        return _log_rates(self.future_densities(horizon, paths, rng))

    def simulate(
        self, horizon: int, paths: int, rng: Random | None, jump_off: JumpOff = "fitted"
    ) -> Floats:
        if jump_off == "fitted":
            return self._ahead(horizon, paths, rng)
        return _log_rates(
            self.future_densities(horizon, paths, rng) * self.observed[-1] / self._fitted[-1]
        )
