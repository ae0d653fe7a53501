"""Applying factors to the deaths, and census coverage to the exposure."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from lifetab.ages import AgeCounts, CensusCounts, YearlyCounts
from lifetab.arrays import Floats
from lifetab.calendars import Calendar
from lifetab.completeness.children import CHILD_AGES
from lifetab.completeness.evidence import Correction
from lifetab.completeness.over_time import coverage_at
from lifetab.completeness.populations import Population
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.geography import Geography
from lifetab.keys import SeriesKey, YearKey
from lifetab.phrases import say

# Our judgement: a given population further than this from the corrected censuses is not the
# same people, since even a poor census seldom misses a tenth.
FARTHEST_FROM_CENSUS = 0.15
# Most of an open group's deaths fall in its first ten years, whose factors it takes.
_OPEN_GROUP_YEARS = 10


def _divided(deaths: AgeCounts, factors: Floats) -> list[AgeCounts]:
    """By each column of factors, whose rows are the single ages."""
    ends = np.minimum(deaths.edges[1:], deaths.starts + _OPEN_GROUP_YEARS)
    by_group = factors[deaths.starts]
    for group in np.flatnonzero(ends - deaths.starts > 1):
        by_group[group] = factors[deaths.starts[group] : ends[group]].mean(axis=0)
    return [deaths.times(1 / column) for column in by_group.T]


def _variants(correction: Correction) -> dict[str, Floats]:
    """The factors, shaped (year, age), that give each column of deaths in `completeness/counts`.

    The lower the completeness, the more the deaths, so each upper limit takes a lower factor.
    """
    central, lower, upper = np.moveaxis(correction.by_age, 2, 0)
    variants = {"deaths": central, "deaths_lower": upper, "deaths_upper": lower}
    for side, column in (("upper", 0), ("lower", 1)):
        children = central.copy()
        if correction.child_limits is not None:
            children[:, CHILD_AGES] = correction.child_limits[:, column, None]
        variants[f"children_{side}"] = children
        variants[f"method_{side}"] = central
        if correction.method_limits is not None:
            change = correction.method_limits[:, column] / correction.of_adults[:, 0]
            variants[f"method_{side}"] = np.minimum(central * change[:, None], 1)
    return variants


def corrected_deaths(
    populations: Mapping[SeriesKey, Population], corrections: Mapping[SeriesKey, Correction]
) -> dict[str, YearlyCounts]:
    """The corrected deaths, and the fewest and the most that each doubt about them allows."""
    corrected: dict[str, YearlyCounts] = defaultdict(dict)
    for key, population in populations.items():
        variants = _variants(corrections[key])
        factors = np.stack(list(variants.values()), axis=2)
        for (year, deaths), own in zip(population.deaths.items(), factors, strict=True):
            for name, counts in zip(variants, _divided(deaths, own), strict=True):
                corrected[name][YearKey(key.region, year, key.sex)] = counts
    return corrected


def _census_to_given(population: Population, date: str, time: float) -> float:
    """The people that a census counted, for each one of the given population on that day."""
    middles = np.add(list(population.exposure), 0.5)
    log_totals = np.log([counts.values.sum() for counts in population.exposure.values()])
    near = np.argsort(np.abs(middles - time), kind="stable")[:2]
    growth = np.diff(log_totals[near])[0] / np.diff(middles[near])[0] if len(near) == 2 else 0
    given_on_the_day = np.exp(log_totals[near[0]] + growth * (time - middles[near[0]]))
    return float(population.censuses[date].values.sum() / given_on_the_day)


def _exposure_scales(
    population: Population, coverage: Mapping[str, float], calendar: Calendar
) -> Floats:
    """What brings a given population, year by year, to the level of the corrected censuses.

    Completeness is relative to that level. Dividing by the coverage instead would correct
    twice a population that its makers had corrected already.
    """
    middles = np.add(list(population.exposure), 0.5)
    if not coverage:
        return np.ones(len(middles))
    # A census is compared with the population of the land that its coverage was measured on.
    lands = {date: land for dates, land in population.between_censuses.items() for date in dates}
    times = [calendar.time(date) for date in coverage]
    scales = [
        _census_to_given(lands[date], date, time) / share
        for time, (date, share) in zip(times, coverage.items(), strict=True)
    ]
    return np.interp(middles, times, scales)


def corrected_exposure(
    populations: Mapping[SeriesKey, Population],
    corrections: Mapping[SeriesKey, Correction],
    calendar: Calendar,
    findings: Findings,
) -> YearlyCounts:
    """For a population that was given."""
    exposure: YearlyCounts = {}
    largest = 0.0
    for key, population in populations.items():
        scales = _exposure_scales(population, corrections[key].coverage, calendar)
        change = np.abs(scales - 1).max()
        if change > FARTHEST_FROM_CENSUS:
            raise InputError(
                f"inputs.population of {key.region}, {key.sex} is {change:.0%} from the censuses"
                " that its completeness was estimated on. Check that they are of the same people,"
                " or remove one of the two."
            )
        largest = max(largest, change)
        for (year, counts), scale in zip(population.exposure.items(), scales, strict=True):
            exposure[YearKey(key.region, year, key.sex)] = counts.times(scale)
    if largest > 0.0005:  # any less would be printed as 0.0%
        findings.add(
            "note",
            "exposure_corrected",
            say(
                "exposure_corrected",
                "The population was brought to the level of the best census, by at most"
                " {change:.1%}.",
                change=largest,
            ),
        )
    return exposure


def corrected_censuses(
    census: CensusCounts, corrections: Mapping[SeriesKey, Correction], geography: Geography
) -> CensusCounts:
    """A region that only an old census knows takes the coverage of one that succeeded it."""
    corrected = {}
    for key, counts in census.items():
        heirs = [heir for change in geography.changes_of(key.region) for heir in change.after]
        parts = (
            geography.within(key.region, geography.parents)
            if key.region in geography.wholes
            else []
        )
        series = [SeriesKey(region, key.sex) for region in (key.region, *heirs, *parts)]
        coverage = next((corrections[each].coverage for each in series if each in corrections), {})
        corrected[key] = counts.times(1 / coverage_at(key.date, coverage))
    return corrected
