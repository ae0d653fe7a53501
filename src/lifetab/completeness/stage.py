"""The completeness stage: estimate the share of deaths registered, and correct for it."""

from collections.abc import Mapping

import pandas as pd

from lifetab.ages import YearlyCounts, by_series, join_counts, split_counts
from lifetab.calendars import Calendar
from lifetab.completeness import reporting
from lifetab.completeness.correction import (
    corrected,
    corrected_censuses,
    corrected_exposure,
    with_floor,
)
from lifetab.completeness.selection import select_corrections
from lifetab.completeness.series import Series
from lifetab.findings import Findings
from lifetab.keys import CensusKey, YearKey
from lifetab.population.exposure import derive_exposure, paired_counts
from lifetab.settings.model import Settings


def completeness_stage(
    tables: Mapping[str, pd.DataFrame], settings: Settings, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    options = settings.completeness
    registered = split_counts(tables["exposure/counts"], YearKey, "deaths")
    census = split_counts(tables["exposure/census"], CensusKey, "population")
    others = [
        by_series(each)
        for each in (
            split_counts(tables["exposure/single_ages"], YearKey, "exposure"),
            census,
            split_counts(tables["validate/migration"], YearKey, "migration"),
        )
    ]
    series = {
        key: Series(deaths, *(each.get(key, {}) for each in others))
        for key, deaths in by_series(registered).items()
    }
    if options.rate_floor:
        series = with_floor(series, options.floor_year, findings)
    evidence, corrections = select_corrections(series, tables, settings, calendar, findings)
    deaths: list[YearlyCounts] = [{}, {}, {}]
    for (region, sex), each in series.items():
        for (year, dead), factors in zip(
            each.deaths.items(), corrections[region, sex].factors, strict=True
        ):
            for variant, counts in zip(deaths, corrected(dead, factors), strict=True):
                variant[region, year, sex] = counts
    if tables["exposure/single_ages"]["derived"].any():
        # Carried along cohorts again: with too few deaths, too many people grew old.
        exposure = derive_exposure(
            deaths[0], corrected_censuses(series, corrections), tables["validate/births"], calendar
        )
    else:
        exposure = corrected_exposure(series, corrections, calendar, findings)
    variants = join_counts(
        YearKey, registered=registered, deaths_lower=deaths[1], deaths_upper=deaths[2]
    )
    counts = paired_counts(deaths[0], exposure).join(
        variants[["registered", "deaths_lower", "deaths_upper"]]
    )
    return {
        "counts": counts,
        "single_ages": join_counts(YearKey, exposure=exposure),
        "estimates": reporting.estimate_frame(evidence, corrections),
        "factors": reporting.factor_frame(counts),
        "points": reporting.point_frame(evidence),
        "findings": findings.frame(),
    }
