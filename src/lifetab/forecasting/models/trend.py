"""A log-linear trend whose level and slope are both smooth in age."""

import numpy as np

from lifetab.arrays import Floats
from lifetab.forecasting.models.smoothing import (
    LEVEL_PENALTY,
    age_basis,
    padded_counts,
    starting_coefficients,
)
from lifetab.forecasting.surface import Surface

# Our own choices. A year's weight halves with every three years that it lies back.
_HALF_LIFE = 3
# Neighbouring splines' yearly changes are expected to differ by about 1 / sqrt(this), or 1%.
_SLOPE_PENALTY = 1e4


def smooth_trend(surface: Surface, half_life: float = _HALF_LIFE) -> tuple[Floats, Floats]:
    """ln m in the last year and its yearly change, as columns, by Poisson likelihood.

    Recent years weigh most. Thin counts pull the slopes of neighbouring ages together.
    """
    basis, roughness = age_basis(surface.ages)
    size = basis.shape[1]
    time = (surface.years - surface.years[-1]).astype(float)
    deaths, exposure = (each * 0.5 ** (-time / half_life) for each in padded_counts(surface))
    steps = np.diff(np.eye(size), axis=0)
    zeros = np.zeros((size, size))
    penalty = np.block(
        [[LEVEL_PENALTY * roughness, zeros], [zeros, _SLOPE_PENALTY * steps.T @ steps]]
    )
    start = starting_coefficients(basis, roughness, surface.log_rates.mean(axis=1))
    theta = np.append(start, np.zeros(size))
    for _ in range(100):
        level = basis @ theta[:size, None]
        slope = basis @ theta[size:, None]
        expected = exposure * np.exp(level + slope * time)
        plain, mixed, square = (basis.T @ (basis * (expected @ time**n)[:, None]) for n in range(3))
        score = np.append(
            (deaths - expected).sum(axis=1) @ basis, (deaths - expected) @ time @ basis
        )
        step = np.linalg.solve(
            np.block([[plain, mixed], [mixed, square]]) + penalty, score - penalty @ theta
        )
        if (largest := np.abs(step).max()) < 1e-8:
            break
        theta += step / max(largest, 1)
    return level, slope
