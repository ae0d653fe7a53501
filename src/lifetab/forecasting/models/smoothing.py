"""Smoothing over age, for the models that need it."""

import numpy as np

from lifetab.ages import TOP_AGE
from lifetab.arrays import Floats, Ints
from lifetab.forecasting.surface import Surface
from lifetab.lifetable.graduation import penalised_poisson, spline_basis

_OPEN_FROM = 100


def age_basis(ages: Ints) -> tuple[Floats, Floats]:
    """The graduation's splines at these ages, with age 0 on its own, and their roughness."""
    # The members of an open group such as 100+ are about two years older than its start.
    places = np.minimum(ages + 2 * ((ages == ages[-1]) & (ages >= _OPEN_FROM)), TOP_AGE)
    basis = np.where(ages[:, None] > 0, spline_basis()[places - 1], 0)
    basis = basis[:, basis.any(axis=0)]
    differences = np.diff(np.eye(basis.shape[1]), 2, axis=0)
    if ages[0] == 0:
        basis = np.column_stack([ages == 0, basis])
        differences = np.pad(differences, ((0, 0), (1, 0)))
    return basis, differences.T @ differences


def padded_counts(surface: Surface) -> tuple[Floats, Floats]:
    """A hundredth of a death more in each cell keeps an age where nobody died from sinking."""
    typical = np.exp(surface.log_rates.mean(axis=1, keepdims=True))
    return np.where(
        surface.exposure > 0, surface.deaths, 0
    ) + 0.01, surface.exposure + 0.01 / typical


def smooth_over_age(ages: Ints, log_rates: Floats) -> Floats:
    """The nearest spline to each column."""
    basis, roughness = age_basis(ages)
    return basis @ np.linalg.solve(basis.T @ basis + 1e-3 * roughness, basis.T) @ log_rates


def smooth_log_rates(surface: Surface, penalty: float = 3.0) -> Floats:
    """Each year's ln m as a penalised spline, by Poisson likelihood."""
    basis, roughness = age_basis(surface.ages)
    deaths, exposure = padded_counts(surface)
    start = np.linalg.solve(basis.T @ basis + 0.1 * roughness, basis.T @ surface.log_rates)
    coefficients, _ = penalised_poisson(deaths.T, exposure.T, basis, penalty * roughness, start.T)
    return basis @ coefficients.T
