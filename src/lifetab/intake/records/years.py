"""The years that records cover: those asked for, strays, and those that have not yet come."""

import datetime as dt
from collections.abc import Iterable

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.choices import Severity
from lifetab.errors import InputError
from lifetab.findings import Findings, runs, some
from lifetab.intake.account import NothingLeft
from lifetab.intake.files import Located
from lifetab.intake.records.cells import rows_named
from lifetab.phrases import say, tally, term

# Our own judgement. Late registrations and slips of the pen give a year far fewer deaths than
# this share of the next whole year's, and no year's mortality does.
_SHARE_OF_A_STRAY_YEAR = 0.2
_SIGMAS = 4  # by which the two must differ, for a small population's chance


def only_wanted_years(
    table: pd.DataFrame, count: str | None, file: Located, findings: Findings
) -> pd.DataFrame:
    """The rows that the hint `only_years` keeps. Without a column `count`, each row counts one."""
    if not file.source.only_years:
        return table
    if "year" not in table:
        raise InputError(f"`only_years` needs years, and inputs.{file.input} has none. Remove it.")
    years = table["year"]
    wanted = years.isna()
    for text in file.source.only_years:
        first, dash, last = (part.strip() for part in text.partition("-"))
        end = int(last) if last else np.inf
        wanted |= years.between(int(first), end if dash else int(first)).fillna(False)
    if wanted.all():
        return table
    left_out = runs(years[~wanted].unique())
    if years[wanted].isna().all():
        raise NothingLeft(
            say(
                "left_out.all_years",
                "`only_years` leaves nothing of it: it has {years}.",
                years=left_out,
            )
        )
    size = table.loc[~wanted, count].sum() if count in table else (~wanted).sum()
    message = say(
        "years_left_out",
        "`only_years` leaves out {years}: {count} {counted}.",
        years=left_out,
        count=tally(size),
        counted=term(count or "rows"),
    )
    findings.add("note", "years_left_out", message, file.name)
    return table[wanted]


def check_not_in_the_future(
    persons: pd.DataFrame, calendar: Calendar, file: str, findings: Findings
) -> None:
    tomorrow = dt.date.today() + dt.timedelta(days=1)  # it may be that already, further east
    too_late = (persons["death_day"] > tomorrow.toordinal()).fillna(False)
    too_late |= (persons["year"] > calendar.year_of(tomorrow)).fillna(False)
    if not too_late.any():
        return
    rows = persons.index[too_late]
    message = say(
        "future_date",
        "in {rows}, the date of death has not yet come. Correct the dates",
        rows=rows_named(rows),
    )
    sound = persons.loc[persons["year"] < persons.loc[too_late, "year"].min(), "year"]
    if len(sound):
        message += say(
            "future_date.only_years",
            ", or leave their years out with `only_years: {years}`",
            years=_as_hint(sound.unique()),
        )
    findings.add("error", "future_date", message + ".", file, rows[0])


def _as_hint(years: Iterable[int], *, open_ended: bool = False) -> str:
    """An open end lets the years that are yet to come through."""
    ranges = runs(years).split(", ")
    if open_ended:
        ranges[-1] = ranges[-1].partition("-")[0] + "-"
    return f"[{', '.join(ranges)}]"


def _stray_years(deaths: pd.Series) -> list[int]:
    """Each year is held against the nearest whole one, so a register may grow over the years."""
    largest = deaths.idxmax()
    strays = []
    for side in (deaths.loc[largest:], deaths.loc[:largest].iloc[::-1]):
        whole = deaths[largest]
        for year, count in side.items():
            is_sure = whole - count > _SIGMAS * np.sqrt(whole + count)
            if count < _SHARE_OF_A_STRAY_YEAR * whole and is_sure:
                strays.append(year)
            else:
                whole = count
    return sorted(strays)


def check_stray_years(
    days: pd.DataFrame, deaths: pd.Series, severity: Severity, findings: Findings
) -> list[int]:
    """`days` counts the records by file and date. `deaths` has every year's total."""
    strays = [year for year in _stray_years(deaths) if year in set(days["year"].dropna())]
    if not strays:
        return []
    whole = deaths.drop(strays)
    hint = _as_hint(whole.index, open_ended=max(strays) < whole.index.max())
    counts = some(
        say(
            "stray_year.case",
            "{year} has only {deaths} death(s)",
            year=year,
            deaths=tally(deaths[year], is_total=True),
        )
        for year in strays
    )
    first = days[days["year"].isin(strays)].sort_values(["file", "row"]).iloc[0]
    message = say(
        "stray_year",
        "{cases}, where a whole year has about {usual}. Such records are late registrations or"
        " wrong dates, and no table can be made of them. Correct the dates, or leave them out with"
        " `only_years: {years}`.",
        cases=counts,
        usual=tally(whole.median(), is_total=True),
        years=hint,
    )
    findings.add(severity, "stray_year", message, first["file"], first["row"])
    return strays
