"""Simulated futures of the ensemble, as departures of ln m from its central forecast.

The level of mortality wanders, and so does the age pattern about it. Those are the underlying
rates. Chance in the number of deaths is added last, and only to the year in which it falls.

The constants are our own. They were chosen so that the intervals hold in the backtest of
docs/validation.md, and are about as wide after 50 years as the United Nations' are.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import chdtri

from lifetab.arrays import Floats, Ints, running
from lifetab.forecasting.ensemble.ages import by_age
from lifetab.forecasting.ensemble.convergence import own_weights, years_for_gain
from lifetab.forecasting.ensemble.outlook import Outlook
from lifetab.forecasting.ensemble.panel import LASTING_SHARE
from lifetab.lifetable.old_age import FIT_FROM

# The yearly gain in e0 strays from the forecast one by about this many years, for decades at a
# time: a year keeps this share of the last year's error.
_ERROR_OF_GAIN = 0.08
_PERSISTENCE = 0.95
_YEARS_TO_FULL_ERROR = 20  # at most: a slow convergence is no reason to be surer
# The half-life of a shock is known to within a factor of about e to this power.
_DOUBT_OF_HALF_LIFE = 0.6
# The age pattern moves in smooth bumps at these ages. Each takes a random walk with steps of this
# size in ln m, and has a drift that counts as much as the steps do after so many years.
_STEPS_OF_PATTERN = {0: 0.03, 8: 0.035, 20: 0.035, 33: 0.035, 47: 0.025, 62: 0.016, 78: 0.011}
_STEPS_OF_PATTERN |= {95: 0.008}
_WIDTH_OF_BUMPS = 9  # in years of age
_YEARS_TO_MATCH_STEPS = 20
_LARGEST_ERROR_OF_START = 0.3  # of ln m at one bump, however few the deaths
# In the noise, a cell is taken to expect at least half a death, as in scoring. From age 80 it is
# taken to expect ten, because the old-age law pools thin cells there.
_FEWEST_DEATHS = {FIT_FROM - 1: 0.5, FIT_FROM: 10.0}


class Futures(Protocol):
    def at(self, rows: Ints, years: Ints) -> Floats:
        """By (cell, path), the underlying ln m less the central one.

        The cells are pairs of a row of the ages and a year. One year may stand for all the rows.
        """
        ...


def _errors_of_long_term_gain(outlook: Outlook, horizon: int) -> Floats:
    """The standard deviation of each year's gain that comes of it, as it takes over."""
    years_to_converge = min(years_for_gain(outlook.start, outlook.settings), _YEARS_TO_FULL_ERROR)
    return _ERROR_OF_GAIN * (1 - own_weights(horizon, years_to_converge))


def _error_of_own_gain(outlook: Outlook, horizon: int) -> Floats:
    """The standard deviation of e0 that comes of it, for as long as the own gain counts."""
    start = outlook.start
    years_measured = np.ptp(start.panel.surface.years)
    variance = LASTING_SHARE * start.shock.variance / years_measured + start.gain_variance
    weights = own_weights(horizon, years_for_gain(start, outlook.settings))
    return np.sqrt(variance) * np.cumsum(weights)


class _Draws(NamedTuple):
    """The part of the futures that is chance alone, before any population's data scale it.

    The last axis of each is the path, and the first of a longer one the year.
    """

    # Of the past: the chance in its deaths, and the error of the gain that it showed.
    chance: Floats
    own_gain: Floats
    shocks: Floats  # to e0, in standard deviations of one year's
    tails: Floats  # the quantile of the shocks' variance
    errors_of_gain: Floats  # of the long-term gain, in its standard deviations
    half_life: Floats
    start_of_pattern: Floats  # by (bump, path)
    walks_of_pattern: Floats  # in ln m, by (year, bump, path)


