"""The models stage: the candidates compared by batches of regions, and one chosen for each."""

from collections import defaultdict

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings, some
from lifetab.forecasting.contest.ranking import contest
from lifetab.forecasting.contest.reporting import report_disqualified, report_years
from lifetab.forecasting.contest.shocks import PANDEMIC, shock_years
from lifetab.forecasting.populations import (
    FEWEST_YEARS,
    check_years,
    surfaces_to_fit,
    target_year,
    years_to_fit,
)
from lifetab.plumbing.batches import Batch, joined
from lifetab.settings.model import Settings

_BATCH_TABLES = ("fits", "scores", "origins", "residuals", "shocks")


def models_batch(counts: pd.DataFrame, settings: Settings, batch: Batch) -> dict[str, pd.DataFrame]:
    options = settings.forecast
    years = years_to_fit(counts, options)
    check_years(counts, years, options)
    regions = batch.share(years.index[years["count"] >= FEWEST_YEARS])
    target = target_year(counts, options)
    pandemic = [year - Calendar(settings.calendar).offset for year in PANDEMIC]
    surfaces = surfaces_to_fit(counts, options, settings.regions.total, regions)
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in _BATCH_TABLES}
    for (region, sex), surface in surfaces.items():
        own = contest(surface, target - surface.years[-1], options)
        # Among many regions some would pass the pandemic's lower bar by chance: their total tells.
        suspected = pandemic if settings.regions.total in (None, region) else []
        own["shocks"] = pd.DataFrame({"year": shock_years(surface, suspected)})
        for name, frame in own.items():
            parts[name].append(frame.assign(region=region, sex=sex))
    tables = {name: joined(frames) for name, frames in parts.items()}
    figures = tables["fits"].columns.union(["loglik", "deviance", "parameters"])
    return tables | {"fits": tables["fits"].reindex(columns=figures)}


def _chosen_models(
    fits: pd.DataFrame, scores: pd.DataFrame, wanted: str, findings: Findings
) -> pd.DataFrame:
    """What was asked for; failing that the ensemble; failing that the winner by rank sum."""
    scores = scores.reindex(columns=["region", "sex", "model", "rank"])  # there may be none
    winners = scores[scores["rank"] == 1].set_index(["region", "sex"])["model"]
    chosen, replaced = [], defaultdict(list)
    for key, rows in fits[fits["window"] == "full"].groupby(["region", "sex"]):
        sound = set(rows.loc[rows["status"] == "ok", "model"])
        first = winners.get(key) if wanted == "rank_sum" else wanted
        name = next((name for name in (first, "ensemble", winners.get(key)) if name in sound), None)
        if name:
            chosen.append((*key, name))
        if name is None or name != first:
            replaced[name].append(", ".join(key))
    for name, keys in replaced.items():
        outcome = (
            f"The {name} forecast is published instead"
            if name
            else "No forecast is published there"
        )
        findings.add(
            "warning",
            "forecast_replaced",
            f"`forecast.publish: {wanted}` is disqualified for {some(keys)}. {outcome};"
            " model_fits.csv gives the reasons.",
        )
    return pd.DataFrame(chosen, columns=["region", "sex", "model"])


def models_stage(
    counts: pd.DataFrame, tables: dict[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """`tables` are those of all the batches."""
    findings, options, fits = Findings(), settings.forecast, tables["fits"]
    report_years(counts, tables["shocks"], options, findings)
    chosen = pd.DataFrame()
    if len(fits):
        report_disqualified(fits, findings)
        chosen = _chosen_models(fits, tables["scores"], options.publish, findings)
    return tables | {"chosen": chosen, "findings": findings.frame()}
