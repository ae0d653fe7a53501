"""What the labels in a table mean: headers, sexes, ages, years and dates.

Each parser takes a cell's text and raises ValueError, with the remedy, if it cannot tell.
"""

import re

from lifetab.calendars import Calendar
from lifetab.intake.text import fold, tidy

_HEADERS = {
    "region": "region, province, state, area, country",
    "year": "year",
    "date": "date, census date",
    "sex": "sex, gender",
    "age": "age, age group",
    "deaths": "deaths, death",
    "population": "population, pop, exposure, person years",
    "births": "births, live births",
    "migration": "migration, net migration, net migrants",
    "completeness": "completeness",
    "lower": "lower",
    "upper": "upper",
    "record_id": "record id, id",
    "national_id": "national id",
    "given_name": "given name, first name",
    "family_name": "family name, last name, surname",
    "father_name": "father name",
    "birth_date": "birth date, date of birth",
    "death_date": "death date, date of death",
    "count": "count",
    "decision": "decision",
    "list_1": "list 1",
    "list_2": "list 2",
    "record_id_1": "record id 1",
    "record_id_2": "record id 2",
    "mx": "mx, nmx, m(x), rate, death rate",
    "qx": "qx, nqx, q(x)",
    "lx": "lx, l(x), survivors",
    "1q0": "1q0, q0, imr, infant mortality",
    "5q0": "5q0, u5mr, under five mortality",
    "ax": "ax, nax, a(x)",
}
_SEXES = {
    "female": "female, females, f, women",
    "male": "male, males, m, men",
    "both": "both, both sexes, total",
    "unknown": "unknown",
}


def _lookup(synonyms: dict[str, str]) -> dict[str, str]:
    return {fold(word): name for name, words in synonyms.items() for word in words.split(",")}


HEADERS, SEXES = _lookup(_HEADERS), _lookup(_SEXES)
OLDEST_AGE = 130
# Width of an age written as a bare number: a single year, or the start of a group.
BARE = 0


def parse_sex(text: str) -> str:
    if fold(text) not in SEXES:
        raise ValueError("write female, male, both or unknown")
    return SEXES[fold(text)]


def parse_age(text: str) -> tuple[int | None, int | None]:
    """(start, width). The open group has no width, and unknown age has neither."""
    text = tidy(text).casefold()
    if text == "unknown":
        return None, None
    match = re.fullmatch(r"(\d{1,3})(?:\.0+)? ?(?:(\+)|- ?(\d{1,3}))?", text)
    if not match:
        raise ValueError("write it like 0, 1-4, 85+ or unknown")
    start, last = int(match[1]), int(match[3] or match[1])
    if not start <= last <= OLDEST_AGE:
        raise ValueError(f"ages run upwards, from 0 to {OLDEST_AGE}")
    return start, None if match[2] else last - start + 1 if match[3] else BARE


def parse_year(text: str, calendar: Calendar) -> int:
    match = re.fullmatch(r"(\d{4})(?:\.0+)?", tidy(text))
    if not match:
        raise ValueError("write one year, in four digits")
    if int(match[1]) not in calendar.plausible_years:
        other = "gregorian" if calendar.offset else "solar_hijri"
        raise ValueError(
            f"it is no likely {calendar.name} year. Correct it, or set `calendar: {other}`"
        )
    return int(match[1])


def parse_date(text: str, calendar: Calendar) -> str:
    """YYYY-MM-DD, in the same calendar."""
    match = re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T]00:00.*)?", tidy(text))
    if not match:
        raise ValueError("write it as year-month-day, like 2016-09-24")
    year, month, day = parse_year(match[1], calendar), int(match[2]), int(match[3])
    try:
        calendar.day(year, month, day)
    except ValueError:
        raise ValueError(f"the {calendar.name} calendar has no such day") from None
    return f"{year}-{month:02}-{day:02}"


def parse_region(text: str) -> str:
    if not tidy(text):
        raise ValueError("every row needs its region")
    return tidy(text)
