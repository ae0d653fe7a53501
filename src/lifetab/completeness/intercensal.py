"""Two censuses and the deaths between them, in common five-year groups."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from lifetab.ages import END, AgeCounts
from lifetab.arrays import Floats, Ints
from lifetab.calendars import Calendar
from lifetab.errors import InputError, require_number, tell
from lifetab.findings import runs
from lifetab.phrases import say
from lifetab.population.age_index import in_order_of_age
from lifetab.population.given import checked_counts, tell_if_infants_are_apart

# All these limits are our own judgement.
_REACH = 1.0  # how far from a census, in years, the nearest year with deaths may be
_SHORTEST_INTERVAL = 2  # in fewer years, the censuses' errors swamp the growth between them
_LONGEST_INTERVAL = 50  # more "years" than this are probably months or days
_HIGHEST_OPEN_AGE = 85  # older groups are too thin, and their ages too often wrong, to stand apart
_LOWEST_OPEN_AGE = 50  # below it, too few groups are left for a line
_AS_GOOD_AS_OPEN = 95  # a last group that ends here or later leaves out next to nobody
_OPEN_GROUP_OF_MIGRANTS = 10  # the years of age that it is taken to span
_MOST_GROUPS = 27  # up to 130+: more counts than this can only be single ages
_CREDIBLE_COMPLETENESS = (0.02, 1.5)  # beyond these, wrong units are likelier than not
_LOWEST_CRUDE_RATE = 5e-5  # a twentieth of that of the youngest populations
_LARGEST_CENSUS_RATIO = 20  # no population grows or shrinks so between two censuses


class NotEstimable(InputError):
    """The data do not allow this estimate; the message says why."""


def five_year_counts(counts: ArrayLike, name: str) -> Floats:
    """A caller's counts of the groups 0-4, 5-9, ..., checked and in order of age."""
    size = len(checked_counts(counts, name))
    if not 2 <= size <= _MOST_GROUPS:
        raise InputError(
            f"{name} has {size} counts, but needs one for each of the groups 0-4, 5-9, ... Add"
            " single ages up first."
        )
    return np.array(in_order_of_age(counts, 5 * np.arange(size), name), float)


def _net_migrants(migration: ArrayLike | None, ages: Ints) -> Floats:
    """Unlike the other counts, these may be negative, or one number."""
    if migration is None:
        return np.zeros(len(ages))
    try:
        values = np.array(migration, float)
    except (TypeError, ValueError):
        raise InputError("migration must be numbers. Leave it out if it is unknown.") from None
    if not np.isfinite(values).all():
        raise InputError("migration has a missing value. Give 0 where it is unknown.")
    if values.size == 1:
        if values.any():
            tell("migration is one number, and was taken as that of every age group, not in all.")
        return np.full(len(ages), values.item())
    if values.shape != ages.shape:
        raise InputError("the censuses, deaths and migration must have the same age groups.")
    return np.array(in_order_of_age(migration, ages, "migration"), float)


@dataclass(frozen=True)
class Intercensal:
    """Two censuses and the deaths between them, for the methods that estimate completeness.

    All counts are of the groups 0-4, 5-9, ..., and the last group is open. A Series whose index
    holds those ages or their labels is read by age, and anything else by position.

    Attributes
    ----------
    first, second : array-like
        The people counted in the earlier and in the later census.
    deaths : array-like
        Registered deaths PER YEAR between the censuses. Divide a total by `years`, or
        completeness will come out that many times too high.
    years : float
        The time between the censuses, in years.
    migration : array-like, optional
        Immigrants less emigrants PER YEAR. By default there are none.

    Raises
    ------
    InputError
        If the groups differ or are not of five years, a count is missing or negative, a census
        has an empty group, or nobody died in the open group.

    Warns
    -----
    AdjustmentWarning
        If the counts seem to start with 0 and 1-4, `years` seems to be in other units, or
        `migration` is one number.

    Examples
    --------
    >>> from lifetab import Intercensal
    >>> counts = Intercensal([900, 800, 2500], [1000, 890, 2800], deaths=[9, 1, 30], years=5)
    >>> counts.ages.tolist()
    [0, 5, 10]
    """

    first: Floats
    second: Floats
    deaths: Floats
    years: float
    migration: Floats = field(default_factory=lambda: np.zeros(1))

    def __post_init__(self) -> None:
        # The class is frozen, so its fields cannot be set in the ordinary way.
        for name in ("first", "second", "deaths"):
            object.__setattr__(self, name, five_year_counts(getattr(self, name), name))
        if not self.first.shape == self.second.shape == self.deaths.shape:
            raise InputError("the censuses, deaths and migration must have the same age groups.")
        object.__setattr__(self, "migration", _net_migrants(self.migration, self.ages))
        require_number("years", self.years, -np.inf, np.inf, "the years between the censuses")
        if not (self.first.all() and self.second.all()):
            raise NotEstimable(
                say("obstacle.empty_group", "a census counts nobody in one of the five-year groups")
            )
        if self.years <= 0 or self.deaths[-1] == 0:
            raise NotEstimable(
                say(
                    "obstacle.no_interval",
                    "there must be time between the censuses, and deaths in the open group",
                )
            )
        if self.years > _LONGEST_INTERVAL:
            tell(f"the censuses were taken to be {self.years:g} years apart. Check the unit.")
        tell_if_infants_are_apart(self.exposure)

    @property
    def ages(self) -> Ints:
        """The first age of each group."""
        return 5 * np.arange(len(self.deaths))

    @property
    def exposure(self) -> Floats:
        """The person-years lived in a year: the geometric mean of the two censuses."""
        return np.sqrt(self.first * self.second)


