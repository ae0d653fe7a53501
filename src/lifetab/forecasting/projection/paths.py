"""Simulated futures, with every source of error that an interval should carry."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from lifetab.arrays import Floats
from lifetab.choices import JumpOff
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.ensemble import REPLICATES, Ensemble, blend
from lifetab.forecasting.surface import Surface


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
    rates = fit.simulate(horizon, paths, rng, jump_off)
    if not isinstance(fit, Ensemble):  # whose own paths have the middle two
        refits = []
        for _ in range(REPLICATES):
            with suppress(FitFailed):
                if (again := refit(fit.surface.resampled(rng))).doubt is None:
                    refits.append(again.project(horizon, jump_off) - central)
        for departures in (refits, [Ensemble(fit.surface).project(horizon) - central]):
            rates = rates + (blend(np.array(departures), paths, rng) if departures else 0)
    expected = fit.surface.exposure[:, -1:] * np.exp(np.minimum(central, 1))
    variance = np.log1p(1 / np.maximum(expected, 0.5))
    return np.clip(
        rates + np.sqrt(variance) * rng.standard_normal(rates.shape) - variance / 2, -30, 3
    )
