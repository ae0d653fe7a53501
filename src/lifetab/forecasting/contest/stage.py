"""The models stage: the candidates compared by batches of regions, and one chosen for each."""

from collections import defaultdict

import pandas as pd

from lifetab.findings import Findings, some
from lifetab.forecasting.contest.ranking import rank_at_pension_ages, rank_candidates
from lifetab.forecasting.contest.reporting import report_disqualified, report_shocks, report_years
from lifetab.forecasting.populations import (
    check_years,
    has_pension_outputs,
    observed_surfaces,
    regions_to_forecast,
    target_year,
    years_to_fit,
)
from lifetab.forecasting.shocks.weights import found_shocks, outlooks_with
from lifetab.keys import SeriesKey
from lifetab.phrases import key_label, say, term
from lifetab.plumbing.batches import Batch, joined
from lifetab.plumbing.steps import with_progress
from lifetab.settings.model import Settings

_BATCH_TABLES = ("fits", "scores", "pension_scores", "origins", "residuals", "shocks")


def models_batch(counts: pd.DataFrame, settings: Settings, batch: Batch) -> dict[str, pd.DataFrame]:
    """Looks for shocks, and ranks the candidates, in each population of this batch's regions."""
    options = settings.forecast
    check_years(counts, years_to_fit(counts, options), options)
    geography = settings.regions.geography
    regions = batch.share(regions_to_forecast(counts, options, geography))
    target = target_year(counts, options)
    observed = observed_surfaces(counts, options, geography, regions, settings.tables.old_age)
    shocks = found_shocks(observed, geography, options)
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in _BATCH_TABLES}
    outlooks = outlooks_with(shocks, observed, options)
    # The others are the wholes of these.
    own = [key for key in outlooks if key.region in regions]
    for region, sex in with_progress(own, "populations"):
        surface = outlooks[SeriesKey(region, sex)].fitted_to
        found = rank_candidates(surface, target - surface.years[-1], options)
        if has_pension_outputs(region, options, geography):
            found["pension_scores"] = rank_at_pension_ages(surface, options)
        found["shocks"] = pd.DataFrame({"year": shocks[region]})
        for name, frame in found.items():
            parts[name].append(frame.assign(region=region, sex=sex))
    tables = {name: joined(frames) for name, frames in parts.items()}
    # These columns are missing if no model could be fitted.
    columns = tables["fits"].columns.union(["loglik", "deviance", "parameters"])
    return tables | {"fits": tables["fits"].reindex(columns=columns)}


def _chosen_models(
    fits: pd.DataFrame, scores: pd.DataFrame, wanted: str, findings: Findings
) -> pd.DataFrame:
    """What was asked for; failing that the ensemble; failing that the winner by rank sum."""
    scores = scores.reindex(columns=["region", "sex", "model", "rank"])  # there may be none
    winners = scores[scores["rank"] == 1].set_index(["region", "sex"])["model"]
    chosen = []
    replaced_by: dict[str | None, list[str]] = defaultdict(list)
    for (region, sex), rows in fits[fits["window"] == "full"].groupby(["region", "sex"]):
        sound = set(rows.loc[rows["status"] == "ok", "model"])
        winner = winners.get(SeriesKey(region, sex))
        first_choice = winner if wanted == "rank_sum" else wanted
        available = [name for name in (first_choice, "ensemble", winner) if name in sound]
        if not available:
            replaced_by[None].append(key_label(region, sex))
            continue
        model = available[0]
        chosen.append((region, sex, model))
        if model != first_choice:
            replaced_by[model].append(key_label(region, sex))
    for substitute, populations in replaced_by.items():
        if substitute is None:
            outcome = say("forecast_replaced.by_none", "No forecast is published there")
        else:
            outcome = say(
                "forecast_replaced.by_another",
                "The {model} forecast is published instead",
                model=term(substitute),
            )
        findings.add(
            "warning",
            "forecast_replaced",
            say(
                "forecast_replaced",
                "`forecast.publish: {wanted}` is disqualified for {populations}. {outcome};"
                " model_fits.csv gives the reasons.",
                wanted=wanted,
                populations=some(populations),
                outcome=outcome,
            ),
        )
    return pd.DataFrame(chosen, columns=["region", "sex", "model"])


def models_stage(
    counts: pd.DataFrame, tables: dict[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """Chooses the models to publish. `tables` are those of all the batches."""
    findings = Findings()
    options = settings.forecast
    fits = tables["fits"]
    report_years(counts, options, findings)
    report_shocks(counts, tables["shocks"], options, findings)
    chosen = pd.DataFrame()
    if len(fits):
        report_disqualified(fits, findings)
        chosen = _chosen_models(fits, tables["scores"], options.publish, findings)
    return tables | {"chosen": chosen, "findings": findings.frame()}
