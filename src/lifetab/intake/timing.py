"""How the counts that files state lie against the years of the life tables.

A population may be counted at the ends of each year, and weekly counts cover 52 or 53 weeks.
"""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.geography import Change
from lifetab.keys import YEARLY, YearKey

# A year of whole weeks is at most this many days longer or shorter than the true one.
MOST_DAYS_OFF = 7
# Our own judgement. In a year in which regions appear or vanish, a region whose population moves
# by more than this share is taken to have other borders at the year's two ends.
_MOST_CHANGE_WITHIN_BORDERS = 0.02


class Ends(NamedTuple):
    """The stated counts that lie at a year's start and at its end. One of them may be lacking."""

    start: YearKey | None
    end: YearKey | None


def year_ends(population: pd.DataFrame, changes: Sequence[Change] = ()) -> dict[YearKey, Ends]:
    """For each year that is served by counts at its ends, and has no count of its middle.

    A count at the end of one year is also that at the start of the next.
    """
    if not population["as_of"].isin(["year_start", "year_end"]).any():
        return {}
    known = population[population["sex"] != "unknown"]
    stated = known.drop_duplicates(YEARLY)
    at_start: dict[YearKey, YearKey] = {}
    mid_year = set()
    for region, year, sex, as_of in stated[[*YEARLY, "as_of"]].astype(object).to_numpy():
        key = YearKey(region, year, sex)
        if as_of == "year_start":
            at_start[key] = key
        elif as_of == "year_end":
            at_start.setdefault(key._replace(year=year + 1), key)
        else:
            mid_year.add(key)
    at_end = {key._replace(year=key.year - 1): count for key, count in at_start.items()}
    years = sorted((set(at_start) | set(at_end)) - mid_year)
    ends = {key: Ends(at_start.get(key), at_end.get(key)) for key in years}
    return _within_the_same_borders(ends, known, changes)


def _within_the_same_borders(
    ends: dict[YearKey, Ends], population: pd.DataFrame, changes: Sequence[Change]
) -> dict[YearKey, Ends]:
    """Where a region was split or merged between a year's ends, only its own count serves."""
    if not ends:
        return ends
    regions_in = population.groupby("year")["region"].agg(frozenset).to_dict()
    people = population.groupby(YEARLY)["population"].sum().to_dict()
    has_earlier_borders = set(population.dropna(subset="population_before")["year"])
    kept = dict(ends)
    for key, (start, end) in ends.items():
        if start is None or end is None or end.year in has_earlier_borders:
            continue
        moved = abs(people[end] - people[start]) > _MOST_CHANGE_WITHIN_BORDERS * people[start]
        is_declared = any(
            start.year < change.year <= end.year and key.region in (*change.before, *change.after)
            for change in changes
        )
        if is_declared or (moved and regions_in[start.year] != regions_in[end.year]):
            kept[key] = Ends(start, None) if start == key else Ends(None, end)
    return kept


def days_in(year: int, calendar: Calendar) -> int:
    return (calendar.first_day(year + 1) - calendar.first_day(year)).days


def length_factors(table: pd.DataFrame, calendar: Calendar) -> pd.Series:
    """For each row, its year's true days over those that its weeks cover.

    It is 1 in an ordinary year, and NaN where the weeks are too few or many to be a year.
    """
    factors = pd.Series(1.0, table.index)
    if "days" not in table or table["days"].isna().all():
        return factors
    weekly = table.dropna(subset="days")
    true_days = {year: days_in(int(year), calendar) for year in weekly["year"].unique()}
    wanted = weekly["year"].map(true_days).astype(float)
    covered = weekly["days"].astype(float)
    factors[weekly.index] = (wanted / covered).where((wanted - covered).abs() <= MOST_DAYS_OFF)
    return factors


def at_true_length(table: pd.DataFrame, count: str, calendar: Calendar) -> pd.DataFrame:
    """The counts of a year of 52 or 53 weeks, as if they covered the year's own days."""
    if table.empty:
        return table
    return table.assign(**{count: table[count] * length_factors(table, calendar).fillna(1)})
