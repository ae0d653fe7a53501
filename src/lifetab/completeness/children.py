"""Mortality under age 5, as registered and as others estimate it."""

import numpy as np

from lifetab.arrays import Floats, ratio
from lifetab.completeness.evidence import Case
from lifetab.completeness.populations import Population


def registered_q5(population: Population) -> Floats:
    """For each year, with a constant force in each age group."""
    risks = []
    for year, deaths in population.deaths.items():
        young = deaths.starts < 5
        exposure = population.exposure[year].values[: deaths.edges[young.sum()]]
        rates = ratio(deaths.values[young], np.add.reduceat(exposure, deaths.starts[young]))
        widths = np.diff(np.minimum(deaths.edges, 5))[young]
        risks.append(-np.expm1(-rates @ widths))
    return np.array(risks)


def outside_q5(case: Case) -> Floats | None:
    """For each year, the estimate for this region and sex, or else for both its sexes."""
    if case.child_mortality is None:
        return None
    rows = case.child_mortality[case.child_mortality["region"] == case.key.region]
    sex = case.key.sex if case.key.sex in set(rows["sex"]) else "both"
    rows = rows[rows["sex"] == sex].dropna(subset="5q0").sort_values("year")
    if rows.empty:
        return None
    return np.exp(np.interp(case.population.years, rows["year"], np.log(rows["5q0"])))
