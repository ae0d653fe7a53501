"""Dates of birth and death, as clerks write them, in either calendar."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import NamedTuple

from lifetab.calendars import SOLAR_HIJRI_OFFSET, Calendar
from lifetab.errors import InputError
from lifetab.intake.meanings.text import tidy

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4})")
_SOLAR_HIJRI = Calendar("solar_hijri")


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
    pairs = [
        (int(match[1]), int(match[2]))
        for cell in cells
        if (match := _YEAR_LAST.fullmatch(_plain(cell)))
    ]
    day_first, month_first = (sum(pair[place] > 12 for pair in pairs) for place in (0, 1))
    if any(first != second for first, second in pairs) and max(day_first, month_first) <= 20 * min(
        day_first, month_first
    ):
        raise InputError(
            "its dates could be day/month or month/day. Give the input `date_order: dmy` or `mdy`."
        )
    return "mdy" if month_first > day_first else "dmy"


def date_parts(text: str, order: str) -> tuple[int, int, int]:
    """Year, month and day, with 0 for one that is not given."""
    text = _plain(text)
    if match := re.fullmatch(r"(\d{4})(?:[-/. ](\d\d?)(?:[-/. ](\d\d?))?|(\d\d)(\d\d))?", text):
        return int(match[1]), int(match[2] or match[4] or 0), int(match[3] or match[5] or 0)
    if match := _YEAR_LAST.fullmatch(text):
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
    if not 1850 <= year + SOLAR_HIJRI_OFFSET * solar < 2200:
        raise ValueError("the year is impossible")
    calendar = _SOLAR_HIJRI if solar else Calendar()
    try:
        date = calendar.day(year, month or 7, day or (15 if month else 1))
    except ValueError:
        raise ValueError(f"the {calendar.name} calendar has no such day") from None
    return Day(date, bool(month and day), (month, day) == (1, 1), solar)
