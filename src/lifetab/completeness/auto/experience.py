"""Registered mortality that no real population has had, and so tells of missing deaths.

Both tests look at the cumulative hazard from age 15 to 65, where ages are reported best. They see
what the crude rates cannot: in an old population those stay high even if many deaths are missed.
"""

import numpy as np

from lifetab.arrays import Floats, ratio
from lifetab.calendars import PANDEMIC
from lifetab.completeness.evidence import Case
from lifetab.completeness.populations import Population
from lifetab.population.ungroup import observed_exposure

# The lowest hazard in the Human Mortality Database's five-year tables, by their first year.
_RECORD_YEARS = (1950, 1970, 1985, 2000, 2005)
_RECORDS = {
    "female": (0.165, 0.123, 0.090, 0.069, 0.067),
    "male": (0.241, 0.241, 0.189, 0.132, 0.123),
}
# Our judgement: the record falls this fast after its last year, and a healthy population may come
# down to this share of it.
_FALL_OF_THE_RECORD = 0.025
_SHARE_OF_THE_RECORD = 0.85

# In Norway, Sweden, France and Japan from 1950, ln of the hazard never fell more than 0.10 below
# its lowest in the years before. Across a gap in the years, a fast decline is allowed for too.
_LARGEST_REAL_FALL = 0.15
_FAST_DECLINE, _USUAL_DECLINE = 0.04, 0.015  # a year
_FEWEST_EARLIER_YEARS = 3
_FIRST_YEAR = 1950  # earlier, wars and epidemics made larger swings
_STANDARD_ERRORS = 3  # allowed for chance


def _adult_hazard(population: Population) -> tuple[Floats, Floats]:
    """For each year the hazard, and the deaths that it rests on. 0 without groups at 15 and 65."""
    hazards, counts = [], []
    for year, deaths in population.deaths.items():
        adult = (deaths.starts >= 15) & (deaths.edges[1:] <= 65)
        widths = np.diff(deaths.edges)[adult]
        people = observed_exposure(deaths, population.exposure[year].values).values[adult]
        whole = widths.sum() == 50
        hazards.append(ratio(deaths.values[adult], people) @ widths if whole else 0)
        counts.append(deaths.values[adult].sum())
    return np.array(hazards, float), np.array(counts)


def highest_completeness(case: Case) -> float:
    """The most that it can be if true mortality is no lower than has been seen anywhere."""
    hazards, deaths = _adult_hazard(case.population)
    if not hazards.all():
        return 1.0
    years = np.add(case.population.years, case.calendar.offset)
    # Both sexes together are held to women's record, which is the lower.
    record = np.interp(years, _RECORD_YEARS, _RECORDS.get(case.key.sex, _RECORDS["female"]))
    record = record * np.exp(-_FALL_OF_THE_RECORD * np.maximum(years - _RECORD_YEARS[-1], 0))
    chance = np.exp(_STANDARD_ERRORS / np.sqrt(deaths.sum()))
    return float(min(np.mean(hazards / record) * chance / _SHARE_OF_THE_RECORD, 1))


def _falls(rates: Floats, deaths: Floats, years: Floats) -> Floats:
    """ln of the share of each year's rate that is left, where it fell too far to be real."""
    falls = np.zeros(len(years))
    levels = np.log(np.maximum(rates, 1e-12))
    ordinary = (rates > 0) & (years >= _FIRST_YEAR) & ~np.isin(years, PANDEMIC)
    for now in np.flatnonzero(rates > 0):
        earlier = np.flatnonzero(ordinary[:now])
        if len(earlier) < _FEWEST_EARLIER_YEARS:
            continue
        # Against the lowest earlier year, so that the end of a crisis is no fall.
        lowest = earlier[levels[earlier].argmin()]
        gap = years[now] - years[earlier[-1]]
        allowed = _LARGEST_REAL_FALL + _FAST_DECLINE * (gap - 1)
        allowed += _STANDARD_ERRORS / np.sqrt(deaths[now])
        if levels[now] < levels[lowest] - allowed:
            expected = levels[lowest] - _USUAL_DECLINE * gap
            falls[now] = levels[now] - expected
            levels[now] = expected
    return falls


def sudden_falls(case: Case) -> Floats:
    """For each year, ln of the share of the usual registration that is left; mostly 0.

    The adults' hazard and the crude death rate must both have fallen. The first gives the size.
    """
    population = case.population
    years = np.add(population.years, case.calendar.offset)
    hazards, adult_deaths = _adult_hazard(population)
    deaths = np.array([each.values.sum() for each in population.deaths.values()])
    people = np.array([population.exposure[year].values.sum() for year in population.deaths])
    of_adults = _falls(hazards, adult_deaths, years)
    of_all = _falls(ratio(deaths, people), deaths, years)
    return np.where(of_all < 0, of_adults, 0)
