"""The models stage: every candidate fitted, scored out of sample and ranked."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from lifetab.arrays import ratio
from lifetab.batches import Batch, joined
from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings, runs, some
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.populations import FEWEST_YEARS, regions_of, surfaces_to_fit
from lifetab.forecasting.scores import ranked, scores_of
from lifetab.forecasting.selection import (
    FEWEST_TRAINING_YEARS,
    Trial,
    attempt,
    candidates,
    out_of_sample,
    splits,
)
from lifetab.forecasting.shocks import PANDEMIC, shock_years
from lifetab.forecasting.surface import Surface
from lifetab.settings.model import Settings
from lifetab.settings.stages import Forecast

_FARTHEST_TARGET = 100
MODEL_TABLES = ("fits", "scores", "origins", "residuals")


def target_year(counts: pd.DataFrame, settings: Forecast) -> int:
    return settings.target_year or int(counts["year"].max()) + 5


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


def _select(surface: Surface, horizon: int, settings: Forecast) -> dict[str, pd.DataFrame]:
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


def _check_years(
    counts: pd.DataFrame, surfaces: dict[Any, Surface], settings: Forecast, findings: Findings
) -> None:
    have = runs(counts["year"])
    if not surfaces:
        raise InputError(
            f"forecast.fit_years and exclude_years leave no year to fit. The deaths are of {have}."
        )
    if strangers := set(settings.exclude_years) - set(counts["year"]):
        findings.add(
            "note",
            "excluded_year_absent",
            f"forecast.exclude_years names {runs(strangers)}, but the deaths are of {have}.",
        )
    last = max(surface.years[-1] for surface in surfaces.values())
    if not last < target_year(counts, settings) <= last + _FARTHEST_TARGET:
        raise InputError(
            f"forecast.target_year is {settings.target_year}. It must come after {last}, the last"
            f" year fitted, by at most {_FARTHEST_TARGET} years."
        )
    longest = max(len(surface.years) for surface in surfaces.values())
    if (
        settings.test_years
        and longest >= FEWEST_YEARS
        and longest - settings.test_years < FEWEST_TRAINING_YEARS
    ):
        raise InputError(
            f"forecast.test_years is {settings.test_years}, which leaves fewer than"
            f" {FEWEST_TRAINING_YEARS} of the {longest} years to fit. Lower it."
        )


def models_batch(counts: pd.DataFrame, settings: Settings, batch: Batch) -> dict[str, pd.DataFrame]:
    options = settings.forecast
    surfaces = surfaces_to_fit(counts, options, settings.regions.total)
    _check_years(counts, surfaces, options, Findings())
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in MODEL_TABLES}
    regions = set(batch.share(regions_of(surfaces)))
    target = target_year(counts, options)
    for (region, sex), surface in surfaces.items():
        if region in regions and len(surface.years) >= FEWEST_YEARS:
            for name, frame in _select(surface, target - surface.years[-1], options).items():
                parts[name].append(frame.assign(region=region, sex=sex))
    tables = {name: joined(frames) for name, frames in parts.items()}
    fits = tables["fits"]
    figures = fits.columns.union(["loglik", "deviance", "parameters"])
    return tables | {"fits": fits.reindex(columns=figures)}


def models_stage(
    counts: pd.DataFrame, tables: dict[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """`tables` are those of all the batches."""
    findings, options = Findings(), settings.forecast
    surfaces = surfaces_to_fit(counts, options, settings.regions.total)
    _check_years(counts, surfaces, options, findings)
    pandemic = [year - Calendar(settings.calendar).offset for year in PANDEMIC]
    short, shocks = [], defaultdict(list)
    for (region, _), surface in surfaces.items():
        if len(surface.years) < FEWEST_YEARS:
            short.append(region)
            continue
        for year in shock_years(surface, pandemic):
            shocks[year].append(region)
    if short:
        findings.add(
            "note",
            "too_few_years",
            f"There is no forecast for {some(short)}: it needs at least {FEWEST_YEARS} years of"
            " deaths.",
        )
    if shocks:
        regions = some(region for year in sorted(shocks) for region in shocks[year])
        findings.add(
            "warning",
            "shock_in_fit",
            f"Life expectancy falls well below its trend in {runs(shocks)} ({regions}), and the"
            " models are fitted through those years. If the cause has passed, set"
            f" `forecast.exclude_years: {sorted(shocks)}`.",
        )
    fits = tables["fits"]
    if len(fits) and (dropped := sorted(set(fits.loc[fits["status"] != "ok", "model"]))):
        findings.add(
            "note",
            "model_disqualified",
            f"Disqualified for at least one population: {', '.join(dropped)}. model_fits.csv"
            " gives the reasons.",
        )
    return tables | {"findings": findings.frame()}
