"""The findings of the forecast stage: what a reader should check before using the tables."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.forecasting.populations import years_to_fit
from lifetab.forecasting.projection.cohorts import PENSION_AGE
from lifetab.settings.stages import Forecast

# Our judgement: a yearly rise that is worth a warning, and the oldest group that is looked at.
_SUSPECT_RISE = 0.01
_OLDEST_GROUP_CHECKED = 85
# The longest horizon in benchmarks/backtest.py.
_TESTED_HORIZON = 10


def report_cohorts(
    cohort_tables: pd.DataFrame, cohorts: list[int], populations: int, findings: Findings
) -> None:
    """Warns of each cohort that lacks a table in one of the forecast populations."""
    for born in cohorts:
        tables_made = 0
        if len(cohort_tables):
            rows = cohort_tables[cohort_tables["cohort"] == born]
            tables_made = rows.groupby(["region", "sex"]).ngroups
        if tables_made < populations:
            findings.add(
                "warning",
                "cohort_out_of_reach",
                f"forecast.cohorts: those born in {born} died before the data begin, or are"
                " born after the target year.",
            )


def report_forecast(
    tables: pd.DataFrame, counts: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    """`tables` are the forecast period tables, and `counts` the observed years."""
    _report_crossed_sexes(tables, findings)
    _report_observed_years(tables, counts, findings)
    _report_rising_rates(tables, findings)
    _report_far_horizon(tables, counts, settings, findings)


def _report_crossed_sexes(tables: pd.DataFrame, findings: Findings) -> None:
    at_birth = tables[(tables["age"] == 0) & (tables["kind"] == "complete")]
    e0 = at_birth.pivot(index=["region", "year"], columns="sex", values="ex")
    if "female" not in e0 or "male" not in e0:
        return
    regions = e0.index[e0["male"] > e0["female"]].get_level_values("region")
    if len(regions):
        findings.add(
            "warning",
            "sexes_cross",
            f"Men are forecast to outlive women in {some(regions)}. That is rare: check the"
            " completeness of each sex.",
        )


def _report_observed_years(tables: pd.DataFrame, counts: pd.DataFrame, findings: Findings) -> None:
    years = tables.loc[tables["year"] <= counts["year"].max(), "year"]
    if len(years):
        findings.add(
            "note",
            "forecast_of_observed_years",
            f"The forecast for {runs(years)} is what the earlier trend implied. The observed"
            " tables say what happened.",
        )


def _report_rising_rates(tables: pd.DataFrame, findings: Findings) -> None:
    abridged = tables[tables["kind"] == "abridged"]
    old = abridged[abridged["age"].between(PENSION_AGE, _OLDEST_GROUP_CHECKED)]
    log_rates = np.log(old["mx"]).groupby([old["region"], old["sex"], old["age"]])
    yearly_rise = log_rates.agg(lambda by_year: by_year.diff().mean())
    rising = yearly_rise[yearly_rise > _SUSPECT_RISE].reset_index()
    if len(rising):
        findings.add(
            "warning",
            "old_age_rates_rise",
            f"Death rates are forecast to rise by over {_SUSPECT_RISE:.0%} a year at ages"
            f" {rising['age'].min()}-{rising['age'].max() + 4} in {some(rising['region'])}, as they"
            " did in the data. Improving registration or age reporting looks just so: check before"
            " pricing pensions on it.",
        )


def _report_far_horizon(
    tables: pd.DataFrame, counts: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    years_fitted = years_to_fit(counts, settings).loc[tables["region"].unique(), "count"].min()
    years_ahead = tables["year"].nunique()
    # Our judgement: past the tested horizon, a forecast may reach twice as far as its data.
    if years_ahead > max(2 * years_fitted, _TESTED_HORIZON):
        findings.add(
            "warning",
            "far_forecast",
            f"The forecast reaches {years_ahead} years ahead from {years_fitted} years of data. Its"
            " intervals have been tested only to ten years.",
        )
