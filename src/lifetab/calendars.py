"""Dates and reporting years, in the Gregorian and Solar Hijri calendars."""

import datetime as dt
from dataclasses import dataclass
from functools import cache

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

    @cache  # noqa: B019 (calendars are few, and live as long as the process)
    def first_day(self, year: int) -> dt.date:
        month, day = (1, 1) if self.offset else map(int, self.year_starts.split("-"))
        return self.day(year, month, day)

    def decimal_year(self, date: str) -> float:
        """The date in Gregorian calendar years, as published methods measure intervals."""
        return Calendar().time(self.day(*map(int, date.split("-"))).isoformat())

    def year_of(self, day: dt.date) -> int:
        """The reporting year in which a Gregorian date falls."""
        year = day.year - self.offset
        return year - (day < self.first_day(year))

    def time(self, date: str) -> float:
        """A YYYY-MM-DD date on the scale where reporting year Y is [Y, Y + 1)."""
        day = self.day(*map(int, date.split("-")))
        year = self.year_of(day)
        start = self.first_day(year)
        return year + (day - start) / (self.first_day(year + 1) - start)