@lru_cache(maxsize=1)  # The sexes of a region have one seed, and come one after the other.
def _draws(seed: tuple[int, ...], horizon: int, paths: int) -> _Draws:
    of_level, of_pattern, of_tails = np.random.default_rng(seed).spawn(3)

    # The last two are the passing shock in the last year seen, and the gain's error at the outset.
    chance, own_gain, last_passing, error = of_level.standard_normal((4, paths))
    lasting, passing, renewals = np.moveaxis(of_level.standard_normal((horizon, 3, paths)), 1, 0)
    shocks = np.sqrt(LASTING_SHARE) * running(np.add, lasting)
    shocks += np.sqrt((1 - LASTING_SHARE) / 2) * (passing - last_passing)
    errors_of_gain = np.empty((horizon, paths))
    for step in range(horizon):
        error = _PERSISTENCE * error + np.sqrt(1 - _PERSISTENCE**2) * renewals[step]
        errors_of_gain[step] = error

    centres = np.array(list(_STEPS_OF_PATTERN))
    normal = of_pattern.standard_normal((horizon + 2, len(centres), paths))
    first, drift, steps = normal[0], normal[1], normal[2:]
    drifted = drift * np.arange(1, horizon + 1)[:, None, None]
    walks = running(np.add, steps) + drifted / np.sqrt(_YEARS_TO_MATCH_STEPS)
    return _Draws(
        chance=chance,
        own_gain=own_gain,
        shocks=shocks,
        tails=of_tails.uniform(0.01, 0.99, paths),  # They stop short of the wildest hundredth.
        errors_of_gain=errors_of_gain,
        half_life=of_level.spawn(1)[0].standard_normal(paths),
        start_of_pattern=first,
        walks_of_pattern=walks * by_age(centres, _STEPS_OF_PATTERN),
    )


class EnsembleFutures:
    """Paths for the years after the outlook's start, up to `last_year`.

    Populations with one `seed` have their good and bad futures together, as the sexes do. A path
    is the same in its first years however far it goes on.
    """

    def __init__(self, outlook: Outlook, last_year: int, paths: int, seed: Sequence[int]) -> None:
        start = outlook.start
        self._first_year = start.year + 1
        years = np.arange(self._first_year, last_year + 1)
        draws = _draws(tuple(seed), len(years), paths)

        trend = outlook.trend(years)
        e0_errors = _errors_of_e0(outlook, draws)
        level = -e0_errors / start.ages.sensitivity(trend)[:, None]

        centres = np.array(list(_STEPS_OF_PATTERN))
        bumps = np.exp(-0.5 * ((start.ages.ages[:, None] - centres) / _WIDTH_OF_BUMPS) ** 2)
        error_of_start = 1 / np.sqrt(bumps.T @ start.deaths + _LARGEST_ERROR_OF_START**-2)
        pattern = draws.walks_of_pattern + draws.start_of_pattern * error_of_start

        left = outlook.share_left(years)[:, None]
        slower = np.exp(_DOUBT_OF_HALF_LIFE * draws.half_life)
        lingering = left ** (1 / slower) - left

        # A departure is the sum of these factors, by (year, factor, path), times their loadings.
        self._factors = np.concatenate([level[:, None], lingering[:, None], pattern], axis=1)
        self._loadings = np.hstack([start.ages.reach_of_level, outlook.last_excess, bumps])

    def at(self, rows: Ints, years: Ints) -> Floats:
        steps = years - self._first_year
        if len(years) == 1:
            return self._loadings[rows] @ self._factors[steps[0]]
        return (self._loadings[rows, None, :] @ self._factors[steps])[:, 0]


def departures_of(outlook: Outlook, years: Ints, paths: int, rng: np.random.Generator) -> Floats:
    """Whole paths at the observed ages, by (path, age, year)."""
    futures = EnsembleFutures(outlook, years[-1], paths, [int(rng.integers(2**32))])
    rows = np.arange(len(outlook.observed.ages))
    return np.transpose([futures.at(rows, np.array([year])) for year in years])


def _errors_of_e0(outlook: Outlook, draws: _Draws) -> Floats:
    """By (year, path), in years of life."""
    start, horizon = outlook.start, len(draws.shocks)
    # The variance is itself an estimate, which makes the shocks Student's t. Its quantiles are
    # dealt by the same draws to every population.
    variance, freedom = start.shock
    shocks = draws.shocks * np.sqrt(variance * freedom / chdtri(freedom, draws.tails))
    errors_of_gain = draws.errors_of_gain * _errors_of_long_term_gain(outlook, horizon)[:, None]
    return (
        np.sqrt(start.e0_variance) * draws.chance
        + _error_of_own_gain(outlook, horizon)[:, None] * draws.own_gain
        + shocks
        + running(np.add, errors_of_gain)
    )


def noise(ages: Ints, expected_deaths: Floats, paths: int, seed: Sequence[int]) -> Floats:
    """By (age, path): what chance adds to one year's ln m.

    It is log-normal, with the mean and the variance of a Poisson count of the expected deaths.
    """
    variance = np.log1p(1 / np.maximum(expected_deaths[:, None], by_age(ages, _FEWEST_DEATHS)))
    draws = np.random.default_rng(seed).standard_normal((len(ages), paths))
    draws *= np.sqrt(variance)
    draws -= variance / 2
    return draws
