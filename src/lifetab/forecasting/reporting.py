"""The findings of the models and forecast stages."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.forecasting.populations import FEWEST_YEARS, years_to_fit
from lifetab.forecasting.projection.cohorts import PENSION_AGE
from lifetab.settings.stages import Forecast


def report_years(
    counts: pd.DataFrame, shocks: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    have = counts["year"].unique()
    if strangers := set(settings.exclude_years) - set(have):
        findings.add(
            "note",
            "excluded_year_absent",
            f"forecast.exclude_years names {runs(strangers)}, but the deaths are of {runs(have)}.",
        )
    fitted = years_to_fit(counts, settings)["count"]
    if (short := fitted.index[fitted < FEWEST_YEARS]).size:
        findings.add(
            "note",
            "too_few_years",
            f"There is no forecast for {some(short)}: it needs at least {FEWEST_YEARS} years of"
            " deaths.",
        )
    if len(shocks):
        regions = some(shocks.sort_values("year", kind="stable")["region"])
        excluded = sorted({*shocks["year"].tolist(), *settings.exclude_years})
        findings.add(
            "warning",
            "shock_in_fit",
            f"Life expectancy falls well below its trend in {runs(shocks['year'])} ({regions}), and"
            " the models are fitted through those years. If the cause has passed, set"
            f" `forecast.exclude_years: {excluded}`.",
        )


def report_disqualified(fits: pd.DataFrame, findings: Findings) -> None:
    if dropped := sorted(set(fits.loc[fits["status"] != "ok", "model"])):
        findings.add(
            "note",
            "model_disqualified",
            f"Disqualified for at least one population: {', '.join(dropped)}. model_fits.csv"
            " gives the reasons.",
        )


def report_forecast(
    tables: pd.DataFrame, counts: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    e0 = tables[(tables["age"] == 0) & (tables["kind"] == "complete")].pivot(
        index=["region", "year"], columns="sex", values="ex"
    )
    if {"female", "male"} <= set(e0) and (crossed := e0.index[e0["male"] > e0["female"]]).size:
        findings.add(
            "warning",
            "sexes_cross",
            f"Men are forecast to outlive women in {some(crossed.get_level_values('region'))}. That"
            " is rare: check the completeness of each sex.",
        )
    if (unseen := tables.loc[tables["year"] <= counts["year"].max(), "year"]).size:
        findings.add(
            "note",
            "forecast_of_observed_years",
            f"The forecast for {runs(unseen)} is what the earlier trend implied. The observed"
            " tables say what happened.",
        )
    old = tables[(tables["kind"] == "abridged") & tables["age"].between(PENSION_AGE, 85)]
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
    fitted = years_to_fit(counts, settings).loc[tables["region"].unique(), "count"].min()
    if (ahead := tables["year"].nunique()) > max(2 * fitted, 10):
        findings.add(
            "warning",
            "far_forecast",
            f"The forecast reaches {ahead} years ahead from {fitted} years of data. Its intervals"
            " have been tested only to ten years.",
        )
