"""Dates of birth and death, as clerks write them, in either calendar."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.intake.meanings.text import tidy

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4})")
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/. ](\d\d?)(?:[-/. ](\d\d?))?|(\d\d)(\d\d))?")
_SOLAR_HIJRI = Calendar("solar_hijri")
# Our own judgement: one order must be this many times commoner for the other to count as slips.
_CLEAR_MAJORITY = 20


class Day(NamedTuple):
    date: dt.date  # Gregorian; the middle of the year or month if that is all that is known
    exact: bool
    new_year: bool  # written as 1/1, which often stands for an unknown birthday
    solar_hijri: bool

    @property
    def written_year(self) -> int:
        return _SOLAR_HIJRI.year_of(self.date) if self.solar_hijri else self.date.year


def _plain(text: str) -> str:
    return re.sub(r"[ T]\d\d?:\d\d.*|\.0+$", "", tidy(text)).casefold()


def order_of(cells: Iterable[str]) -> str:
    """dmy or mdy, from the dates that can be read in only one way."""
    day_first = month_first = 0
    order_matters = False
    for cell in cells:
        match = _YEAR_LAST.fullmatch(_plain(cell))
        if not match:
            continue
        first, second = int(match[1]), int(match[2])
        if first != second:
            order_matters = True
        if first > 12:
            day_first += 1
        if second > 12:
            month_first += 1
    fewer, more = sorted((day_first, month_first))
    if order_matters and more <= _CLEAR_MAJORITY * fewer:
        raise InputError(
            "its dates could be day/month or month/day. Give the input `date_order: dmy` or `mdy`."
        )
    return "mdy" if month_first > day_first else "dmy"


def date_parts(text: str, order: str) -> tuple[int, int, int]:
    """Year, month and day, with 0 for one that is not given."""
    text = _plain(text)
    match = _YEAR_FIRST.fullmatch(text)
    if match:
        return int(match[1]), int(match[2] or match[4] or 0), int(match[3] or match[5] or 0)
    match = _YEAR_LAST.fullmatch(text)
    if match:
        day, month = (match[1], match[2]) if order == "dmy" else (match[2], match[1])
        return int(match[3]), int(month), int(day)
    words = re.findall(r"[a-z]+|\d+", text)
    months = [MONTHS.index(word[:3]) + 1 for word in words if word[:3] in MONTHS]
    numbers = sorted(int(word) for word in words if word.isdigit())
    if len(months) == 1 and len(numbers) == 2 and numbers[1] > 1000:
        return numbers[1], months[0], numbers[0]
    raise ValueError("write it as year-month-day, like 2016-09-24")


def parse_day(text: str, order: str = "dmy") -> Day:
    """The year tells the calendar: the two are over six centuries apart."""
    year, month, day = date_parts(text, order)
    solar = year < 1600
    calendar = _SOLAR_HIJRI if solar else Calendar()
    if not 1850 <= year + calendar.offset < 2200:
        raise ValueError("the year is impossible")
    middle_day = 15 if month else 1  # of the month, or else of the year
    try:
        date = calendar.day(year, month or 7, day or middle_day)
    except ValueError:
        raise ValueError(f"the {calendar.name} calendar has no such day") from None
    return Day(date, exact=bool(month and day), new_year=(month, day) == (1, 1), solar_hijri=solar)
