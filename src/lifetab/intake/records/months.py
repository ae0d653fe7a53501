"""Whether the records of each year cover all of it, in the whole and in each region."""

import datetime as dt
from math import comb

import numpy as np
import pandas as pd
from scipy.special import bdtr

from lifetab.arrays import Floats, Ints
from lifetab.calendars import Calendar
from lifetab.findings import Findings, runs, some
from lifetab.intake.records.days import as_number
from lifetab.phrases import join, say, tally

_MONTHS = np.arange(1, 13)
# These limits are our own judgement, and none of them changes a figure.
_FALSE_ALARMS = 0.001  # the chance of a warning, over all the years and regions of sound records
_LOWEST_SEASON = 0.8  # a season's deaths, against the year's average
# For each number of months, their deaths against the usual month's, under which they are short.
# Many months must be far lower, or an epidemic in the others would be taken for a gap in them.
_SHORT = dict.fromkeys(range(1, 4), 0.45) | dict.fromkeys(range(4, 7), 0.25)
_SHORT |= dict.fromkeys(range(7, 12), 0.08)
_LEAST_SHARE_DATED = 0.8  # of a year's deaths, for its months to be judged
_LONGEST_HOLIDAY = 6  # days without a record, where the dates are those of registration
_MOST_DEATHS_MISSED = 20  # by chance, in days without a record
_DAYS_OF_A_DAILY_RECORD = 60  # with fewer in a year, the dates are those of weeks or months

_REMEDY = say(
    "partial_year.remedy",
    "Life expectancy will be too high. Add the missing records, or leave the year out with"
    " `only_years`",
)


def _short_months(records: Floats, tests: int) -> Ints:
    """The months whose records are too few for chance or the season, if any."""
    in_order = np.argsort(records, kind="stable")
    short, least_chance = 0, _FALSE_ALARMS / tests
    for months, limit in _SHORT.items():
        low, others = records[in_order[:months]], records[in_order[months:]]
        if low.mean() >= limit * np.median(others):
            continue
        share = _LOWEST_SEASON * months / len(_MONTHS)
        # Any set of that many months might have been the lowest.
        chance = comb(len(_MONTHS), months) * bdtr(int(low.sum()), int(records.sum()), share)
        if chance <= least_chance and low.max() < _SHORT[1] * np.median(others):
            short, least_chance = months, chance
    return np.sort(in_order[:short])


def _shortfall(records: Floats, short: Ints) -> str:
    usual = np.median(np.delete(records, short)) * len(short)
    return say(
        "partial_year.months",
        "{records} records in month(s) {months}, where the other months suggest {usual:,.0f}",
        records=tally(records[short].sum()),
        months=runs(_MONTHS[short]),
        usual=usual,
    )


def _longest_gap(days: pd.DataFrame, year: int, calendar: Calendar) -> str | None:
    """Days without any record, which can be too few to show in the count of a month."""
    first, end = (calendar.first_day(each).toordinal() for each in (year, year + 1))
    days = days[days["death_day"].between(first, end - 1).fillna(False)]
    recorded = np.unique(days["death_day"].to_numpy(int))
    if len(recorded) < _DAYS_OF_A_DAILY_RECORD:
        return None
    edges = np.concatenate([[first - 1], recorded, [end]])
    gaps = np.diff(edges) - 1
    longest = int(gaps.argmax())
    missed = gaps[longest] * days["records"].sum() / (end - first)
    if gaps[longest] <= _LONGEST_HOLIDAY or missed <= _MOST_DEATHS_MISSED:
        return None
    start = str(as_number(dt.date.fromordinal(edges[longest] + 1), calendar))
    return say(
        "partial_year.days",
        "no record for {days} days from {start}, where about {missed:,.0f} are due",
        days=gaps[longest],
        start=f"{start[:4]}-{start[4:6]}-{start[6:]}",
        missed=missed,
    )


def _is_general(by_region: pd.DataFrame, short: Ints) -> bool:
    """Whether most regions lack these months, or else a few large ones do."""
    share = by_region.iloc[:, short].sum(axis=1) / by_region.sum(axis=1)
    return bool((share < _SHORT[1] * len(short) / len(_MONTHS)).mean() > 0.5)


def _problems(days: pd.DataFrame, year: int, calendar: Calendar, tests: int) -> list[str]:
    """Of one year: first the whole's, or else each region's."""
    by_region = days.groupby(["region", "month"], dropna=False)["records"].sum().unstack("month")
    by_region = by_region.reindex(columns=_MONTHS).fillna(0)
    whole = by_region.sum().to_numpy(float)
    short = _short_months(whole, tests)
    of_regions = []
    if not (len(short) and _is_general(by_region, short)):
        for region, records in by_region[by_region.index.notna()].iterrows():
            its_short = _short_months(records.to_numpy(float), tests)
            if len(its_short):
                of_regions.append(
                    say(
                        "partial_year.region_has",
                        "{region} has {problem}",
                        region=region,
                        problem=_shortfall(records.to_numpy(float), its_short),
                    )
                )
    if of_regions:
        return [
            say("in_years", "in {years}, {problem}", years=year, problem=problem)
            for problem in of_regions
        ]
    problem = _shortfall(whole, short) if len(short) else _longest_gap(days, year, calendar)
    return (
        [say("partial_year.year_has", "{year} has {problem}", year=year, problem=problem)]
        if problem
        else []
    )


def check_months(
    days: pd.DataFrame, deaths: pd.Series, calendar: Calendar, findings: Findings
) -> None:
    """`days` counts the records by file, region and date. `deaths` has every year's total."""
    days = days.dropna(subset=["year", "month"])
    tests = len(days[["region", "year"]].drop_duplicates())
    for year, of_year in days.groupby("year"):
        if of_year["deaths"].sum() < _LEAST_SHARE_DATED * deaths.get(year, np.inf):
            continue
        if of_year["month"].nunique() == 1 and of_year["death_day"].nunique() == 1:
            continue  # one day stands for the whole year
        if set(np.diff(np.unique(of_year["month"]))) == {3} and of_year["month"].nunique() == 4:
            continue  # or one month for each quarter
        problems = _problems(of_year, int(year), calendar, tests)
        if problems:
            message = join(". ", [some(problems), _REMEDY]) + "."
            findings.add("warning", "partial_year", message, of_year["file"].iloc[-1])
