"""The days of birth and death: from one column, or from columns for the year, month and day."""

import datetime as dt
import re
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import jdatetime

from lifetab.calendars import SOLAR_HIJRI_OFFSET, Calendar
from lifetab.errors import InputError
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.dates import Day, date_parts, order_of, parse_day
from lifetab.intake.meanings.text import tidy
from lifetab.intake.records.cells import Distinct, Sheet, is_blank, whole_number
from lifetab.intake.records.choice import BIRTH_PARTS, DEATH_PARTS
from lifetab.phrases import say

_UNKNOWN_YEARS = (0, 9998, 9999)
_UNKNOWN_PARTS = (0, 88, 98, 99)  # of a month or a day
_RUN_TOGETHER = re.compile(r"(\d\d?)(\d\d)(\d{4})(?:\.0+)?")


class Dated(NamedTuple):
    day: Day
    has_month: bool


def as_number(day: dt.date, calendar: Calendar) -> int:
    """YYYYMMDD, in the calendar of the settings: birthdays drift by a day between the two."""
    date = jdatetime.date.fromgregorian(date=day) if calendar.offset else day
    return date.year * 10_000 + date.month * 100 + date.day


def year_written(day: Day, calendar: Calendar) -> int:
    """The year of the settings' calendar that goes with the year as it was written."""
    return day.written_year + (SOLAR_HIJRI_OFFSET if day.solar_hijri else 0) - calendar.offset


def _dated(year: int, month: int, day: int) -> Dated | None:
    if year in _UNKNOWN_YEARS:
        return None
    if month in _UNKNOWN_PARTS:
        return Dated(parse_day(str(year)), has_month=False)
    text = f"{year}-{month}" if day in _UNKNOWN_PARTS else f"{year}-{month}-{day}"
    return Dated(parse_day(text), has_month=True)


def _of_text(text: str, order: str) -> Dated | None:
    year_and_month = re.fullmatch(r"(\d{4})(0[1-9]|1[0-2])", tidy(text))
    if year_and_month:
        return _dated(int(year_and_month[1]), int(year_and_month[2]), 0)
    with suppress(ValueError):
        return _dated(*date_parts(text, order))
    year, part = labels.period_of(text) or (None, None)
    if year is None or part is None or part[0] != "month":
        raise ValueError
    return _dated(year, part[1], 0)


def _is_date(text: str) -> bool:
    try:
        parse_day(text)
    except ValueError:
        return False
    return True


def _parted(texts: list[str]) -> list[str]:
    """Brazil writes 24092016. Few such dates can also be read with the year first."""
    matches = {text: _RUN_TOGETHER.fullmatch(text) for text in texts}
    run_together = [text for text, match in matches.items() if match]
    if sum(map(_is_date, run_together[:1000])) >= len(run_together[:1000]) / 2:
        return texts
    return ["/".join(match.groups()) if match else text for text, match in matches.items()]


def _of_one_column(sheet: Sheet, name: str) -> Distinct:
    codes, texts = sheet.texts(name)
    texts = _parted(texts)
    try:
        order = sheet.file.source.date_order or order_of(texts)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return sheet.parsed(name, partial(_of_text, order=order), Distinct(codes, texts))


def _number(text: str) -> int:
    """Of a month or a day, with 0 if it is not known. A month may have its name."""
    if is_blank(text):
        return 0
    number = whole_number(text)
    if number is not None:
        return number
    _, part = labels.period_of(text) or (None, None)
    if part is None or part[0] != "month":
        raise ValueError
    return part[1]


def _of_parts(parts: tuple[str, str, str]) -> Dated | None:
    year, month, day = parts
    if is_blank(year) or whole_number(year) in _UNKNOWN_YEARS:
        return None
    return _dated(labels.parse_year(year, Calendar("either")), _number(month), _number(day))


def days_of_birth(sheet: Sheet) -> Distinct:
    if "birth_date" in sheet or "birth_year" not in sheet:
        return _of_one_column(sheet, "birth_date")
    return sheet.parsed("birth_date", _of_parts, sheet.combinations(*BIRTH_PARTS))


def days_of_death(sheet: Sheet) -> Distinct:
    if "death_date" in sheet or "month" not in sheet:
        return _of_one_column(sheet, "death_date")
    return sheet.parsed("death_date", _of_parts, sheet.combinations(*DEATH_PARTS))


def stated_years(sheet: Sheet, calendar: Calendar) -> Distinct:
    """A year of the other calendar is taken as the one that starts in the same Gregorian year."""
    its_own = Calendar(sheet.file.source.calendar or calendar.name)

    def year(text: str) -> int | None:
        if whole_number(text) in _UNKNOWN_YEARS:
            return None
        return labels.parse_year(text, its_own) + its_own.offset - calendar.offset

    other = "gregorian" if its_own.offset else "solar_hijri"
    remedy = say(
        "unreadable.calendar",
        "If the years are of another calendar, give `calendar: {calendar}`.",
        calendar=other,
    )
    return sheet.parsed("year", year, remedy=remedy)
