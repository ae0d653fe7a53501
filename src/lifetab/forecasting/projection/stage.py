"""The forecast stage: period tables to the target year, cohort tables and an actuary's values."""

from collections import defaultdict

import pandas as pd

from lifetab.ages import END, TOP_AGE, split_rows
from lifetab.arrays import Floats
from lifetab.findings import Findings
from lifetab.forecasting.populations import has_pension_outputs, observed_surfaces, target_year
from lifetab.forecasting.projection import pensions
from lifetab.forecasting.projection.central import Central
from lifetab.forecasting.projection.cohorts import cohort_table, cohorts_wanted
from lifetab.forecasting.projection.comparison import YearOfRates, comparison_frames
from lifetab.forecasting.projection.converging import converging_projections, seed_of
from lifetab.forecasting.projection.periods import Projection, period_tables
from lifetab.forecasting.projection.reporting import (
    report_cohorts,
    report_fading,
    report_forecast,
    report_runaway_paths,
)
from lifetab.forecasting.projection.straight import straight_projections
from lifetab.forecasting.projection.variants import Variants
from lifetab.forecasting.shocks.excess import excess_rows
from lifetab.forecasting.shocks.weights import outlooks_of
from lifetab.keys import TABLE, SeriesKey, TableKey
from lifetab.plumbing.batches import Batch, joined
from lifetab.plumbing.steps import with_progress
from lifetab.settings.model import Settings
from lifetab.tables import doubts
from lifetab.tables.frames import in_order
from lifetab.tables.kinds import conversion_of

# The batches' tables that the stage passes on as they are, and those that only it reads.
_PUBLISHED = (
    "life_tables",
    "cohort_tables",
    "variants",
    "annuities",
    "commutation",
    "generational_rates",
    "excess_deaths",
)
_FOR_THE_STAGE = ("target_rates", "runaway_paths")


def _rates_by_year(rates: pd.DataFrame) -> dict[SeriesKey, dict[int, Floats]]:
    by_year: dict[SeriesKey, dict[int, Floats]] = defaultdict(dict)
    if len(rates):
        for key, (mx,) in split_rows(rates, TableKey, ["mx"]).items():
            by_year[SeriesKey(key.region, key.sex)][key.year] = mx
    return by_year


