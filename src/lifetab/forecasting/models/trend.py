"""A log-linear trend whose level and slope are both smooth in age."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats
from lifetab.forecasting.models.smoothing import (
    LEVEL_PENALTY,
    age_basis,
    padded_counts,
    starting_coefficients,
)
from lifetab.forecasting.surface import Surface
from lifetab.lifetable.poisson import PoissonModel, fit_poisson

# Our own choices. A year's weight halves with every three years that it lies back.
_HALF_LIFE = 3
# Neighbouring splines' yearly changes are expected to differ by about 1 / sqrt(this), or 1%.
_SLOPE_PENALTY = 1e4


class Trend(NamedTuple):
    level: Floats  # ln m in the last year, as a column
    slope: Floats  # its yearly change, as a column
    converged: bool


@dataclass(frozen=True)
class _LinearInTime(PoissonModel):
    """The coefficients are the level's splines, and then the slope's. Cells run by age, then year.

    It is a regression, but summing over the years first is much quicker.
    """

    basis: Floats
    time: Floats

    def level_and_slope(self, coefficients: Floats) -> tuple[Floats, Floats]:
        size = self.basis.shape[1]
        return self.basis @ coefficients[:size, None], self.basis @ coefficients[size:, None]

    def predictor(self, coefficients: Floats) -> Floats:
        level, slope = self.level_and_slope(coefficients)
        return (level + slope * self.time).ravel()

    def derivatives(self, counts: Floats, exposure: Floats, rates: Floats) -> tuple[Floats, Floats]:
        basis, time = self.basis, self.time
        expected = exposure * rates.reshape(exposure.shape)
        residuals = counts - expected
        score = np.append(residuals.sum(axis=1) @ basis, residuals @ time @ basis)
        of_level = (basis.T * expected.sum(axis=1)) @ basis
        shared = (basis.T * (expected @ time)) @ basis
        of_slope = (basis.T * (expected @ time**2)) @ basis
        return score, np.vstack([np.hstack([of_level, shared]), np.hstack([shared, of_slope])])


def smooth_trend(surface: Surface, half_life: float = _HALF_LIFE) -> Trend:
    """ln m = level + slope x (year - last year), by Poisson likelihood.

    Recent years weigh most. Thin counts pull the slopes of neighbouring ages together.
    It does not warn: the caller turns a trend that has not converged into its fit's doubt.
    """
    basis, roughness = age_basis(surface.ages)
    size = basis.shape[1]
    time = (surface.years - surface.years[-1]).astype(float)
    weights = 0.5 ** (-time / half_life)
    deaths, exposure = padded_counts(surface)
    steps = np.diff(np.eye(size), axis=0)
    penalty = np.zeros((2 * size, 2 * size))
    penalty[:size, :size] = LEVEL_PENALTY * roughness
    penalty[size:, size:] = _SLOPE_PENALTY * steps.T @ steps
    model = _LinearInTime(basis, time, penalty=penalty)
    mean_level = starting_coefficients(basis, roughness, surface.log_rates.mean(axis=1))
    start = np.append(mean_level, np.zeros(size))
    fit = fit_poisson(
        model, deaths * weights, exposure * weights, start, what="the trend", warn=False
    )
    level, slope = model.level_and_slope(fit.coefficients)
    return Trend(level, slope, bool(fit.converged))
