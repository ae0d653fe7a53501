"""The forecast stage: period tables to the target year, cohort tables and comparisons."""

from collections import defaultdict

import pandas as pd

from lifetab.ages import END, TOP_AGE, split_rows
from lifetab.arrays import Floats
from lifetab.findings import Findings
from lifetab.forecasting.populations import surfaces_to_fit, target_year
from lifetab.forecasting.projection.cohorts import cohort_table, cohorts_wanted
from lifetab.forecasting.projection.comparison import comparison_frames
from lifetab.forecasting.projection.periods import period_tables
from lifetab.forecasting.projection.rates import closed_rates, region_projections
from lifetab.forecasting.reporting import report_forecast
from lifetab.keys import TABLE, SeriesKey, TableKey
from lifetab.plumbing.batches import Batch, joined
from lifetab.settings.model import Settings
from lifetab.tables.frames import in_order
from lifetab.tables.kinds import conversion_of


def _rates_by_year(rates: pd.DataFrame) -> dict[SeriesKey, dict[int, Floats]]:
    by_year: dict[SeriesKey, dict[int, Floats]] = defaultdict(dict)
    if len(rates):
        for (*key, year), (mx,) in split_rows(rates, TableKey, ["mx"]).items():
            by_year[tuple(key)][year] = mx
    return by_year


def forecast_batch(
    counts: pd.DataFrame, models: pd.DataFrame, settings: Settings, batch: Batch
) -> dict[str, pd.DataFrame]:
    """`models` names the one chosen for each region and sex."""
    options, cohorts = settings.forecast, cohorts_wanted(counts, settings)
    regions = batch.share(models["region"].unique())
    surfaces = surfaces_to_fit(counts, options, settings.regions.total, regions)
    target = target_year(counts, options)
    far = max([target, *(min(born, target) + TOP_AGE for born in cohorts)])
    chosen = models.set_index(["region", "sex"])["model"].to_dict()
    counts = counts[counts["region"].isin(regions)]
    observed = _rates_by_year(counts)
    law_from = counts.iloc[::END].set_index(TABLE)["law_from"]
    periods, diagonals, targets = [], [], []
    for region in regions:
        projections = region_projections(region, surfaces, chosen, target, far, settings)
        for sex, projection in projections.items():
            first, key = projection.first_year, {"region": region, "sex": sex}
            rates = closed_rates(projection, law_from[region, sex, first - 1], settings.tables)
            periods += period_tables(region, sex, projection, rates, settings)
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
    targets = _rates_by_year(tables["target_rates"])
    diagonals = tables["cohort_tables"]
    for born in cohorts_wanted(counts, settings):
        made = diagonals[diagonals["cohort"] == born] if len(diagonals) else None
        if (0 if made is None else made.groupby(["region", "sex"]).ngroups) < len(targets):
            findings.add(
                "warning",
                "cohort_out_of_reach",
                f"forecast.cohorts: those born in {born} died before the data begin, or are"
                " born after the target year.",
            )
    if targets:
        report_forecast(tables["life_tables"], counts, options, findings)
    latest = {
        key: (max(years), years[max(years)])
        for key, years in (_rates_by_year(counts) | targets).items()
    }
    parts = comparison_frames(latest, inputs["validate/comparison_tables"], settings, findings)
    return {name: joined(frames) for name, frames in parts.items()} | {
        "life_tables": tables["life_tables"],
        "cohort_tables": diagonals,
        "findings": findings.frame(),
    }
