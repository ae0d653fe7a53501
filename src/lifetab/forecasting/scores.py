"""Payandeh and Aalabeyki's seven measures of forecast error, and their rank sum."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, ratio
from lifetab.forecasting.surface import Surface

MEASURES = ("mae", "rmse", "mse", "rae", "rse", "smape", "mape")


def error_measures(observed: ArrayLike, forecast: ArrayLike) -> dict[str, float]:
    """On rates, over all cells. MAPE is undefined at a rate of zero, and skips those cells."""
    observed = np.asarray(observed, float)
    forecast = np.asarray(forecast, float)
    error = np.abs(observed - forecast)
    spread = np.abs(observed - observed.mean())
    return {
        "mae": float(error.mean()),
        "rmse": float(np.sqrt((error**2).mean())),
        "mse": float((error**2).mean()),
        "rae": float(ratio(error.sum(), spread.sum())),
        "rse": float(ratio((error**2).sum(), (spread**2).sum())),
        "smape": float(ratio(2 * error, observed + forecast).mean()),
        "mape": float(ratio(ratio(error, observed).sum(), np.count_nonzero(observed))),
    }


def observed_log_rates(surface: Surface) -> Floats:
    """Half a death stands in for none. Without exposure, the neighbouring years do."""
    exposed = surface.exposure > 0
    return np.where(
        exposed,
        np.log(np.maximum(surface.deaths, 0.5) / np.where(exposed, surface.exposure, 1)),
        surface.log_rates,
    )


def scores_of(test: Surface, forecast: Floats) -> dict[str, float]:
    """A forecast of ln m against the test years, in the age groups that were observed."""
    starts = (
        np.ones(forecast.shape, bool) if test.starts_group is None else test.starts_group.copy()
    )
    starts[0] = True
    cells = np.flatnonzero(starts.T)
    deaths, exposure, expected = (
        np.add.reduceat(each.T.ravel(), cells)
        for each in (
            test.deaths,
            test.exposure,
            test.exposure * np.exp(np.clip(forecast, np.log(1e-7), np.log(5))),
        )
    )
    deaths, exposure, expected = (
        deaths[exposure > 0],
        exposure[exposure > 0],
        expected[exposure > 0],
    )
    gap = test.expectancy(forecast) - test.expectancy(observed_log_rates(test))
    return error_measures(deaths / exposure, expected / exposure) | {
        "rmse_log_mx": float(np.sqrt(np.mean(np.log(expected / np.maximum(deaths, 0.5)) ** 2))),
        "mae_e0": float(np.abs(gap).mean()),
        "bias_e0": float(gap.mean()),
    }


def ranked(scores: pd.DataFrame) -> pd.DataFrame:
    """Best first. Tied measures share their ranks, and a tied sum goes to the earlier row.

    The ensemble is not one of the paper's candidates: it comes last, without a rank.
    """
    rivals = scores.loc[scores["model"] != "ensemble", list(MEASURES)]
    scores = scores.assign(rank_sum=rivals.rank().sum(axis=1)).sort_values(
        "rank_sum", kind="stable"
    )
    return scores.assign(rank=scores["rank_sum"].rank(method="first"))