class _Batch:
    """Makes the tables of some regions, one region after another."""

    def __init__(
        self,
        counts: pd.DataFrame,
        uncertainty: pd.DataFrame,
        chosen: dict[SeriesKey, str],
        regions: list[str],
        settings: Settings,
    ) -> None:
        self.settings, self.chosen = settings, chosen
        self.parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
        self.target = target_year(counts, settings.forecast)
        options = settings.forecast.model_copy(update={"target_year": self.target})
        self.cohorts = cohorts_wanted(counts, settings)
        self.valued_in = pensions.valuation_years(int(counts["year"].max()), self.target, options)
        # A cohort needs rates until its members reach the top age.
        farthest = max([self.target] + [min(born, self.target) + TOP_AGE for born in self.cohorts])

        geography = settings.regions.geography
        together = regions
        if options.converges:
            farthest = max(farthest, pensions.last_year_valued(self.valued_in, options))
            # Regions can add up to their whole only if those of other batches are forecast too.
            tops = set(map(geography.top, regions))
            together = [key.region for key in chosen if geography.top(key.region) in tops]
        observed = observed_surfaces(counts, options, geography, together, settings.tables.old_age)
        outlooks = outlooks_of(observed, geography, options)
        graduated = settings.tables.graduation != "none"
        self.central = Central(outlooks, chosen, geography, farthest, options, graduated)
        self.variants = Variants(self.central, self.target, settings)

        counts = counts[counts["region"].isin(regions)]
        self.observed_rates = _rates_by_year(counts)
        self.law_from = counts[counts["age"] == 0].set_index(TABLE)["law_from"]
        self.doubts = doubts.stored_multiples(uncertainty[uncertainty["region"].isin(regions)])

    def add(self, region: str) -> None:
        central = self.central
        if not self.settings.forecast.converges:
            surfaces = {key: outlook.fitted_to for key, outlook in central.outlooks.items()}
            for sex, projection in straight_projections(
                region,
                surfaces,
                self.chosen,
                self.target,
                central.last_year,
                self.law_from,
                self.settings,
            ).items():
                self._add_life_tables(SeriesKey(region, sex), projection)
            return

        projections, runaways = converging_projections(
            region, central, self.chosen, self.target, self.settings
        )
        self.parts["runaway_paths"].append(pd.DataFrame(runaways))
        self.parts["variants"] += self.variants.tables(region, projections)
        for sex, projection in projections.items():
            self._add_life_tables(SeriesKey(region, sex), projection)
            self._add_pension_tables(SeriesKey(region, sex), projection)

        by_sex = {key.sex: each for key, each in central.outlooks.items() if key.region == region}
        seed = seed_of(self.settings, region)
        rows = excess_rows(by_sex, self.settings.forecast.paths, self.settings.level, seed)
        self.parts["excess_deaths"].append(pd.DataFrame(rows).assign(region=region))

    def _doubts_of(self, key: SeriesKey, projection: Projection) -> Floats:
        return self.doubts.get(TableKey(*key, projection.first_year - 1), doubts.none_for(1))

    def _add_life_tables(self, key: SeriesKey, projection: Projection) -> None:
        self.parts["life_tables"] += period_tables(
            *key, projection, self.target, self._doubts_of(key, projection), self.settings
        )
        forecast = dict(enumerate(projection.rates, start=projection.first_year))
        at_target = {"year": self.target, "age": range(END), "mx": forecast[self.target]}
        self.parts["target_rates"].append(pd.DataFrame(key._asdict() | at_target))
        conversion = conversion_of(self.settings.tables)
        for born in self.cohorts:
            table = cohort_table(born, self.observed_rates[key], forecast, key.sex, conversion)
            if table is not None:
                self.parts["cohort_tables"].append(table.assign(**key._asdict()))

    def _add_pension_tables(self, key: SeriesKey, projection: Projection) -> None:
        settings, years = self.settings, self.valued_in
        assert projection.futures is not None  # only `method: straight` has none
        multiples = self._doubts_of(key, projection)
        tables = {
            "annuities": pensions.annuities(
                key.sex, projection, projection.futures, years, multiples, settings
            )
        }
        if has_pension_outputs(key.region, settings.forecast, settings.regions.geography):
            tables["commutation"] = pensions.commutation(key.sex, projection, years, settings)
            tables["generational_rates"] = pensions.generational_rates(
                key.sex, projection, settings
            )
        for name, table in tables.items():
            self.parts[name].append(table.assign(**key._asdict()))


def forecast_batch(
    counts: pd.DataFrame,
    uncertainty: pd.DataFrame,
    models: pd.DataFrame,
    settings: Settings,
    batch: Batch,
) -> dict[str, pd.DataFrame]:
    """The tables of this batch's regions. `models` names the one chosen for each region and sex."""
    geography = settings.regions.geography
    # The wholes have the most work, and the first batches are the first to start.
    regions = batch.share(
        sorted(models["region"].unique(), key=lambda region: len(geography.wholes_of(region)))
    )
    chosen = {SeriesKey(row.region, row.sex): row.model for row in models.itertuples()}
    made = _Batch(counts, uncertainty, chosen, regions, settings)
    for region in with_progress(regions, "regions"):
        made.add(region)
    tables = {name: joined(made.parts[name]) for name in (*_PUBLISHED, *_FOR_THE_STAGE)}
    return tables | {"life_tables": in_order(made.parts["life_tables"])}


def forecast_stage(
    inputs: dict[str, pd.DataFrame], tables: dict[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """Checks the forecast and compares it with other tables. `tables` are those of all batches."""
    findings = Findings()
    counts = inputs["tables/single_ages"]
    targets = _rates_by_year(tables["target_rates"])
    if targets:
        cohorts = cohorts_wanted(counts, settings)
        report_cohorts(tables["cohort_tables"], cohorts, len(targets), findings)
        report_forecast(tables["life_tables"], counts, settings.forecast, findings)
        report_runaway_paths(tables["runaway_paths"], findings)
        report_fading(tables["excess_deaths"], counts, settings.forecast, findings)

    # A population without a forecast is compared by its last observed year.
    latest = {}
    for key, by_year in (_rates_by_year(counts) | targets).items():
        year = max(by_year)
        latest[key] = YearOfRates(year, by_year[year])
    compared = comparison_frames(latest, inputs["validate/comparison_tables"], settings, findings)
    return {name: tables[name] for name in _PUBLISHED} | {
        "comparisons": joined(compared["comparisons"]),
        "present_values": joined(compared["present_values"]),
        "findings": findings.frame(),
    }
