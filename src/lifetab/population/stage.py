"""The exposure stage: deaths and person-years side by side, with nothing unknown."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import YearlyCounts, by_series, join_counts, single
from lifetab.calendars import Calendar
from lifetab.findings import Findings, runs, some
from lifetab.keys import CensusKey, YearKey
from lifetab.population.exposure import derive_exposure, paired_counts
from lifetab.population.quality import age_quality, remedied
from lifetab.population.ungroup import LOW_OPEN_AGE, ungroup_population
from lifetab.population.unknown import spread_unknown
from lifetab.settings.stages import Exposure

_FAR_FROM_CENSUS = 5


def _given_exposure(
    deaths: YearlyCounts, population: YearlyCounts, findings: Findings
) -> YearlyCounts:
    """Ungroups the population, and closes `deaths` where the population closes."""
    exposure, coarse = {}, []
    for key, dead in deaths.items():
        alive = population[key]
        exposure[key] = single(ungroup_population(alive, dead))
        deaths[key] = dead.closed_at(alive.starts[-1]) if alive.is_open else dead
        if alive.is_open and alive.starts[-1] < LOW_OPEN_AGE:
            coarse.append(key)
    if coarse:
        findings.add(
            "warning",
            "low_open_age",
            f"The population of {some(key[0] for key in coarse)} closes below age "
            f"{LOW_OPEN_AGE} in {runs(key[1] for key in coarse)}. Its older ages are "
            "modelled, which can move e0 by a few tenths of a year or more. Give the "
            "population to a higher age if you have it.",
        )
    return exposure


def _report_derivation(
    deaths: YearlyCounts, census: YearlyCounts, calendar: Calendar, findings: Findings
) -> None:
    dates = {
        series: [calendar.time(date) for date in counts]
        for series, counts in by_series(census).items()
    }
    distance = {
        key: max(
            min(dates[key[0], key[2]]) - key[1] - 0.5, key[1] + 0.5 - max(dates[key[0], key[2]])
        )
        for key in deaths
    }
    outside = [key[1] for key, years in distance.items() if years > 0]
    findings.add(
        "note",
        "exposure_derived",
        "Exposure was derived from the censuses along cohorts."
        + (f" In {runs(outside)} it is carried beyond them, without migration." if outside else ""),
    )
    if far := [key[1] for key, years in distance.items() if years > _FAR_FROM_CENSUS]:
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
    population, census, births = (
        tables[f"validate/{name}"] for name in ("population", "census", "births")
    )
    # Deaths tabulated from a list come by way of linkage, which merges its duplicates.
    deaths = tables.get("linkage/deaths", tables["validate/deaths"])
    dead = spread_unknown(deaths, YearKey, "deaths", "Deaths", findings)
    counted = spread_unknown(census, CensusKey, "population", "Censuses", findings)
    quality = age_quality(counted, settings, findings)
    dead = remedied(dead, "deaths", settings, findings)
    counted = remedied(counted, "census", settings, findings)
    if len(population):
        alive = spread_unknown(population, YearKey, "population", "Population", findings)
        exposure = _given_exposure(
            dead, remedied(alive, "population", settings, findings), findings
        )
    else:
        exposure = derive_exposure(dead, counted, births, calendar)
        _report_derivation(dead, counted, calendar, findings)
    single_ages = join_counts(YearKey, exposure=exposure)
    return {
        "counts": paired_counts(dead, exposure),
        "single_ages": single_ages.assign(derived=np.bool_(not len(population))),
        "census": join_counts(CensusKey, population=counted),
        "age_quality": quality,
        "findings": findings.frame(),
    }
