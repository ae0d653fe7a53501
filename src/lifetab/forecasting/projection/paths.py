"""Simulated futures, with every source of error that an interval should carry."""

from collections.abc import Callable

import numpy as np

from lifetab.arrays import Floats
from lifetab.choices import JumpOff
from lifetab.forecasting.candidates.ensemble import REPLICATES, Ensemble, draws_like
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.surface import Surface

# Guards of our own against overflow and underflow, far outside any real ln m.
_LOWEST_LOG_RATE = -30
_HIGHEST_LOG_RATE = 3


def simulate_paths(
    fit: Fit,
    refit: Callable[[Surface], Fit],
    horizon: int,
    jump_off: JumpOff,
    paths: int,
    rng: Random,
) -> Floats:
    """ln m as it may come to be observed, shaped (path, age, year).

    Paths carry future shocks, the error of the parameters (bootstrap), disagreement between
    models, and the Poisson noise of a population the size of the last year's.
    """
    central = fit.project(horizon, jump_off)
    log_rates = fit.simulate(horizon, paths, rng, jump_off)
    # The ensemble's own paths already carry its parameters' error and its members' disagreement.
    if not isinstance(fit, Ensemble):
        refits = _bootstrap_forecasts(fit.surface, refit, horizon, jump_off, rng)
        if refits:
            log_rates = log_rates + draws_like(np.array(refits) - central, paths, rng)
        disagreement = Ensemble(fit.surface).project(horizon) - central
        log_rates = log_rates + draws_like(np.array([disagreement]), paths, rng)
    noisy = _with_poisson_noise(log_rates, central, fit.surface.exposure[:, -1:], rng)
    return np.clip(noisy, _LOWEST_LOG_RATE, _HIGHEST_LOG_RATE)


def _bootstrap_forecasts(
    surface: Surface, refit: Callable[[Surface], Fit], horizon: int, jump_off: JumpOff, rng: Random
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


def _with_poisson_noise(
    log_rates: Floats, central: Floats, exposure: Floats, rng: Random
) -> Floats:
    """Log-normal noise with the mean and variance of a Poisson count of the expected deaths."""
    expected_deaths = exposure * np.exp(np.minimum(central, 1))
    # As in scoring, half a death is the least that a cell is taken to hold.
    variance = np.log1p(1 / np.maximum(expected_deaths, 0.5))
    return log_rates + np.sqrt(variance) * rng.standard_normal(log_rates.shape) - variance / 2
