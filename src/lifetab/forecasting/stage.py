"""The models and forecast stages."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import ratio
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.forecasting.models import MODELS
from lifetab.forecasting.scores import error_measures, ranked
from lifetab.forecasting.surface import FitFailed, Surface
from lifetab.lifetable.old_age import with_law
from lifetab.settings.model import Forecast, Settings
from lifetab.tables.frames import in_order, table_frame
from lifetab.tables.kinds import both_kinds, full_table

OPEN_AGE = 100
FEWEST_YEARS = 6


def _surfaces(counts: pd.DataFrame, settings: Forecast) -> Iterator[tuple[str, str, Surface]]:
    first, last = settings.fit_years or (0, 9999)
    counts = counts[
        counts["year"].between(first, last) & ~counts["year"].isin(settings.exclude_years)
    ]
    if counts["sex"].nunique() > 1:
        counts = counts[counts["sex"] != "both"]
    for (region, sex), rows in counts.sort_values(["year", "age"]).groupby(["region", "sex"]):
        ages = np.arange(OPEN_AGE + 1)
        deaths, exposure = (
            np.add.reduceat(rows[name].to_numpy().reshape(-1, END).T, ages)
            for name in ("deaths", "exposure")
        )
        yield region, sex, Surface(ages, rows["year"].unique(), deaths, exposure)


def models_stage(counts: pd.DataFrame, settings: Settings) -> dict[str, pd.DataFrame]:
    findings, fits, scores = Findings(), [], []
    for region, sex, surface in _surfaces(counts, settings.forecast):
        if len(surface.years) < FEWEST_YEARS:
            findings.add(
                "note",
                "too_few_years",
                f"No forecast for {region}: it needs {FEWEST_YEARS} years and has"
                f" {len(surface.years)}.",
            )
            continue
        cut = int(
            np.clip(
                round(settings.forecast.train_share * len(surface.years)), 3, len(surface.years) - 1
            )
        )
        train, test = surface.during(slice(cut)), surface.during(slice(cut, None))
        rows = []
        for name in settings.forecast.models or MODELS:
            key: dict[str, object] = {"region": region, "sex": sex, "model": name}
            try:
                both = {"train": MODELS[name](train), "full": MODELS[name](surface)}
            except FitFailed as error:
                fits.append(key | {"window": "train", "status": f"disqualified: {error}"})
                continue
            for window, fit in both.items():
                fits.append(
                    key
                    | {
                        "window": window,
                        "loglik": fit.loglik,
                        "deviance": fit.deviance,
                        "parameters": fit.parameters,
                        "status": "ok",
                    }
                )
            steps = test.years - train.years[-1]
            forecast, used = (
                np.exp(both["train"].project(steps[-1])[:, steps - 1]),
                test.exposure > 0,
            )
            rows.append(
                key | error_measures(ratio(test.deaths, test.exposure)[used], forecast[used])
            )
        scores.append(ranked(pd.DataFrame(rows)))
    return {
        "fits": pd.DataFrame(fits),
        "scores": pd.concat(scores) if scores else pd.DataFrame(),
        "findings": findings.frame(),
    }


def forecast_stage(
    counts: pd.DataFrame, scores: pd.DataFrame, settings: Settings
) -> dict[str, pd.DataFrame]:
    winners = scores[scores["rank"] == 1].set_index(["region", "sex"])["model"]
    target = settings.forecast.target_year or counts["year"].max() + 5
    frames, expected = [], {}
    for region, sex, surface in _surfaces(counts, settings.forecast):
        if (region, sex) not in winners:
            continue
        if target <= surface.years[-1]:
            raise InputError(
                f"forecast.target_year is {target}, but the data reach {surface.years[-1]}. Set a"
                " later year."
            )
        name = (
            winners[region, sex]
            if settings.forecast.publish == "rank_sum"
            else settings.forecast.publish
        )
        years = np.arange(surface.years[-1] + 1, target + 1)
        rates = np.exp(MODELS[name](surface).project(len(years))).T
        exposure = np.pad(np.append(surface.exposure[:-1, -1], 0), (0, END - OPEN_AGE - 1))
        deaths = np.pad(rates, ((0, 0), (0, END - OPEN_AGE - 1))) * exposure
        expected[region, sex] = (name, years, deaths, exposure)
        if sex == "male" and (other := expected.get((region, "female"))):
            expected[region, "both"] = ("by_sex", years, deaths + other[2], exposure + other[3])
    for (region, sex), (name, years, deaths, exposure) in expected.items():
        mx = with_law(
            ratio(deaths, exposure),
            deaths,
            np.broadcast_to(exposure, deaths.shape),
            np.full(len(years), 95),
        )
        for kind, table in both_kinds(
            full_table(mx, sex, settings.tables), sex, settings.tables
        ).items():
            frames.append(
                table_frame([(region, sex, year, 1) for year in years], kind, table).assign(
                    model=name
                )
            )
    tables = (
        in_order(frames).assign(
            ex_lower=np.nan, ex_upper=np.nan, qx_lower=np.nan, qx_upper=np.nan, basis="forecast"
        )
        if frames
        else pd.DataFrame()
    )
    return {"life_tables": tables, "findings": Findings().frame()}