def tell_if_incredible(completeness: float, counts: Intercensal) -> None:
    """Name the likely mistake behind an estimate."""
    lowest, highest = _CREDIBLE_COMPLETENESS
    totals = [counts.first.sum(), counts.second.sum()]
    # Far too few deaths can also make the estimate huge, through the open group's long life.
    has_few_deaths = counts.deaths.sum() < _LOWEST_CRUDE_RATE * counts.exposure.sum()
    if max(totals) > _LARGEST_CENSUS_RATIO * min(totals):
        cause = "One census is many times the other: check that neither is in thousands."
    elif completeness < lowest or has_few_deaths:
        cause = "Check that the deaths are counts of persons, not thousands or rates."
    elif completeness > highest:
        cause = (
            "Check that the deaths are those of one year, not the total of several, and that the"
            " population is not in thousands."
        )
    else:
        return
    tell(f"a completeness of {completeness:.3g} is not to be believed. {cause}")


def five_year_edges(counts: list[AgeCounts], highest: int = _HIGHEST_OPEN_AGE) -> Ints:
    """Edges 0, 5, ... for as long as all the counts have them, and to `highest` at most."""
    if min(each.edges[-1] for each in counts) < _AS_GOOD_AS_OPEN:
        raise NotEstimable(
            say("obstacle.no_open_group", "the deaths or a census have no open age group")
        )
    ages = []
    for age in range(0, highest + 1, 5):
        if not all(age in each.starts for each in counts):
            break
        ages.append(age)
    open_age = max(ages, default=0)
    if open_age < _LOWEST_OPEN_AGE:
        raise NotEstimable(
            say(
                "obstacle.few_groups",
                "the deaths and censuses share five-year groups only up to age {age}",
                age=open_age,
            )
        )
    return np.append(ages, END)


def in_groups(counts: AgeCounts, edges: Ints) -> Floats:
    return np.add.reduceat(counts.values, np.searchsorted(counts.starts, edges[:-1]))


def _spread_evenly(counts: AgeCounts, edges: Ints) -> Floats:
    """Migrants may come in any groups, so each group is spread evenly over its ages."""
    end = min(counts.edges[-1], counts.starts[-1] + _OPEN_GROUP_OF_MIGRANTS)
    below_each_edge = np.append(0, np.cumsum(counts.values))
    return np.diff(np.interp(edges, np.append(counts.starts, end), below_each_edge))


def _total(by_year: Mapping[int, Floats], shares: Mapping[int, float]) -> Floats:
    """The sum over the interval, with the missing years interpolated."""
    known = sorted(by_year)
    weights = []
    for only_this_year in np.eye(len(known)):
        # A known year stands for itself, and for a part of each missing year beside it.
        part_in_each_year = np.interp(list(shares), known, only_this_year)
        weights.append(part_in_each_year @ list(shares.values()))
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
    earlier, later = sorted(censuses)
    start, stop = calendar.time(earlier), calendar.time(later)
    years = calendar.decimal_year(later) - calendar.decimal_year(earlier)
    if years < _SHORTEST_INTERVAL:
        raise NotEstimable(
            say(
                "obstacle.short_interval",
                "the censuses are under {years} years apart",
                years=_SHORTEST_INTERVAL,
            )
        )
    shares = {
        year: min(year + 1, stop) - max(year, start)
        for year in range(int(start), int(np.ceil(stop)))
    }
    missing = [year for year in shares if year not in deaths]
    if missing:
        # A year just outside the interval helps to interpolate those that are missing.
        near = [year for year in deaths if start - _REACH <= year + 1 and year <= stop + _REACH]
    else:
        near = [year for year in deaths if year in shares]
    if not near or min(near) > start + _REACH or max(near) + 1 < stop - _REACH:
        raise NotEstimable(
            say(
                "obstacle.years_missing",
                "the deaths do not cover the time between the censuses: {years} are missing",
                years=runs(missing),
            )
        )
    edges = five_year_edges([*censuses.values(), *(deaths[year] for year in near)])
    moved = {
        year: _spread_evenly(counts, edges) for year, counts in migration.items() if year in shares
    }
    first = in_groups(censuses[earlier], edges)
    second = in_groups(censuses[later], edges)
    died = _total({year: in_groups(deaths[year], edges) for year in near}, shares)
    migrants = _total(moved, shares) if moved else np.zeros(1)
    return Intercensal(first, second, died / years, years, migrants / years), missing
