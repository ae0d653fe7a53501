"""The findings of the models stage: years that were missing or unusual, and models that failed."""

import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.forecasting.populations import FEWEST_YEARS, years_to_fit
from lifetab.forecasting.shocks.finding import LONGEST_SHOCK
from lifetab.forecasting.shocks.weights import how_it_fades
from lifetab.phrases import join, say, term
from lifetab.settings.forecast import Forecast


def report_years(counts: pd.DataFrame, settings: Forecast, findings: Findings) -> None:
    years = counts["year"].unique()
    absent = set(settings.exclude_years) - set(years)
    if absent:
        findings.add(
            "note",
            "excluded_year_absent",
            say(
                "excluded_year_absent",
                "forecast.exclude_years names {absent}, but the deaths are of {years}.",
                absent=runs(absent),
                years=runs(years),
            ),
        )
    years_fitted = years_to_fit(counts, settings)["count"]
    short_regions = years_fitted.index[years_fitted < FEWEST_YEARS]
    if len(short_regions):
        findings.add(
            "note",
            "too_few_years",
            say(
                "too_few_years",
                "There is no forecast for {regions}: it needs at least {fewest} years of deaths.",
                regions=some(short_regions),
                fewest=FEWEST_YEARS,
            ),
        )


def report_shocks(
    counts: pd.DataFrame, shocks: pd.DataFrame, settings: Forecast, findings: Findings
) -> None:
    if shocks.empty:
        return
    regions = some(shocks.sort_values("year", kind="stable")["region"])
    what = say(
        "shock",
        "Mortality lies well above its trend in {years} ({regions})",
        years=runs(shocks["year"]),
        regions=regions,
    )
    if not settings.leaves_shocks_out:
        excluded = sorted({*shocks["year"].tolist(), *settings.exclude_years})
        findings.add(
            "warning",
            "shock_in_fit",
            say(
                "shock_in_fit",
                "{shock}, and the models are fitted through those years. If the cause has passed,"
                " set `forecast.exclude_years: {excluded}`.",
                shock=what,
                excluded=excluded,
            ),
        )
        return
    last_years = years_to_fit(counts, settings)["last"]
    at_the_end = shocks[shocks["year"] == shocks["region"].map(last_years)]
    if at_the_end.empty:
        findings.add(
            "note",
            "shock_left_out",
            say(
                "shock_left_out",
                "{shock}, so those years are kept out of the forecast's trend. excess_deaths.csv"
                " has what they cost.",
                shock=what,
            ),
        )
        return
    # Only later years can tell a shock from a lasting change, so the user must judge.
    theirs = shocks[shocks["region"].isin(at_the_end["region"])]
    recent = sorted(set(theirs["year"][theirs["year"] > at_the_end["year"].min() - LONGEST_SHOCK]))
    findings.add(
        "warning",
        "shock_left_out",
        say(
            "shock_left_out.at_the_end",
            "{shock}, so those years are kept out of the forecast's trend. The data end in such a"
            " year, and {fading}. excess_deaths.csv has what they cost. If the rise will last, as"
            " one from better registration would, set `forecast.shock_weights: {weights}`. Weights"
            " of 0 confirm the shock.",
            shock=what,
            fading=how_it_fades(settings),
            weights=settings.shock_weights | dict.fromkeys(recent, 1),
        ),
    )


def report_disqualified(fits: pd.DataFrame, findings: Findings) -> None:
    disqualified = sorted(set(fits.loc[fits["status"] != "ok", "model"]))
    if disqualified:
        findings.add(
            "note",
            "model_disqualified",
            say(
                "model_disqualified",
                "Disqualified for at least one population: {models}. model_fits.csv gives the"
                " reasons.",
                models=join(", ", map(term, disqualified)),
            ),
        )
