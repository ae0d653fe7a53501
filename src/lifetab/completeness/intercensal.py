"""Two censuses and the deaths between them, in common five-year groups."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from lifetab.ages import END, AgeCounts
from lifetab.arrays import Floats, Ints
from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import runs

# How far from a census, in years, the nearest year with deaths may be.
_REACH = 1.0
_SHORTEST_INTERVAL = 2


class NotEstimable(InputError):
    """The data do not allow this estimate; the message says why."""


@dataclass(frozen=True)
class Intercensal:
    """Counts at ages 0-4, 5-9, ... with the last group open.

    first, second: the two censuses, `years` apart.
    deaths, migration: registered deaths and net immigrants PER YEAR.
    """

    first: Floats
    second: Floats
    deaths: Floats
    years: float
    migration: Floats = field(default_factory=lambda: np.zeros(1))

    def __post_init__(self) -> None:
        for name in ("first", "second", "deaths", "migration"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), float))
        if (
            not self.first.shape == self.second.shape == self.deaths.shape
            or self.migration.size not in (1, self.deaths.size)
        ):
            raise InputError("the censuses, deaths and migration must have the same age groups.")
        object.__setattr__(self, "migration", np.broadcast_to(self.migration, self.deaths.shape))
        if not ((self.first > 0) & (self.second > 0)).all():
            raise NotEstimable("a census counts nobody in one of the five-year groups")
        if not (self.years > 0 and (self.deaths >= 0).all() and self.deaths[-1] > 0):
            raise NotEstimable(
                "there must be time between the censuses, and deaths in the open group"
            )

    @property
    def ages(self) -> Ints:
        return 5 * np.arange(len(self.deaths))

    @property
    def exposure(self) -> Floats:
        return np.sqrt(self.first * self.second)


def five_year_edges(counts: list[AgeCounts], highest: int = 85) -> Ints:
    """Edges 0, 5, ... up to the lowest open age among the counts.

    Groups above `highest` are too thin, and their ages too often wrong, to be used apart.
    """
    ages = np.arange(0, highest + 1, 5)
    ages = ages[
        np.logical_and.accumulate(
            np.isin(ages, reduce(np.intersect1d, [each.starts for each in counts]))
        )
    ]
    if min(each.edges[-1] for each in counts) < 95:
        raise NotEstimable("the deaths or a census have no open age group")
    if ages[-1] < 50:
        raise NotEstimable(
            f"the deaths and censuses share five-year groups only up to age {ages[-1]}"
        )
    return np.append(ages, END)


def in_groups(counts: AgeCounts, edges: Ints) -> Floats:
    return np.add.reduceat(counts.values, np.searchsorted(counts.starts, edges[:-1]))


def _spread_evenly(counts: AgeCounts, edges: Ints) -> Floats:
    """Migrants may come in any groups. An open one is taken to span ten years."""
    own = np.append(counts.starts, min(counts.edges[-1], counts.starts[-1] + 10))
    return np.diff(np.interp(edges, own, np.append(0, np.cumsum(counts.values))))


def _total(by_year: Mapping[int, Floats], shares: Mapping[int, float]) -> Floats:
    """The sum over the interval, with the missing years interpolated."""
    known = sorted(by_year)
    weights = [
        np.interp(list(shares), known, unit) @ list(shares.values()) for unit in np.eye(len(known))
    ]
    return np.array(weights) @ np.array([by_year[year] for year in known])


def between(
    censuses: Mapping[str, AgeCounts],
    deaths: Mapping[int, AgeCounts],
    migration: Mapping[int, AgeCounts],
    calendar: Calendar,
) -> tuple[Intercensal, list[int]]:
    """The counts, and the years whose deaths had to be interpolated.

    Each year counts by the share of it that lies between the two censuses.
    """
    dates = sorted(censuses)
    start, stop = map(calendar.time, dates)
    years = calendar.decimal_year(dates[1]) - calendar.decimal_year(dates[0])
    if years < _SHORTEST_INTERVAL:
        raise NotEstimable(f"the censuses are under {_SHORTEST_INTERVAL} years apart")
    shares = {
        year: min(year + 1, stop) - max(year, start)
        for year in range(int(start), int(np.ceil(stop)))
    }
    missing = [year for year in shares if year not in deaths]
    near = [
        year
        for year in deaths
        if year in shares or (missing and start - _REACH <= year + 1 and year <= stop + _REACH)
    ]
    if not near or min(near) > start + _REACH or max(near) + 1 < stop - _REACH:
        raise NotEstimable(
            f"the deaths do not cover the time between the censuses: {runs(missing)} are missing"
        )
    edges = five_year_edges([*censuses.values(), *(deaths[year] for year in near)])
    moved = {
        year: _spread_evenly(counts, edges) for year, counts in migration.items() if year in shares
    }
    first, second = (in_groups(censuses[date], edges) for date in dates)
    died = _total({year: in_groups(deaths[year], edges) for year in near}, shares)
    return Intercensal(
        first, second, died / years, years, _total(moved, shares) / years if moved else np.zeros(1)
    ), missing
