"""One fitted model's simulated futures, with every source of error that an interval carries."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats
from lifetab.choices import JumpOff
from lifetab.forecasting.candidates.ensemble import Ensemble
from lifetab.forecasting.ensemble.futures import departures_of, noise
from lifetab.forecasting.ensemble.panel import REPLICATES, Panel, draws_like
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.surface import Surface
from lifetab.phrases import say
from lifetab.settings.forecast import Forecast

Refit = Callable[[Surface], Fit]

# Guards of our own against overflow and underflow, far outside any real ln m.
_LOWEST_LOG_RATE = -30
_HIGHEST_LOG_RATE = 3
# Our judgement. A model's own paths have run away if a 95% limit of life expectancy lies further
# from the forecast than so many years, and so many times as far as the ensemble's does.
_LEAST_RUNAWAY_YEARS = 4
_RUNAWAY_MULTIPLE = 2
_YEARS_LOOKED_AT = 5  # spread over the horizon

PATHS_RAN_AWAY = say(
    "intervals_replaced.why",
    "own simulated futures run away, as they do when deaths are few or the horizon is long, so its"
    " intervals are as wide as the ensemble's instead",
)


class Departures(NamedTuple):
    values: Floats  # of the underlying ln m from the central forecast, by (path, age, year)
    ran_away: bool  # whether the ensemble's stand in for the model's own


def underlying_departures(
    fit: Fit, refit: Refit, horizon: int, jump_off: JumpOff, paths: int, rng: Random
) -> Departures:
    """A named model's carry its future shocks, the error of its parameters (bootstrap), and its
    disagreement with the ensemble.
    """
    years = fit.surface.years[-1] + np.arange(1, horizon + 1)
    if isinstance(fit, Ensemble):
        return Departures(departures_of(fit.outlook, years, paths, rng), ran_away=False)
    central = fit.project(horizon, jump_off)
    if isinstance(fit, Panel):
        return Departures(fit.simulate(horizon, paths, rng, jump_off) - central, ran_away=False)

    ensemble = Ensemble(fit.surface, Forecast(shocks="fit"))
    own = _named_paths(fit, refit, ensemble, horizon, jump_off, paths, rng) - central
    stand_in = departures_of(ensemble.outlook, years, paths, rng)
    steps = np.unique(np.linspace(0, horizon - 1, _YEARS_LOOKED_AT).astype(int))

    def reach(departures: Floats) -> Floats:
        e0 = fit.surface.expectancy(central[:, steps] + departures[..., steps])
        return np.quantile(np.abs(e0 - fit.surface.expectancy(central[:, steps])), 0.975, axis=0)

    allowed = np.maximum(_RUNAWAY_MULTIPLE * reach(stand_in), _LEAST_RUNAWAY_YEARS)
    if (reach(own) <= allowed).all():
        return Departures(own, ran_away=False)
    return Departures(stand_in, ran_away=True)


def as_observed(central: Floats, departures: Floats, surface: Surface, rng: Random) -> Floats:
    """ln m by (path, age, year), with the chance of a population of the last year's size."""
    expected_deaths = surface.exposure[:, -1:] * np.exp(np.minimum(central, 1))
    seed = int(rng.integers(2**32))
    by_year = [
        noise(surface.ages, deaths, len(departures), [seed, step])
        for step, deaths in enumerate(expected_deaths.T)
    ]
    return bounded(central + departures + np.transpose(by_year))


def bounded(log_rates: Floats) -> Floats:
    return np.clip(log_rates, _LOWEST_LOG_RATE, _HIGHEST_LOG_RATE)


def straight_paths(
    fit: Fit, refit: Refit, horizon: int, jump_off: JumpOff, paths: int, rng: Random
) -> Floats:
    """ln m as it may come to be observed, by (path, age, year), as `method: straight` has it."""
    # The panel's own paths already carry its parameters' error and its members' disagreement.
    if isinstance(fit, Panel):
        log_rates = fit.simulate(horizon, paths, rng, jump_off)
    else:
        log_rates = _named_paths(fit, refit, Panel(fit.surface), horizon, jump_off, paths, rng)
    central = fit.project(horizon, jump_off)
    expected_deaths = fit.surface.exposure[:, -1:] * np.exp(np.minimum(central, 1))
    # Log-normal noise. As in scoring, half a death is the least that a cell is taken to hold.
    variance = np.log1p(1 / np.maximum(expected_deaths, 0.5))
    return bounded(
        log_rates + np.sqrt(variance) * rng.standard_normal(log_rates.shape) - variance / 2
    )


def _named_paths(
    fit: Fit, refit: Refit, ensemble: Fit, horizon: int, jump_off: JumpOff, paths: int, rng: Random
) -> Floats:
    central = fit.project(horizon, jump_off)
    log_rates = fit.simulate(horizon, paths, rng, jump_off)
    refits = _bootstrap_forecasts(fit.surface, refit, horizon, jump_off, rng)
    if refits:
        log_rates = log_rates + draws_like(np.array(refits) - central, paths, rng)
    disagreement = ensemble.project(horizon) - central
    return log_rates + draws_like(np.array([disagreement]), paths, rng)


def _bootstrap_forecasts(
    surface: Surface, refit: Refit, horizon: int, jump_off: JumpOff, rng: Random
) -> list[Floats]:
    """Central forecasts from resampled deaths, less those that fail or are doubtful."""
    forecasts = []
    for _ in range(REPLICATES):
        try:
            replicate = refit(surface.resampled(rng))
            if replicate.doubt is None:
                forecasts.append(replicate.project(horizon, jump_off))
        except FitFailed:
            continue
    return forecasts
