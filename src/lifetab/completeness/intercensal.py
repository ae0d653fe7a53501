"""Two censuses and the deaths between them, in common five-year groups."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from lifetab.ages import END, AgeCounts
from lifetab.arrays import Floats, Ints
from lifetab.calendars import Calendar
from lifetab.findings import runs

# Share of the interval that the years with deaths must cover.
LEAST_COVERED = 0.8


class NotEstimable(ValueError):
    """The data do not allow this estimate; the message says why."""


@dataclass(frozen=True)
class Interval:
    """Counts at ages 0-4, 5-9, ... with the last group open. Deaths are per year."""

    first: Floats
    second: Floats
    deaths: Floats
    years: float

    @property
    def ages(self) -> Ints:
        return 5 * np.arange(len(self.deaths))


def five_year_edges(counts: list[AgeCounts]) -> Ints:
    """Edges 0, 5, ... up to the lowest open age among the counts."""
    if not all(each.is_open for each in counts):
        raise NotEstimable("the deaths or a census have no open age group")
    shared = reduce(np.intersect1d, [each.starts for each in counts])
    ages = np.arange(0, END, 5)
    ages = ages[np.cumprod(np.isin(ages, shared)).astype(bool)]
    return np.append(ages, END)


def between(
    censuses: Mapping[str, AgeCounts], deaths: Mapping[int, AgeCounts], calendar: Calendar
) -> Interval:
    """Each year's deaths count by the share of that year between the two censuses."""
    dates = sorted(censuses)
    start, stop = map(calendar.time, dates)
    years = calendar.decimal_year(dates[1]) - calendar.decimal_year(dates[0])
    share = {
        year: min(year + 1, stop) - max(year, start)
        for year in range(int(start), int(np.ceil(stop)))
    }
    used = {year: part for year, part in share.items() if year in deaths}
    covered = sum(used.values())
    if covered < LEAST_COVERED * (stop - start):
        raise NotEstimable(
            f"there are no deaths for {runs(set(share) - set(used))}, between the censuses"
        )
    edges = five_year_edges([*censuses.values(), *(deaths[year] for year in used)])
    total = np.sum(
        [part * deaths[year].regroup(edges).values for year, part in used.items()], axis=0
    )
    first, second = (censuses[date].regroup(edges).values for date in dates)
    return Interval(first, second, total * (stop - start) / covered / years, years)
