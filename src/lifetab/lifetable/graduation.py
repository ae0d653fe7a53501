"""Smoothing of single-age death rates, for many tables at once."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lifetab.ages import END, SINGLE_AGES
from lifetab.arrays import Floats, ratio
from lifetab.lifetable.poisson import PoissonFit, Regression, fit_poisson
from lifetab.phrases import say

# The constants here are our own choices.
# The penalties among which AIC chooses, from nearly a straight line to nearly no smoothing.
_PENALTIES = 10.0 ** np.arange(4, -2.1, -0.5)
_LIGHT_PENALTY = _PENALTIES[-3]  # for the first curve, around which scatter is measured
# A faint pull on every coefficient gives a table without deaths a best fit.
_FAINT_PENALTY = 1e-9
_SCATTER_REACH = 7  # scatter is pooled over this many ages on either side
_FIRST_AVERAGED_AGE = 3
# TOPALS may bend the standard at these ages. The first penalty holds neighbouring knots
# together. The second is a faint pull to the standard's level, for where nobody died.
_TOPALS_KNOTS = (0, 1, 10, 20, 40, 70, 110)
_TOPALS_SHAPE_PENALTY = 2
_TOPALS_LEVEL_PENALTY = 0.02


@cache
def spline_basis() -> Floats:
    """Cubic B-splines over ages 1-110, closest together where real rates bend most.

    Knots are about two years apart in early childhood and at the rise of the accident
    hump, and eight in later life, where they cannot follow five-year heaping.
    """
    ages = SINGLE_AGES[1:]
    knots_per_year = 1 / 8 + 0.8 / (ages + 0.5) + 0.35 * np.exp(-(((ages - 17) / 7) ** 2))
    place = np.cumsum(knots_per_year)
    place = place - place[0]
    knots = np.arange(-1, np.ceil(place[-1]) + 2)
    distance = np.abs(place[:, None] - knots)
    return (np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6


def smoothing_model(basis: Floats, roughness: Floats) -> Regression:
    """ln m as a sum of the columns of `basis`, with a penalty on their coefficients."""
    return Regression(basis, penalty=roughness + _FAINT_PENALTY * np.eye(len(roughness)))


def _effective_parameters(model: Regression, fit: PoissonFit) -> Floats:
    """The trace of the hat matrix, for each table."""
    hat = np.linalg.solve(fit.information + model.penalty, fit.information)
    return np.trace(hat, axis1=1, axis2=2)


def _scatter_weights(deaths: Floats, expected: Floats) -> Floats:
    """Poisson variance over the real one, which heaping raises by a share of the count squared."""
    ages = np.arange(deaths.shape[1])
    nearby = (np.abs(ages[:, None] - ages) <= _SCATTER_REACH).astype(float)
    # An excess under half the Poisson variance is put down to chance.
    excess = ratio(((deaths - expected) ** 2 - 1.5 * expected) @ nearby, expected**2 @ nearby)
    return 1 / (1 + np.maximum(excess, 0) * expected)


def _keeping_total(rates: Floats, deaths: Floats, exposure: Floats) -> Floats:
    return rates * ratio(deaths.sum(axis=1), (rates * exposure).sum(axis=1), 1)[:, None]


def p_spline(deaths: Floats, exposure: Floats) -> Floats:
    """P-splines (Eilers and Marx 1996) with each table's smoothness chosen by AIC.

    Rows are tables and columns the ages 0-110. Age 0 keeps its observed rate, and the
    total of deaths is kept. Scatter beyond Poisson noise, such as heaping, is allowed for.
    """
    dead = deaths[:, 1:]
    exposed = exposure[:, 1:]
    basis = spline_basis()
    dead = np.where(exposed > 0, dead, 0)
    differences = np.diff(np.eye(basis.shape[1]), 2, axis=0)
    level = np.log((dead.sum(axis=1) + 0.5) / (exposed.sum(axis=1) + 0.5))
    coefficients = np.repeat(level[:, None], basis.shape[1], axis=1)
    roughness = differences.T @ differences
    what = say("fit.spline", "the spline that graduates the death rates")
    model = smoothing_model(basis, _LIGHT_PENALTY * roughness)
    rough = fit_poisson(model, dead, exposed, coefficients, what=what)
    weights = _scatter_weights(dead, exposed * model.rates(rough.coefficients))
    curves = []
    criteria = []
    for penalty in _PENALTIES:
        # Each fit starts from the smoother one before it.
        model = smoothing_model(basis, penalty * roughness)
        fit = fit_poisson(model, weights * dead, weights * exposed, coefficients, what=what)
        coefficients = fit.coefficients
        log_rates = coefficients @ basis.T
        curves.append(np.exp(log_rates))
        loglik = weights * (dead * log_rates - exposed * curves[-1])
        criteria.append(_effective_parameters(model, fit) - loglik.sum(axis=1))
    smooth = np.array(curves)[np.argmin(criteria, axis=0), np.arange(len(dead))]
    return np.hstack([ratio(deaths[:, :1], exposure[:, :1]), _keeping_total(smooth, dead, exposed)])


def moving_average(deaths: Floats, exposure: Floats, window: int) -> Floats:
    """Deaths over exposure in a centred window that narrows towards either end.

    Ages 0-2, where rates fall steeply, stay out. Averaging a rising curve lifts it, so the
    total of deaths is restored.
    """
    rates = ratio(deaths, exposure)
    first = max(int(np.argmax(exposure.any(axis=0))), _FIRST_AVERAGED_AGE)
    for width in range(3, min(window, END - first) + 1, 2):
        dead = sliding_window_view(deaths[:, first:], width, axis=1).sum(axis=2)
        exposed = sliding_window_view(exposure[:, first:], width, axis=1).sum(axis=2)
        rates[:, first + width // 2 : END - width // 2] = ratio(dead, exposed)
    rates[:, first:] = _keeping_total(rates[:, first:], deaths[:, first:], exposure[:, first:])
    return rates


def graduate(deaths: Floats, exposure: Floats, method: str, window: int = 5) -> Floats:
    """Rates by `p_spline`, by `moving_average`, or as observed."""
    if method == "p_spline":
        return p_spline(deaths, exposure)
    if method == "moving_average":
        return moving_average(deaths, exposure, window)
    return ratio(deaths, exposure)


class Topals(NamedTuple):
    rates: Floats
    # Shaped (table, direction, age): independent errors of ln m, of one standard deviation each.
    directions: Floats


def topals(deaths: Floats, exposure: Floats, standard: Floats) -> Topals:
    """A standard schedule times a linear spline (de Beer 2012), fitted by Poisson likelihood.

    Differences between knots are penalised (Gonzaga and Schmertmann 2016), so thin counts
    set the level and leave the shape to the standard.
    """
    units = np.eye(len(_TOPALS_KNOTS))
    basis = np.array([np.interp(SINGLE_AGES, _TOPALS_KNOTS, unit) for unit in units]).T
    differences = np.diff(units, axis=0)
    penalty = _TOPALS_SHAPE_PENALTY * differences.T @ differences + _TOPALS_LEVEL_PENALTY * units
    model = smoothing_model(basis, penalty)
    start = np.zeros((len(deaths), len(units)))
    fit = fit_poisson(
        model,
        deaths,
        exposure * standard,
        start,
        what=say("fit.topals", "a borrowed age pattern (TOPALS)"),
    )
    # The penalty is read as a prior, so the errors include the population's own unseen pattern.
    root = np.linalg.cholesky(np.linalg.inv(fit.information + penalty))
    return Topals(standard * model.rates(fit.coefficients), (basis @ root).swapaxes(1, 2))
