"""The forecast stage: period tables to the target year, cohort tables and comparisons."""

from collections import defaultdict

import numpy as np
import pandas as pd

from lifetab.ages import END, TOP_AGE, Key, split_rows
from lifetab.arrays import Floats
from lifetab.batches import Batch, joined
from lifetab.findings import Findings, runs, some
from lifetab.forecasting.cohorts import cohort_table
from lifetab.forecasting.comparison import compare, describe_comparison
from lifetab.forecasting.models_stage import target_year
from lifetab.forecasting.populations import FEWEST_YEARS, regions_of, surfaces_to_fit
from lifetab.forecasting.projection import (
    Projection,
    closed_rates,
    path_rates,
    project,
    together,
    uncrossed,
)
from lifetab.forecasting.surface import Surface
from lifetab.lifetable.kernel import collapse
from lifetab.settings.model import Settings
from lifetab.tables.frames import in_order, table_frame
from lifetab.tables.kinds import both_kinds, conversion_of, full_table

_PENSION_AGE = 65
_PAIR = ("female", "male")


def _chosen_models(
    fits: pd.DataFrame, scores: pd.DataFrame, wanted: str, findings: Findings
) -> dict[Key, str]:
    """What was asked for; failing that the ensemble; failing that the winner by rank sum."""
    winners = scores[scores["rank"] == 1].set_index(["region", "sex"])["model"]
    chosen, replaced = {}, defaultdict(list)
    for key, rows in fits[fits["window"] == "full"].groupby(["region", "sex"]):
        sound = set(rows.loc[rows["status"] == "ok", "model"])
        choices = [
            winners.get(key) if wanted == "rank_sum" else wanted,
            "ensemble",
            winners.get(key),
        ]
        name = next((name for name in choices if name in sound), None)
        if name:
            chosen[key] = name
        if name is None or name != choices[0]:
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
    return chosen


def _period_tables(
    region: str, sex: str, projection: Projection, rates: Floats, settings: Settings
) -> list[pd.DataFrame]:
    horizon = projection.departures.shape[2]
    tail = (1 - settings.level) / 2
    kinds = both_kinds(full_table(rates[:horizon], sex, settings.tables), sex, settings.tables)
    limits: dict[tuple[str, str], list[Floats]] = defaultdict(list)
    for year in range(horizon):
        simulated = full_table(path_rates(projection, rates, year), sex, settings.tables)
        for kind, table in kinds.items():
            simulated_kind = collapse(simulated, table.ages)
            for column in ("mx", "qx", "ex"):
                limits[kind, column].append(
                    np.quantile(getattr(simulated_kind, column), [tail, 1 - tail], axis=0)
                )
    keys = [(region, sex, projection.first_year + year, 1) for year in range(horizon)]
    frames = []
    for kind, table in kinds.items():
        columns: dict[str, Floats] = {}
        for column in ("ex", "qx", "mx"):
            lower, upper = np.swapaxes(limits[kind, column], 0, 1)
            central = getattr(table, column)
            columns |= {
                f"{column}_lower": np.minimum(lower, central),
                f"{column}_upper": np.maximum(upper, central),
            }
        frames.append(
            table_frame(keys, kind, table, **columns).assign(
                basis="forecast", model=projection.model
            )
        )
    return frames


def _region_projections(
    region: str,
    surfaces: dict[Key, Surface],
    chosen: dict[Key, str],
    target: int,
    far: int,
    settings: Settings,
) -> dict[str, Projection]:
    projections = {
        sex: project(
            name,
            surfaces[region, sex],
            target - surfaces[region, sex].years[-1],
            far - surfaces[region, sex].years[-1],
            settings,
            region,
        )
        for (place, sex), name in chosen.items()
        if place == region
    }
    if set(_PAIR) <= set(projections):
        pair = projections["female"], projections["male"]
        pair = uncrossed(*pair) if {each.model for each in pair} == {"ensemble"} else pair
        projections = dict(zip(_PAIR, pair, strict=True)) | {"both": together(*pair)}
    return projections


def _comparisons(
    latest: dict[Key, tuple[int, Floats]],
    others: pd.DataFrame,
    settings: Settings,
    findings: Findings,
) -> dict[str, list[pd.DataFrame]]:
    parts: dict[str, list[pd.DataFrame]] = {"comparisons": [], "present_values": []}
    for name, rows in others.groupby("table", sort=False):
        for (region, sex), (year, rates) in latest.items():
            same = rows[rows["sex"] == (sex if sex in set(rows["sex"]) else "both")]
            by_age, values = compare(
                full_table(rates, sex, settings.tables).qx, same, settings.forecast.interest_rate
            )
            for part, frame in (("comparisons", by_age), ("present_values", values)):
                parts[part] += [frame.assign(region=region, sex=sex, year=year, table=name)] * (
                    not frame.empty
                )
            if len(by_age) and settings.regions.total in (None, region):
                describe_comparison(by_age, name, f"{region}, {sex}, {year}", findings)
            if len(by_age) and values.empty:
                findings.add(
                    "warning",
                    "comparison_too_short",
                    f"{name} ends below age 90, too early to value annuities by it.",
                )
    return parts


