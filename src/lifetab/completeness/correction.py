"""Applying factors to the deaths, and census coverage to the exposure."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lifetab.ages import END, AgeCounts, YearlyCounts
from lifetab.arrays import Floats, ratio
from lifetab.calendars import Calendar
from lifetab.completeness.choice import Correction
from lifetab.completeness.series import Series
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.keys import SeriesKey
from lifetab.population.ungroup import observed_exposure, ungroup_deaths

YEARLY_DECLINE = 5e-5
# A given population further than this from the corrected censuses is not the same people.
FARTHEST_FROM_CENSUS = 0.15


def corrected(deaths: AgeCounts, factors: Floats) -> list[AgeCounts]:
    """Deaths at the estimate, and the fewest and the most that its interval allows."""
    by_age = np.broadcast_to(factors, (END, 3))
    ends = np.minimum(deaths.edges[1:], deaths.starts + 10)
    by_group = np.array(
        [by_age[start:end].mean(axis=0) for start, end in zip(deaths.starts, ends, strict=True)]
    )
    return [deaths.times(1 / by_group[:, column]) for column in (0, 2, 1)]


def floored(
    deaths: Mapping[int, AgeCounts], exposure: Mapping[int, AgeCounts], base: int, sex: str
) -> dict[int, AgeCounts]:
    """No later rate is below the base year's, less 5 per 100,000 a year (Payandeh's step)."""
    rates = ratio(ungroup_deaths(deaths[base], exposure[base].values, sex), exposure[base].values)
    result = dict(deaths)
    for year in (year for year in deaths if year > base):
        least = observed_exposure(
            deaths[year], (rates - YEARLY_DECLINE * (year - base)) * exposure[year].values
        )
        result[year] = AgeCounts(least.edges, np.maximum(deaths[year].values, least.values))
    return result


def exposure_scales(
    exposure: Mapping[int, AgeCounts],
    censuses: Mapping[str, AgeCounts],
    coverage: Mapping[str, float],
    calendar: Calendar,
) -> Floats:
    """What brings a given population, year by year, to the level of the corrected censuses.

    Completeness is relative to that level. Dividing by the coverage instead would correct
    twice a population that its makers had corrected already.
    """
    middles = np.add(list(exposure), 0.5)
    totals = np.log([counts.values.sum() for counts in exposure.values()])
    times, scales = [calendar.time(date) for date in coverage], []
    for time, (date, share) in zip(times, coverage.items(), strict=True):
        near = np.argsort(np.abs(middles - time), kind="stable")[:2]
        growth = np.diff(totals[near])[0] / np.diff(middles[near])[0] if len(near) == 2 else 0
        scales.append(
            censuses[date].values.sum()
            / share
            / np.exp(totals[near[0]] + growth * (time - middles[near[0]]))
        )
    return np.interp(middles, times, scales)


def with_floor(
    series: dict[SeriesKey, Series], base: int | None, findings: Findings
) -> dict[SeriesKey, Series]:
    result, added = {}, 0.0
    for key, each in series.items():
        if (year := base or min(each.deaths)) not in each.deaths:
            raise InputError(
                f"completeness.floor_year is {year}, but {key[0]} has no deaths for it."
            )
        result[key] = replace(each, deaths=floored(each.deaths, each.exposure, year, key[1]))
        added += sum(
            result[key].deaths[year].values.sum() - dead.values.sum()
            for year, dead in each.deaths.items()
        )
    findings.add(
        "warning",
        "rate_floor",
        f"completeness.rate_floor added {added:,.0f} deaths. It also takes any real fall in"
        " mortality, and chance, for unregistered deaths.",
    )
    return result


def corrected_exposure(
    series: Mapping[SeriesKey, Series],
    corrections: Mapping[SeriesKey, Correction],
    calendar: Calendar,
    findings: Findings,
) -> YearlyCounts:
    """For a population that was given."""
    exposure: YearlyCounts = {}
    changes = [0.0]
    for (region, sex), each in series.items():
        coverage = corrections[region, sex].coverage
        scales = (
            exposure_scales(each.exposure, each.censuses, coverage, calendar)
            if coverage
            else np.ones(len(each.exposure))
        )
        changes.append(np.abs(scales - 1).max())
        if changes[-1] > FARTHEST_FROM_CENSUS:
            raise InputError(
                f"inputs.population of {region}, {sex} is {changes[-1]:.0%} from the censuses that"
                " its completeness was estimated on. Check that they are of the same people, or"
                " remove one of the two."
            )
        exposure |= {
            (region, year, sex): counts.times(scale)
            for (year, counts), scale in zip(each.exposure.items(), scales, strict=True)
        }
    if max(changes) > 0.0005:
        findings.add(
            "note",
            "exposure_corrected",
            "The population was brought to the level of the best census, by at most"
            f" {max(changes):.1%}.",
        )
    return exposure


def corrected_censuses(
    series: Mapping[SeriesKey, Series], corrections: Mapping[SeriesKey, Correction]
) -> YearlyCounts:
    """A census outside the estimates takes the coverage of the nearest one inside."""
    censuses = {}
    for (region, sex), each in series.items():
        coverage = corrections[region, sex].coverage
        for date, counts in each.censuses.items():
            nearest = max(
                (known for known in coverage if known <= date), default=min(coverage, default=date)
            )
            censuses[region, date, sex] = counts.times(1 / coverage.get(nearest, 1))
    return censuses
