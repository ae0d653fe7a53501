"""The tables that the simulated register should give, worked out from its counts."""

from functools import cache
from itertools import product

import numpy as np

from published import projects, textbook

REGIONS = ("Country", "North", "South")
SEXES = ("female", "male", "both")
# Every (region, sex, year, span) that has an observed table.
PERIODS = [
    *product(REGIONS, SEXES, projects.YEARS, [1]),
    *product(REGIONS, SEXES, projects.YEARS[2:], [3]),
]
FORECAST_YEARS = range(projects.YEARS[-1] + 1, projects.TARGET_YEAR + 1)
FORECAST_PERIODS = list(product(REGIONS, SEXES, FORECAST_YEARS, [1]))


@cache
def _counts():
    counts = projects.register_counts().rename(columns={"deaths": "registered"})
    counts["deaths"] = counts["registered"] / counts["region"].map(projects.COMPLETENESS)
    return counts


@cache
def counts(region, sex, year, span=1):
    """Registered deaths, corrected deaths and people by age, summed over the parts."""
    rows = _counts()
    rows = rows[rows["year"].between(year - span + 1, year)]
    if region != "Country":
        rows = rows[rows["region"] == region]
    if sex != "both":
        rows = rows[rows["sex"] == sex]
    return rows.groupby("age")[["registered", "deaths", "population"]].sum()


@cache
def law_start(region, year, span=1):
    """The first age from 80 at which either sex has 100 deaths or fewer, at the latest 95."""
    women, men = (counts(region, sex, year, span)["registered"] for sex in projects.SEXES)
    for age in range(80, 95):
        if min(women[age], men[age]) <= 100:
            return age
    return 95


@cache
def rates(region, sex, year, span=1):
    """At the ages 0 to 110+: deaths over people, and Kannisto's law where they are few."""
    cells = counts(region, sex, year, span)
    deaths, people = cells["deaths"].to_numpy(), cells["population"].to_numpy()
    observed = law_start(region, year, span) > projects.AGES
    return np.where(observed, deaths / people, textbook.kannisto(deaths, people))


@cache
def table(region, sex, year, span=1, kind=None):
    """To 110+, or in the groups of the published `kind`."""
    if kind is None:
        return textbook.single_age_table(rates(region, sex, year, span), sex)
    return textbook.grouped(table(region, sex, year, span), textbook.STARTS[kind])


def forecast_rates(region, sex, year):
    """A random walk with drift continues each age's mean change from the last year.

    The published rates are these only below `law_start`; above it they are near them.
    """
    first, last = projects.YEARS[0], projects.YEARS[-1]
    if sex == "both":
        people = [counts(region, each, last)["population"].to_numpy() for each in projects.SEXES]
        by_sex = [forecast_rates(region, each, year) for each in projects.SEXES]
        return np.average(by_sex, axis=0, weights=people)
    change = rates(region, sex, last) / rates(region, sex, first)
    return rates(region, sex, last) * change ** ((year - last) / (last - first))
