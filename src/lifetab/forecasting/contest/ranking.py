"""Every candidate on one population: fitted, scored out of sample and ranked."""

from typing import Any

import numpy as np
import pandas as pd

from lifetab.arrays import ratio
from lifetab.forecasting.contest.trials import Trial, attempt, candidates, out_of_sample, splits
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.scores import ranked, scores_of
from lifetab.forecasting.surface import Surface
from lifetab.settings.stages import Forecast


def _fit_row(trial: Trial, window: str, surface: Surface) -> dict[str, Any]:
    row = {
        "window": window,
        "first_year": surface.years[0],
        "last_year": surface.years[-1],
        "status": trial.status,
    }
    if trial.fit is None:
        return row
    with np.errstate(all="ignore"):
        figures = {"loglik": trial.fit.loglik, "deviance": trial.fit.deviance}
    return (
        row
        | {name: value for name, value in figures.items() if np.isfinite(value)}
        | {"parameters": trial.fit.parameters, "first_year": trial.fit.surface.years[0]}
    )


def _residuals(fit: Fit) -> pd.DataFrame:
    """ln(observed / fitted deaths) in five-year groups."""
    surface = fit.surface
    starts = np.flatnonzero(
        (surface.ages % 5 == 0) | (surface.ages == 1) | (surface.ages == surface.ages[0])
    )
    observed, fitted = (
        np.add.reduceat(each, starts) + 0.5
        for each in (surface.deaths, surface.exposure * np.exp(fit.log_rates))
    )
    return pd.DataFrame(
        {
            "age": np.repeat(surface.ages[starts], len(surface.years)),
            "year": np.tile(surface.years, len(starts)),
            "residual": np.log(ratio(observed, fitted)).ravel(),
        }
    )


def contest(surface: Surface, horizon: int, settings: Forecast) -> dict[str, pd.DataFrame]:
    windows = splits(surface, settings)
    fits = []
    origins = []
    kept = {}
    for name in candidates(settings):
        full, scores = attempt(name, surface, horizon, settings), []
        for number, (train, test) in enumerate(windows):
            trial, forecast = out_of_sample(name, train, test, settings)
            if number == 0:
                fits += [
                    {"model": name} | _fit_row(*each)
                    for each in ((trial, "train", train), (full, "full", surface))
                ]
                if forecast is None or full.fit is None or full.forecast is None:
                    break
                kept[name] = full.fit
            if forecast is not None:
                scores.append(
                    {"model": name, "origin": train.years[-1]}
                    | scores_of(test.at_ages(*settings.ages), forecast)
                )
        origins += scores
    tables = {"fits": pd.DataFrame(fits)}
    if not origins:
        return tables
    rolling = pd.concat([ranked(rows) for _, rows in pd.DataFrame(origins).groupby("origin")])
    means = rolling.groupby("model").agg(
        origins=("origin", "size"),
        rolling_rmse_log_mx=("rmse_log_mx", "mean"),
        rolling_mae_e0=("mae_e0", "mean"),
    )
    paper = rolling[rolling["origin"] == windows[0][0].years[-1]].join(means, on="model")
    shown = dict.fromkeys([paper["model"].iloc[0], *({"ensemble", settings.publish} & set(kept))])
    residuals = pd.concat([_residuals(kept[name]).assign(model=name) for name in sorted(shown)])
    return tables | {"scores": paper, "origins": rolling, "residuals": residuals}
