"""Deaths and population from age groups to the single ages 0 to 110+."""

import numpy as np

from lifetab.ages import END, SINGLE_AGES, AgeCounts, single
from lifetab.arrays import Floats, expit, logit, ratio
from lifetab.constants import coefficients
from lifetab.population.pclm import split_groups

LOW_OPEN_AGE = 85  # an open group that starts below this hides much of life expectancy
# The rest are our own choices. They shape the counts within a group, and never move its total.
# The weight of roughness in the logit of the death rates, against the Poisson likelihood.
DEATHS_PENALTY = 1000.0
# The same for the size of the birth cohorts, for each person counted, so that a large
# population is split like a small one. Closed groups may wiggle, as births did. The open
# group follows the long trend of the cohorts, not their last wiggle.
_CLOSED_GROUPS_PENALTY = 1e-3
_OPEN_GROUP_PENALTY = 1.0
# Where deaths say nothing, logit m is -2.8 at age 80 (a rate of 0.057) and rises by this a year.
TYPICAL_OLD_AGE_SLOPE = 0.12
_TYPICAL_RATES = expit(-2.8 + TYPICAL_OLD_AGE_SLOPE * (SINGLE_AGES - 80.0))


def _padded(values: Floats, first: int) -> Floats:
    """Counts that start at age `first`, with zeros at the other ages from 0 to 110."""
    padded = np.zeros(END)
    padded[first : first + len(values)] = values
    return padded


def ungroup_deaths(deaths: AgeCounts, exposure: Floats, sex: str) -> Floats:
    """Deaths by single age, given exposure by single age. Group totals are kept."""
    first = deaths.edges[0]
    if first == 0 and deaths.edges[1] > 1:
        deaths = _split_off_infants(deaths, exposure, sex)
    # Age 0 stays out: no smooth curve passes through it.
    kept = 1 if first == 0 else 0
    edges = deaths.edges[kept:]
    exposed = exposure[edges[0] : edges[-1]]
    older = split_groups(
        deaths.values[kept:], edges, exposed, DEATHS_PENALTY, bounded=True, what="deaths"
    )
    return _padded(np.append(deaths.values[:kept], older), first)


def _split_off_infants(deaths: AgeCounts, exposure: Floats, sex: str) -> AgeCounts:
    """Part age 0 from a first group such as 0-4 by Wilmoth's relation of m0 to 5q0."""
    row = coefficients("wilmoth2012_logquad", sex=sex).iloc[0]
    # The deaths expected at each of many levels of 5q0; the observed total picks the level.
    log_q5 = np.linspace(np.log(1e-3), np.log(0.6), 200)
    m0 = np.exp(row["ax"] + row["bx"] * log_q5 + row["cx"] * log_q5**2)
    m1 = (-np.log1p(-np.exp(log_q5)) - m0) / 4
    infants = m0 * exposure[0]
    children = infants + m1 * exposure[1 : deaths.edges[1]].sum()
    total = deaths.values[0]
    share = np.interp(total, children, ratio(infants, children))
    values = np.append([total * share, total * (1 - share)], deaths.values[1:])
    return AgeCounts(np.insert(deaths.edges, 1, 1), values)


def rough_rates(deaths: AgeCounts | None, population: AgeCounts) -> Floats:
    """Single-age rates good enough to shape the population within its groups."""
    if deaths is None:
        return _TYPICAL_RATES
    edges = np.intersect1d(deaths.edges, population.edges)
    edges = edges[(edges <= 90) & ((edges % 5 == 0) | (edges == 1))]
    if len(edges) < 4 or edges[-1] < 50:
        return _TYPICAL_RATES
    middles = (edges[:-1] + edges[1:]) / 2
    # Half a death among five people more keeps the rate of an empty group finite.
    crude = (deaths.regroup(edges).values + 0.5) / (population.regroup(edges).values + 5)
    ages = SINGLE_AGES + 0.5
    level = np.interp(ages, middles, logit(np.clip(crude, 1e-7, 0.5)))
    return expit(level + TYPICAL_OLD_AGE_SLOPE * np.maximum(ages - middles[-1], 0))


def ungroup_population(population: AgeCounts, deaths: AgeCounts | None) -> Floats:
    """Population by single age, with the size of the birth cohorts smooth over age.

    Survivorship is the offset, so an open group thins out as the living really do.
    `deaths` are those of a year near the count, if there are any.
    """
    total = population.values.sum()
    first = population.edges[0]
    if total == 0:
        return np.zeros(END)
    rates = rough_rates(deaths, population)
    alive = np.exp(rates / 2 - np.cumsum(rates))[first : population.edges[-1]]

    def split(penalty: float) -> Floats:
        values, edges = population.values, population.edges
        return split_groups(values, edges, alive, penalty * total, bounded=False, what="people")

    if not population.is_open:
        return _padded(split(_CLOSED_GROUPS_PENALTY), first)
    closed_ages = population.starts[-1] - first
    single_already = len(population.values) == closed_ages + 1
    closed = population.values if single_already else split(_CLOSED_GROUPS_PENALTY)
    by_age = np.append(closed[:closed_ages], split(_OPEN_GROUP_PENALTY)[closed_ages:])
    return _padded(by_age, first)


def observed_exposure(deaths: AgeCounts, exposure: Floats) -> AgeCounts:
    """Exposure in the groups in which the deaths were counted."""
    return single(exposure).regroup(deaths.edges)
