"""The findings of the models stage: years that were missing or unusual, and models that failed."""

import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.forecasting.populations import FEWEST_YEARS, years_to_fit
from lifetab.settings.stages import Forecast


def report_years(
    counts: pd.DataFrame, shocks: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    years = counts["year"].unique()
    absent = set(settings.exclude_years) - set(years)
    if absent:
        findings.add(
            "note",
            "excluded_year_absent",
            f"forecast.exclude_years names {runs(absent)}, but the deaths are of {runs(years)}.",
        )
    years_fitted = years_to_fit(counts, settings)["count"]
    short_regions = years_fitted.index[years_fitted < FEWEST_YEARS]
    if len(short_regions):
        findings.add(
            "note",
            "too_few_years",
            f"There is no forecast for {some(short_regions)}: it needs at least {FEWEST_YEARS}"
            " years of deaths.",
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
    disqualified = sorted(set(fits.loc[fits["status"] != "ok", "model"]))
    if disqualified:
        findings.add(
            "note",
            "model_disqualified",
            f"Disqualified for at least one population: {', '.join(disqualified)}. model_fits.csv"
            " gives the reasons.",
        )
