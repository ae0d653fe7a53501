"""Tells how a population counted at the ends of years will be brought to person-years."""

from collections.abc import Mapping, Sequence

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings, runs, some
from lifetab.geography import Change
from lifetab.intake.timing import length_factors, year_ends
from lifetab.keys import YEARLY, YearKey
from lifetab.phrases import say, term


def _file_of(key: YearKey, population: pd.DataFrame) -> str:
    return population.loc[(population[YEARLY] == list(key)).all(axis=1), "file"].iloc[0]


def _report_population(
    deaths: pd.DataFrame,
    population: pd.DataFrame,
    calendar: Calendar,
    timing: str,
    changes: Sequence[Change],
    findings: Findings,
) -> None:
    served = year_ends(population, changes)
    if not served:
        return
    with_deaths = set(deaths[YEARLY].drop_duplicates().itertuples(index=False, name=None))
    ends = {key: each for key, each in served.items() if key in with_deaths}
    if not ends:
        return
    file = _file_of(next(filter(None, next(iter(ends.values())))), population)
    if timing == "as_given":
        message = say(
            "population_date.as_given",
            "the population of {years} is counted at an end of the year, but is used as mid-year,"
            " because exposure.timing is as_given. Remove that setting to bring it to"
            " person-years.",
            years=runs(key.year for key in ends),
        )
        findings.add("warning", "population_date", message, file)
        return
    whole = [key.year for key, each in ends.items() if all(each)]
    if whole:
        message = say(
            "population_date.mean",
            "the person-years of {years} are the mean of the populations at each year's start and"
            " end.",
            years=runs(whole),
        )
        findings.add("note", "population_date", message, file)
    regions_change = population.groupby("year")["region"].agg(frozenset).nunique() > 1
    borders = (
        say("population_date.borders", ", or none within that year's borders")
        if regions_change or changes
        else ""
    )
    for side, other_side in (("end", "start"), ("start", "end")):
        lacking = [key for key, each in ends.items() if getattr(each, side) is None]
        if lacking:
            message = say(
                "population_date.one_end",
                "{regions} has no population for the {side} of {years}{borders}. It is estimated"
                " from the count at the year's {other_side} and the deaths, without migration. Add"
                " that count when you have it.",
                regions=some(key.region for key in lacking),
                side=term(side),
                years=runs(key.year for key in lacking),
                borders=borders,
                other_side=term(other_side),
            )
            findings.add("warning", "population_date", message, file)
    if calendar.name == "gregorian" and calendar.year_starts != "01-01":
        message = say(
            "population_date.year_starts",
            "years start on {day}, so the population is taken as counted on that day or its eve."
            " If it is of 1 January or 31 December, give it as inputs.census, with its dates.",
            day=calendar.year_starts,
        )
        findings.add("warning", "population_date", message, file)


def _report_short_years(
    table: pd.DataFrame, name: str, calendar: Calendar, findings: Findings
) -> None:
    odd = table[length_factors(table, calendar).isna()].drop_duplicates(["file", "year"])
    for row in odd.itertuples():
        message = say(
            "partial_year.weeks",
            "the weekly {counted} of {year} cover {days} days, which is not a year. Give all its"
            " weeks, or leave it out with `where: {{year: {{not: {year}}}}}`.",
            counted=term(name),
            year=row.year,
            days=row.days,
        )
        findings.add("warning", "partial_year", message, row.file, row.row)


def check_dating(
    tables: Mapping[str, pd.DataFrame],
    calendar: Calendar,
    timing: str,
    findings: Findings,
    changes: Sequence[Change] = (),
) -> None:
    if len(tables["population"]) and len(tables["deaths"]):
        _report_population(
            tables["deaths"], tables["population"], calendar, timing, changes, findings
        )
    for name in ("deaths", "births"):
        if len(tables[name]):
            _report_short_years(tables[name], name, calendar, findings)
