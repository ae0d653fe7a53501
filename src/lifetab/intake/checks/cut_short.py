"""A file that was cut short, whose last row is then taken for the open age group.

Ages written as 0, 1, 5, 10 do not say where they end. Only the last row of each file is judged,
since a cut touches no other.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts, split_counts
from lifetab.findings import Findings
from lifetab.keys import CensusKey, YearKey
from lifetab.lifetable.last_group import SUSPECTED_TO_AGE, last_group
from lifetab.phrases import key_label, say, tally, term

# These limits are our own judgement. The oldest are counted against the years of age just below
# them, and that ratio against a neighbouring series' own. Where the neighbour goes on to higher
# ages, a smaller shortfall is proof enough.
_YEARS_BEFORE = 15
_LEAST_IF_EARLY, _LEAST_OTHERWISE = 0.7, 0.2
_MEN_TO_WOMEN = 0.6  # Fewer men than women reach the oldest ages.
_STANDARD_ERRORS = 4

Key = YearKey | CensusKey


def _by_age(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table["sex"] != "unknown") & table["age"].notna()]


def _last_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The open groups on the last row of each file: one, or several if the file is wide."""
    is_last = table["row"] == table.groupby("file")["row"].transform("max")
    return _by_age(table[is_last & table["width"].isna()])


def _nearest_series(key: Key, others: list[Key]) -> Key | None:
    """The same region and sex at the nearest time; or else the other sex; or another region."""

    def distance(other: Key) -> tuple[bool, bool, int]:
        years_apart = abs(int(str(other[1])[:4]) - int(str(key[1])[:4]))
        return other.region != key.region, other.sex != key.sex, years_apart

    return min((other for other in others if other != key), key=distance, default=None)


def _oldest_and_before(counts: AgeCounts, age: int) -> tuple[float, float]:
    just_below = (counts.starts >= age - _YEARS_BEFORE) & (counts.starts < age)
    return counts.values[counts.starts >= age].sum(), counts.values[just_below].sum()


def _against_neighbour(
    key: Key, series: Mapping[Key, AgeCounts], noun: str
) -> tuple[bool, str] | None:
    """Whether it is sure, and the evidence, if the last group is too small for its neighbour's."""
    own = series[key]
    age = int(own.starts[-1])
    other = _nearest_series(key, [each for each in series if age in series[each].starts])
    if other is None:
        return None
    oldest, before = _oldest_and_before(own, age)
    their_oldest, their_before = _oldest_and_before(series[other], age)
    if not (their_before and their_oldest and before):
        return None
    expected = before * their_oldest / their_before
    ends_early = age < series[other].starts[-1]
    least = expected * (_LEAST_IF_EARLY if ends_early else _LEAST_OTHERWISE)
    if key.sex == "male" and other.sex != "male":
        least *= _MEN_TO_WOMEN
    # The neighbour's counts are subject to chance too.
    error = least * np.sqrt(1 / least + 1 / their_oldest + 1 / their_before + 1 / before)
    if oldest >= least - _STANDARD_ERRORS * error:
        return None
    name = key_label(*other)
    going_on = (
        say("cut_short.going_on", ", which goes on to age {age},", age=series[other].starts[-1])
        if ends_early
        else ""
    )
    evidence = say(
        "cut_short.neighbour",
        "it has {count} {counted}, where {other}{going_on} suggests {expected}",
        count=tally(oldest),
        counted=term(noun),
        other=name,
        going_on=going_on,
        expected=tally(expected),
    )
    return bool(ends_early), evidence


def _against_rates(deaths: AgeCounts, people: AgeCounts, kind: str) -> tuple[bool, str] | None:
    """For a cut that took the old ages from every series alike."""
    open_age = (deaths if kind == "deaths" else people).starts[-1]
    edges = np.intersect1d(deaths.edges, people.edges)
    if open_age > SUSPECTED_TO_AGE or len(edges) < 3 or edges[-2] != open_age:
        return None
    last = last_group(edges[:-1], deaths.regroup(edges).values, people.regroup(edges).values)
    if last is None:
        return None
    if kind == "deaths" and last.lacks_deaths:
        return True, say(
            "cut_short.low_rate", "its death rate is lower than a closed group's would be"
        )
    if last.is_closed or last.may_be_closed:
        return last.is_closed, say(
            "cut_short.like_closed", "its deaths and its people are like those of a closed group"
        )
    if kind == "population" and last.lacks_people and deaths.starts[-1] > open_age:
        return False, say(
            "cut_short.few_people", "it has too few people for the deaths of those ages"
        )
    return None


def check_cut_short(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    """Needs ages without gaps or overlaps."""
    series: dict[str, Mapping] = {}
    for kind in ("deaths", "population", "census"):
        key_type = CensusKey if kind == "census" else YearKey
        count = "deaths" if kind == "deaths" else "population"
        series[kind] = split_counts(_by_age(tables[kind]), key_type, count)
    for kind, counts in series.items():
        if not counts:
            continue
        key_type = CensusKey if kind == "census" else YearKey
        for file, rows in _last_rows(tables[kind]).groupby("file"):
            row = rows.iloc[-1]
            key = key_type(*row[list(key_type._fields)])
            found = _against_neighbour(key, counts, "deaths" if kind == "deaths" else "people")
            if not found and key in series["deaths"] and key in series["population"]:
                found = _against_rates(series["deaths"][key], series["population"][key], kind)
            if found:
                is_sure, evidence = found
                message = say(
                    "cut_short",
                    "the file seems to be cut short. Its last row was read as age {age}+ of"
                    " {series}, but {evidence}. Get the whole file; or, if it is whole, say"
                    " `checks: {{cut_short: note}}`.",
                    age=row["age"],
                    series=key_label(*key),
                    evidence=evidence,
                )
                findings.add(
                    "error" if is_sure else "warning", "cut_short", message, file, row["row"]
                )
