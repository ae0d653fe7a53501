"""The exposure stage: deaths and person-years side by side, with nothing unknown."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import CensusCounts, YearlyCounts, by_series, join_counts, single
from lifetab.calendars import Calendar
from lifetab.findings import Findings, runs, some
from lifetab.keys import CensusKey, SeriesKey, YearKey
from lifetab.population.exposure import derive_exposure, paired_counts
from lifetab.population.quality import age_quality, remedied
from lifetab.population.ungroup import LOW_OPEN_AGE, ungroup_population
from lifetab.population.unknown import spread_unknown
from lifetab.settings.stages import Exposure

_FAR_FROM_CENSUS = 5  # years; our own bound for a warning, which changes no figure


def _closed_like_population(deaths: YearlyCounts, population: YearlyCounts) -> YearlyCounts:
    """The deaths, with an open group that starts no later than the population's."""
    closed = dict(deaths)
    for key, dead in deaths.items():
        if population[key].is_open:
            closed[key] = dead.closed_at(population[key].starts[-1])
    return closed


def _given_exposure(
    deaths: YearlyCounts, population: YearlyCounts, findings: Findings
) -> YearlyCounts:
    """The population by single age, for every key of `deaths`."""
    exposure = {}
    coarse = []
    for key, dead in deaths.items():
        alive = population[key]
        exposure[key] = single(ungroup_population(alive, dead))
        if alive.is_open and alive.starts[-1] < LOW_OPEN_AGE:
            coarse.append(key)
    if coarse:
        findings.add(
            "warning",
            "low_open_age",
            f"The population of {some(key.region for key in coarse)} closes below age "
            f"{LOW_OPEN_AGE} in {runs(key.year for key in coarse)}. Its older ages are "
            "modelled, which can move e0 by a few tenths of a year or more. Give the "
            "population to a higher age if you have it.",
        )
    return exposure


def _report_derivation(
    deaths: YearlyCounts, census: CensusCounts, calendar: Calendar, findings: Findings
) -> None:
    dates = {
        series: [calendar.time(date) for date in counts]
        for series, counts in by_series(census).items()
    }
    outside = []
    far = []
    for key in deaths:
        counted = dates[SeriesKey(key.region, key.sex)]
        before_the_first = min(counted) - key.year - 0.5
        after_the_last = key.year + 0.5 - max(counted)
        years_beyond = max(before_the_first, after_the_last)
        if years_beyond > 0:
            outside.append(key.year)
        if years_beyond > _FAR_FROM_CENSUS:
            far.append(key.year)
    message = "Exposure was derived from the censuses along cohorts."
    if outside:
        message += f" In {runs(outside)} it is carried beyond them, without migration."
    findings.add("note", "exposure_derived", message)
    if far:
        findings.add(
            "warning",
            "far_from_census",
            f"Exposure in {runs(far)} is carried more than {_FAR_FROM_CENSUS} years "
            "beyond the censuses, and errors at old ages grow with the distance. Give "
            "inputs.population if there are official estimates.",
        )


def exposure_stage(
    tables: Mapping[str, pd.DataFrame], settings: Exposure, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    population = tables["validate/population"]
    census = tables["validate/census"]
    # Deaths tabulated from a list come by way of linkage, which merges its duplicates.
    deaths = tables.get("linkage/deaths", tables["validate/deaths"])
    dead = spread_unknown(deaths, YearKey, "deaths", "Deaths", findings)
    counted = spread_unknown(census, CensusKey, "population", "Censuses", findings)
    quality = age_quality(counted, settings, findings)
    dead = remedied(dead, "deaths", settings, findings)
    counted = remedied(counted, "census", settings, findings)
    if len(population):
        alive = spread_unknown(population, YearKey, "population", "Population", findings)
        alive = remedied(alive, "population", settings, findings)
        exposure = _given_exposure(dead, alive, findings)
        dead = _closed_like_population(dead, alive)
    else:
        exposure = derive_exposure(dead, counted, tables["validate/births"], calendar)
        _report_derivation(dead, counted, calendar, findings)
    single_ages = join_counts(YearKey, exposure=exposure)
    return {
        "counts": paired_counts(dead, exposure),
        "single_ages": single_ages.assign(derived=np.bool_(population.empty)),
        "census": join_counts(CensusKey, population=counted),
        "age_quality": quality,
        "findings": findings.frame(),
    }
