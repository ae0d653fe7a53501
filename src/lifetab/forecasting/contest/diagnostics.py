"""How well a candidate fits the years that it has seen. This is reported, and decides nothing."""

from typing import Any

import numpy as np
import pandas as pd

from lifetab.arrays import ratio
from lifetab.forecasting.contest.disqualification import Trial
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.surface import Surface
from lifetab.phrases import stored


def fit_row(name: str, window: str, trial: Trial, surface: Surface) -> dict[str, Any]:
    """A row of the table of fits. `window` is "train" or "full", and `surface` has its years."""
    row = {
        "model": name,
        "window": window,
        "first_year": surface.years[0],
        "last_year": surface.years[-1],
        "status": trial.status,
        "status_phrase": stored(trial.status),
    }
    if trial.fit is None:
        return row
    with np.errstate(all="ignore"):
        figures = {"loglik": trial.fit.loglik, "deviance": trial.fit.deviance}
    for column, value in figures.items():
        if np.isfinite(value):
            row[column] = value
    row["parameters"] = trial.fit.parameters
    row["first_year"] = trial.fit.surface.years[0]  # the ensemble leaves out the distant past
    return row


def residuals_of(fit: Fit) -> pd.DataFrame:
    """ln(observed / fitted deaths), in the age groups of an abridged table."""
    surface = fit.surface
    ages = surface.ages
    starts = np.flatnonzero((ages % 5 == 0) | (ages == 1) | (ages == ages[0]))
    # Half a death on each side keeps the logarithm finite where nobody died.
    observed = np.add.reduceat(surface.deaths, starts) + 0.5
    fitted = np.add.reduceat(surface.exposure * np.exp(fit.log_rates), starts) + 0.5
    return pd.DataFrame(
        {
            "age": np.repeat(ages[starts], len(surface.years)),
            "year": np.tile(surface.years, len(starts)),
            "residual": np.log(ratio(observed, fitted)).ravel(),
        }
    )
