"""Dates and reporting years, in the Gregorian and Solar Hijri calendars."""

import datetime as dt
from dataclasses import dataclass
from functools import cache

import jdatetime

PANDEMIC = (2020, 2021, 2022)  # COVID-19, in Gregorian years
SOLAR_HIJRI_OFFSET = 621  # The Solar Hijri year 1400 began in March 2021.


def _year_month_day(date: str) -> tuple[int, int, int]:
    year, month, day = date.split("-")
    return int(year), int(month), int(day)


@dataclass(frozen=True)
class Calendar:
    """A calendar, and the day (MM-DD) on which a Gregorian reporting year starts."""

    name: str = "gregorian"
    year_starts: str = "01-01"

    @property
    def offset(self) -> int:
        """What to add to a year to get the Gregorian year in which it starts."""
        return SOLAR_HIJRI_OFFSET if self.name == "solar_hijri" else 0

    @property
    def plausible_years(self) -> range:
        """Our own limits. They do not overlap, so a year of the other calendar is noticed."""
        if self.name == "solar_hijri":
            return range(1250, 1500)
        if self.name == "gregorian":
            return range(1600, 2200)
        return range(1250, 2200)  # The calendar is not known, so a year of either will do.

    def day(self, year: int, month: int, day: int) -> dt.date:
        """The Gregorian date. Raises ValueError if the calendar has no such day."""
        if self.name == "solar_hijri":
            return jdatetime.date(year, month, day).togregorian()
        return dt.date(year, month, day)

    @cache  # noqa: B019 (calendars are few, and live as long as the process)
    def first_day(self, year: int) -> dt.date:
        """The Gregorian date on which a reporting year starts."""
        if self.name == "solar_hijri":
            return self.day(year, 1, 1)
        month, day = self.year_starts.split("-")
        return self.day(year, int(month), int(day))

    def decimal_year(self, date: str) -> float:
        """The date in Gregorian calendar years, as published methods measure intervals."""
        gregorian_day = self.day(*_year_month_day(date))
        return Calendar().time(gregorian_day.isoformat())

    def year_of(self, day: dt.date) -> int:
        """The reporting year in which a Gregorian date falls."""
        year = day.year - self.offset
        if day < self.first_day(year):
            return year - 1
        return year

    def time(self, date: str) -> float:
        """A YYYY-MM-DD date on the scale where reporting year Y is [Y, Y + 1)."""
        day = self.day(*_year_month_day(date))
        year = self.year_of(day)
        start = self.first_day(year)
        return year + (day - start) / (self.first_day(year + 1) - start)
