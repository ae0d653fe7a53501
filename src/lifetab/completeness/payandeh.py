"""Two optional steps of Payandeh Najafabadi and Aalabeyki (2024)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lifetab.ages import AgeCounts
from lifetab.arrays import ratio
from lifetab.completeness.evidence import Correction
from lifetab.completeness.populations import Population
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.keys import SeriesKey
from lifetab.phrases import say
from lifetab.population.ungroup import observed_exposure, ungroup_deaths

YEARLY_DECLINE = 5e-5  # the paper's own figure: 5 per 100,000


def _floored(population: Population, base: int, sex: str) -> dict[int, AgeCounts]:
    """No later rate is below the base year's, less the yearly decline."""
    deaths, exposure = population.deaths, population.exposure
    rates = ratio(ungroup_deaths(deaths[base], exposure[base].values, sex), exposure[base].values)
    floored = dict(deaths)
    for year in deaths:
        if year > base:
            lowest_rates = rates - YEARLY_DECLINE * (year - base)
            least = observed_exposure(deaths[year], lowest_rates * exposure[year].values)
            floored[year] = AgeCounts(least.edges, np.maximum(deaths[year].values, least.values))
    return floored


def with_floor(
    populations: Mapping[SeriesKey, Population], floor_year: int | None, findings: Findings
) -> dict[SeriesKey, Population]:
    floored, added = {}, 0.0
    for key, population in populations.items():
        base = floor_year or min(population.deaths)
        if base not in population.deaths:
            raise InputError(
                f"completeness.floor_year is {base}, but {key.region} has no deaths for it."
            )
        floored[key] = replace(population, deaths=_floored(population, base, key.sex))
        for year, deaths in population.deaths.items():
            added += floored[key].deaths[year].values.sum() - deaths.values.sum()
    findings.add(
        "warning",
        "rate_floor",
        say(
            "rate_floor",
            "completeness.rate_floor added {added:,.0f} deaths. It also takes any real fall in"
            " mortality, and chance, for unregistered deaths.",
            added=added,
        ),
    )
    return floored


def weighted_by_deaths(
    correction: Correction, population: Population, findings: Findings
) -> Correction:
    """A year's factor follows its share of the period's deaths."""
    if correction.method == "none":
        return correction
    findings.add(
        "warning",
        "weighted_by_deaths",
        say(
            "weighted_by_deaths",
            "completeness.weight_by_deaths takes every change in the yearly number of deaths for a"
            " change in registration, and so flattens real ones.",
        ),
    )
    deaths = np.array([each.values.sum() for each in population.deaths.values()])
    weights = (deaths / deaths.mean())[:, None, None]
    return replace(correction, factors=np.minimum(correction.factors * weights, 1))
