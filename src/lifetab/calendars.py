"""Dates and reporting years, in the Gregorian and Solar Hijri calendars."""

import datetime as dt
from dataclasses import dataclass

import jdatetime

SOLAR_HIJRI_OFFSET = 621


@dataclass(frozen=True)
class Calendar:
    name: str = "gregorian"
    year_starts: str = "01-01"

    @property
    def offset(self) -> int:
        """What to add to a year to get the Gregorian year in which it starts."""
        return SOLAR_HIJRI_OFFSET if self.name == "solar_hijri" else 0

    @property
    def plausible_years(self) -> range:
        return {"solar_hijri": range(1250, 1500), "gregorian": range(1600, 2200)}.get(
            self.name, range(1250, 2200)
        )

    def day(self, year: int, month: int, day: int) -> dt.date:
        """The Gregorian date. Raises ValueError if the calendar has no such day."""
        if self.offset:
            return jdatetime.date(year, month, day).togregorian()
        return dt.date(year, month, day)

    def first_day(self, year: int) -> dt.date:
        month, day = (1, 1) if self.offset else map(int, self.year_starts.split("-"))
        return self.day(year, month, day)

    def decimal_year(self, date: str) -> float:
        """The date in Gregorian calendar years, as published methods measure intervals."""
        return Calendar().time(self.day(*map(int, date.split("-"))).isoformat())

    def time(self, date: str) -> float:
        """A YYYY-MM-DD date on the scale where reporting year Y is [Y, Y + 1)."""
        year, month, day_of_month = map(int, date.split("-"))
        day = self.day(year, month, day_of_month)
        if day < self.first_day(year):
            year -= 1
        start = self.first_day(year)
        return year + (day - start) / (self.first_day(year + 1) - start)