def _report(
    tables: pd.DataFrame, surfaces: dict[Key, Surface], last_observed: int, findings: Findings
) -> None:
    e0 = tables[(tables["age"] == 0) & (tables["kind"] == "complete")].pivot(
        index=["region", "year"], columns="sex", values="ex"
    )
    if set(_PAIR) <= set(e0) and (crossed := e0.index[e0["male"] > e0["female"]]).size:
        findings.add(
            "warning",
            "sexes_cross",
            f"Men are forecast to outlive women in {some(crossed.get_level_values('region'))}. That"
            " is rare: check the completeness of each sex.",
        )
    if (unseen := tables.loc[tables["year"] <= last_observed, "year"]).size:
        findings.add(
            "note",
            "forecast_of_observed_years",
            f"The forecast for {runs(unseen)} is what the earlier trend implied. The observed"
            " tables say what happened.",
        )
    old = tables[(tables["kind"] == "abridged") & tables["age"].between(_PENSION_AGE, 85)]
    growth = (
        np.log(old["mx"])
        .groupby([old["region"], old["sex"], old["age"]])
        .agg(lambda rates: rates.diff().mean())
    )
    if (rising := growth[growth > 0.01].reset_index()).size:
        findings.add(
            "warning",
            "old_age_rates_rise",
            "Death rates are forecast to rise by over 1% a year at ages"
            f" {rising['age'].min()}-{rising['age'].max() + 4} in {some(rising['region'])}, as they"
            " did in the data. Improving registration or age reporting looks just so: check before"
            " pricing pensions on it.",
        )
    fitted = min(
        len(surface.years) for surface in surfaces.values() if len(surface.years) >= FEWEST_YEARS
    )
    if (ahead := tables["year"].nunique()) > max(2 * fitted, 10):
        findings.add(
            "warning",
            "far_forecast",
            f"The forecast reaches {ahead} years ahead from {fitted} years of data. Its intervals"
            " have been tested only to ten years.",
        )


def _cohorts(counts: pd.DataFrame, settings: Settings) -> list[int]:
    named = settings.forecast.cohorts
    return [int(counts["year"].max()) - _PENSION_AGE] if named is None else list(named)


def _rates_by_year(rates: pd.DataFrame) -> dict[Key, dict[int, Floats]]:
    by_year: dict[Key, dict[int, Floats]] = defaultdict(dict)
    if len(rates):
        for (*key, year), (mx,) in split_rows(rates, ["region", "sex", "year"], ["mx"]).items():
            by_year[tuple(key)][year] = mx
    return by_year


def forecast_batch(
    counts: pd.DataFrame, fits: pd.DataFrame, scores: pd.DataFrame, settings: Settings, batch: Batch
) -> dict[str, pd.DataFrame]:
    options, cohorts = settings.forecast, _cohorts(counts, settings)
    surfaces = surfaces_to_fit(counts, options, settings.regions.total)
    target = target_year(counts, options)
    regions = batch.share(regions_of(surfaces))
    far = max([target, *(min(born, target) + TOP_AGE for born in cohorts)])
    chosen = _chosen_models(fits, scores, options.publish, Findings())
    counts = counts[counts["region"].isin(regions)]
    observed = _rates_by_year(counts)
    law_from = counts.iloc[::END].set_index(["region", "sex", "year"])["law_from"]
    periods, diagonals, targets = [], [], []
    for region in regions:
        projections = _region_projections(region, surfaces, chosen, target, far, settings)
        for sex, projection in projections.items():
            first, key = projection.first_year, {"region": region, "sex": sex}
            rates = closed_rates(projection, law_from[region, sex, first - 1], settings.tables)
            periods += _period_tables(region, sex, projection, rates, settings)
            targets.append(
                pd.DataFrame(key | {"year": target, "age": range(END), "mx": rates[target - first]})
            )
            ahead = dict(enumerate(rates, first))
            conversion = conversion_of(settings.tables)
            for born in cohorts:
                table = cohort_table(born, observed[region, sex], ahead, sex, conversion)
                if table is not None:
                    diagonals.append(table.assign(**key))
    return {
        "life_tables": in_order(periods),
        "cohort_tables": joined(diagonals),
        "target_rates": joined(targets),
    }


def forecast_stage(
    inputs: dict[str, pd.DataFrame], tables: dict[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """`tables` are those of all the batches."""
    findings = Findings()
    options = settings.forecast
    counts = inputs["tables/single_ages"]
    _chosen_models(inputs["models/fits"], inputs["models/scores"], options.publish, findings)
    targets = _rates_by_year(tables["target_rates"])
    diagonals = tables["cohort_tables"]
    for born in _cohorts(counts, settings):
        made = diagonals[diagonals["cohort"] == born] if len(diagonals) else None
        if (0 if made is None else made.groupby(["region", "sex"]).ngroups) < len(targets):
            findings.add(
                "warning",
                "cohort_out_of_reach",
                f"forecast.cohorts: those born in {born} died before the data begin, or are"
                " born after the target year.",
            )
    if targets:
        surfaces = surfaces_to_fit(counts, options, settings.regions.total)
        _report(tables["life_tables"], surfaces, counts["year"].max(), findings)
    latest = {
        key: (max(years), years[max(years)])
        for key, years in (_rates_by_year(counts) | targets).items()
    }
    parts = _comparisons(latest, inputs["validate/comparison_tables"], settings, findings)
    return {name: joined(frames) for name, frames in parts.items()} | {
        "life_tables": tables["life_tables"],
        "cohort_tables": diagonals,
        "findings": findings.frame(),
    }
