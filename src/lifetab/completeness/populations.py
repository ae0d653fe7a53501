"""One region and sex's counts, and their sum over the regions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from lifetab.ages import AgeCounts
from lifetab.findings import Findings, some
from lifetab.keys import SeriesKey


@dataclass(frozen=True)
class Population:
    """One region and sex. Censuses are by date and the rest by year, in order of time."""

    deaths: dict[int, AgeCounts]
    exposure: dict[int, AgeCounts]
    censuses: dict[str, AgeCounts]
    migration: dict[int, AgeCounts]

    @property
    def years(self) -> list[int]:
        return list(self.deaths)


def _added(parts: list[dict]) -> dict:
    """Sums, in the groups that all share, at the times that every part has."""
    sums = {}
    for time in sorted(set.intersection(*map(set, parts))):
        edges = reduce(np.intersect1d, [part[time].edges for part in parts])
        values = np.sum([part[time].regroup(edges).values for part in parts], axis=0)
        sums[time] = AgeCounts(edges, values)
    return sums


def nations_of(
    populations: Mapping[SeriesKey, Population], total: str | None, findings: Findings
) -> dict[SeriesKey, Population]:
    """For each sex, the sum of the regions, if the settings say that they have one."""
    if total is None:
        return {}
    nations = {}
    for sex in dict.fromkeys(key.sex for key in populations):
        regions = {key.region: each for key, each in populations.items() if key.sex == sex}
        nation = Population(
            deaths=_added([each.deaths for each in regions.values()]),
            exposure=_added([each.exposure for each in regions.values()]),
            censuses=_added([each.censuses for each in regions.values()]),
            migration=_added([each.migration for each in regions.values()]),
        )
        nations[SeriesKey(total, sex)] = nation
        dates = {date for each in regions.values() for date in each.censuses}
        for date in sorted(dates - set(nation.censuses)):
            absent = some(region for region, each in regions.items() if date not in each.censuses)
            findings.add(
                "warning",
                "region_missing_from_census",
                f"The census of {date} lacks {absent}, so it gives no estimate for {total}. If"
                " boundaries changed, join the regions concerned in every input: otherwise their"
                " exposure is wrong.",
            )
    return nations
