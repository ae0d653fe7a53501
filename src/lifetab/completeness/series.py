"""One region and sex's counts, and their sum over the regions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from lifetab.ages import AgeCounts
from lifetab.findings import Findings, some
from lifetab.keys import SeriesKey


@dataclass(frozen=True)
class Series:
    """One region and sex."""

    deaths: dict[int, AgeCounts]
    exposure: dict[int, AgeCounts]
    censuses: dict[str, AgeCounts]
    migration: dict[int, AgeCounts]


def _added(parts: list[dict]) -> dict:
    """Sums, in the groups that all share, at the times that every part has."""
    sums = {}
    for time in sorted(set.intersection(*map(set, parts))):
        edges = reduce(np.intersect1d, [part[time].edges for part in parts])
        sums[time] = AgeCounts(
            edges, np.sum([part[time].regroup(edges).values for part in parts], axis=0)
        )
    return sums


def nations_of(
    series: Mapping[SeriesKey, Series], total: str | None, findings: Findings
) -> dict[SeriesKey, Series]:
    nations = {}
    for sex in dict.fromkeys(sex for _, sex in series) if total else ():
        parts = {region: each for (region, own), each in series.items() if own == sex}
        nations[total, sex] = Series(
            *(
                _added([getattr(each, name) for each in parts.values()])
                for name in ("deaths", "exposure", "censuses", "migration")
            )
        )
        for date in sorted(
            {date for each in parts.values() for date in each.censuses}
            - set(nations[total, sex].censuses)
        ):
            absent = some(region for region, each in parts.items() if date not in each.censuses)
            findings.add(
                "warning",
                "region_missing_from_census",
                f"The census of {date} lacks {absent}, so it gives no estimate for {total}. If"
                " boundaries changed, join the regions concerned in every input: otherwise their"
                " exposure is wrong.",
            )
    return nations
