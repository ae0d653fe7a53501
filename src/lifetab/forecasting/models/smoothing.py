"""Smoothing over age, for the models that need it."""

from functools import lru_cache

import numpy as np

from lifetab.ages import TOP_AGE
from lifetab.arrays import Floats, Ints
from lifetab.forecasting.surface import Surface
from lifetab.lifetable.graduation import smoothing_model, spline_basis
from lifetab.lifetable.poisson import fit_poisson
from lifetab.phrases import say

# The constants here are our own choices.
# A last age from 100 is taken for an open group, whose members are about two years older.
_OPEN_FROM = 100
_YEARS_INTO_OPEN_GROUP = 2
# This many deaths more in each cell keep the rate of an age where nobody died from sinking.
_PADDING_DEATHS = 0.01
# Weights of roughness: against the Poisson likelihood, and against squared errors of ln m.
LEVEL_PENALTY = 3.0
_STARTING_PENALTY = 0.1
_SLIGHTEST_PENALTY = 1e-3


def age_basis(ages: Ints) -> tuple[Floats, Floats]:
    """The graduation's splines at these ages, with age 0 on its own, and their roughness."""
    return _basis_at(tuple(ages.tolist()))


@lru_cache(maxsize=8)  # Every population and split asks for the same ages.
def _basis_at(wanted: tuple[int, ...]) -> tuple[Floats, Floats]:
    ages = np.array(wanted)
    places = ages.copy()
    if ages[-1] >= _OPEN_FROM:
        places[-1] += _YEARS_INTO_OPEN_GROUP
    places = np.minimum(places, TOP_AGE)
    basis = np.where(ages[:, None] > 0, spline_basis()[places - 1], 0)
    basis = basis[:, basis.any(axis=0)]
    differences = np.diff(np.eye(basis.shape[1]), 2, axis=0)
    if ages[0] == 0:
        basis = np.column_stack([ages == 0, basis])
        differences = np.pad(differences, ((0, 0), (1, 0)))
    return basis, differences.T @ differences


def padded_counts(surface: Surface) -> tuple[Floats, Floats]:
    """Deaths and exposure, with a trace of both added at each age's typical rate."""
    typical = np.exp(surface.log_rates.mean(axis=1, keepdims=True))
    deaths = np.where(surface.exposure > 0, surface.deaths, 0)
    return deaths + _PADDING_DEATHS, surface.exposure + _PADDING_DEATHS / typical


def starting_coefficients(basis: Floats, roughness: Floats, log_rates: Floats) -> Floats:
    """A spline through observed ln m by least squares, from which a Poisson fit can start."""
    return np.linalg.solve(basis.T @ basis + _STARTING_PENALTY * roughness, basis.T @ log_rates)


def smooth_over_age(ages: Ints, log_rates: Floats) -> Floats:
    """The nearest spline to each column."""
    basis, roughness = age_basis(ages)
    to_coefficients = np.linalg.solve(basis.T @ basis + _SLIGHTEST_PENALTY * roughness, basis.T)
    return basis @ to_coefficients @ log_rates


def smooth_log_rates(surface: Surface, penalty: float = LEVEL_PENALTY) -> Floats:
    """Each year's ln m as a penalised spline, by Poisson likelihood."""
    basis, roughness = age_basis(surface.ages)
    deaths, exposure = padded_counts(surface)
    start = starting_coefficients(basis, roughness, surface.log_rates)
    model = smoothing_model(basis, penalty * roughness)
    fit = fit_poisson(
        model, deaths.T, exposure.T, start.T, what=say("fit.year", "a year's smooth death rates")
    )
    return basis @ fit.coefficients.T
