"""`lifetab backtest`."""

from pathlib import Path

import pandas as pd

from lifetab.cli.run import run_pipeline
from lifetab.errors import InputError
from lifetab.findings import runs
from lifetab.forecasting.contest.backtest import Protocol, backtest, summarise, windows_frame
from lifetab.forecasting.populations import observed_surfaces, regions_to_forecast, years_to_fit
from lifetab.pipeline.places import RESULTS
from lifetab.pipeline.plan import Plan
from lifetab.precision import Precision
from lifetab.publish.csv_files import csv_text

# The years fitted and forecast unless the user says otherwise. Both are our own choices: the
# long protocol wherever there are years enough for it.
_LONG = Protocol(fit_years=20, horizon=10)
_SHORT = Protocol(fit_years=6, horizon=3)
# Of every score in backtest.csv, which is for further analysis and is not published.
_SCORE_PRECISION = Precision(6, significant=True)


def _protocol(years: int, fit_years: int | None, horizon: int | None, step: int) -> Protocol:
    default = _LONG if years >= _LONG.fit_years + _LONG.horizon else _SHORT
    protocol = Protocol(fit_years or default.fit_years, horizon or default.horizon, step)
    if years < protocol.fit_years + protocol.horizon:
        raise InputError(
            f"Fitting {protocol.fit_years} years and forecasting {protocol.horizon} needs more than"
            f" the {years} years at hand. Lower --fit-years or --horizon."
        )
    return protocol


def run_backtest(
    config: Path,
    directory: Path,
    fit_years: int | None,
    horizon: int | None,
    step: int,
    region: str | None,
) -> None:
    settings = Plan.of_file(config).settings
    run_pipeline(config, directory, cores=2, until="tables")
    counts = pd.read_parquet(directory / RESULTS / "tables" / "single_ages.parquet")
    region = region or settings.regions.total
    regions = [region] if region else counts["region"].unique()
    options, geography = settings.forecast, settings.regions.geography
    years_by_region = years_to_fit(counts, options)["count"]
    years_by_region = years_by_region[years_by_region.index.isin(regions)]
    if years_by_region.empty:
        raise InputError(
            "Nothing to test: check --region, and forecast.fit_years. The deaths are of"
            f" {runs(counts['year'])}."
        )
    protocol = _protocol(years_by_region.max(), fit_years, horizon, step)
    # A part of a whole is forecast together with the other parts, as it is in a run.
    tops = {geography.top(each) for each in regions if geography.wholes_of(each)}
    others = regions_to_forecast(counts, options, geography)
    together = [*regions, *(each for each in others if geography.top(each) in tops)]
    observed = observed_surfaces(counts, options, geography, together, settings.tables.old_age)
    graduated = settings.tables.graduation != "none"
    rows = backtest(observed, list(regions), geography, protocol, options, settings.seed, graduated)
    if not rows:
        raise InputError("Every model was disqualified in every window: the counts are too thin.")
    windows = windows_frame(rows)
    path = directory / RESULTS / "backtest.csv"
    declared = dict.fromkeys(windows.columns, _SCORE_PRECISION)
    path.write_text(csv_text(windows, declared), encoding="utf-8", newline="\n")
    heading = (
        f"\nFitted on {protocol.fit_years} years and forecast {protocol.horizon} ahead, from"
        f" {runs(windows['origin'])}"
    )
    if settings.simulated:
        heading += " (simulated data)"
    print(heading)
    means = summarise(windows).drop(columns=["width_80", "width_95"], errors="ignore")
    print(means.to_string(float_format="%.3f", na_rep=""))
    print(
        "\nrank_sum is the winner of the paper's rule in each window. cover and score are those of"
        " the intervals for e0; a lower score is better."
    )
    print(f"Every window: {path}")
