"""What the labels in a table mean: sexes, ages, years and dates.

Each parser takes a cell's text and raises ValueError, with the remedy, if it cannot tell.
"""

import re

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.intake.meanings.dates import MONTHS, date_parts
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import SEXES, TOTALS, UNKNOWN, key

OLDEST_AGE = 130
# Width of an age written as a bare number: a single year, or the start of a group.
BARE = 0
TOTAL = -1  # the age or year of a row that adds up the others
# Rewritten in this order, until only digits and the signs <, - and + are left.
_AGE_WORDS = (
    (r"^y_?(?=\d|lt|ge)|\b(?:ages?|aged|years?( old)?|yrs?|años|ans)\b", ""),
    (r"(?<=\d)y(?:rs?|ears?)?\b|سالگی|ساله|سال|\*", ""),
    (r"\bیک\b|\bone\b", "1"),
    (r"\bصد\b", "100"),
    (r"^\s*(?:lt|under|below|less than|کمتر از|زیر)", "<"),
    (r"^\s*(?:ge|>=|≥|\+)\s*(\d+)", r"\1+"),
    (r"(?:and|or|&) (?:over|older|above|more|up)|\bplus\b|y más|و ?(?:بیشتر|بالاتر)|به بالا", "+"),
    (r"\bto\b|تا|الی|_", "-"),
)
# The first and last age of each group that a spreadsheet takes for a date, and (start, width).
_TURNED_INTO_DATES = {(1, 4): (1, 4), (5, 9): (5, 5), (10, 14): (10, 5)}


def _code(text: str) -> str:
    """SDMX writes a code and its label, as in `F: Females`."""
    return re.sub(r"^([A-Z][\w-]*): ?\S.*", r"\1", tidy(text))


def is_total(text: str) -> bool:
    return key(_code(text)) in TOTALS


def are_totals(cells: pd.Series) -> pd.Series:
    return cells.isin([text for text in cells.unique().tolist() if is_total(text)])


def parse_sex(text: str) -> str:
    word = key(_code(text).removesuffix(".0"))
    if word not in SEXES:
        raise ValueError("write female, male, both or unknown; or 1 for male and 2 for female")
    return SEXES[word]


def _group_from_date(text: str) -> tuple[int, int] | None:
    """A spreadsheet makes 4 January or 1 April of 1-4, and October 2014 of 10-14."""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"[ t]00:00.*", "", text))
    numbers = []
    for word in words:
        if word[:3] in MONTHS:
            numbers.append(MONTHS.index(word[:3]) + 1)
        elif word.isdigit():
            numbers.append(int(word))
        else:
            numbers.append(-1)  # no part of a date
    years = [number for number in numbers if number > 1900]
    if len(numbers) == 3 and years:
        numbers = sorted(number for number in numbers if number not in years)
        if years[0] % 100 == 14 and numbers == [1, 10]:
            numbers = [10, 14]
    elif not any(word[:3] in MONTHS for word in words):
        return None
    if len(numbers) != 2:
        return None
    return _TURNED_INTO_DATES.get((min(numbers) % 100, max(numbers) % 100))


def parse_age(text: str) -> tuple[int | None, int | None]:
    """(start, width). The open group has no width, and unknown age has neither."""
    text = _code(text).casefold().replace("٫", ".")
    if key(text) in UNKNOWN:
        return None, None
    group = _group_from_date(text)
    if group:
        return group
    for words, sign in _AGE_WORDS:
        text = re.sub(words, sign, text)
    under = re.fullmatch(r"\s*<\s*([1-9]\d?)\s*", text)
    if under:
        return 0, int(under[1])
    match = re.fullmatch(r"\s*(\d{1,3})(?:\.0+)?\s*(?:(\+)|-\s*(\d{1,3}))?\s*", text)
    if not match:
        raise ValueError("write it like 0, 1-4, 85+ or unknown")
    first, plus, final = match.groups()
    start, last = int(first), int(final or first)
    if not start <= last <= OLDEST_AGE:
        raise ValueError(f"ages run upwards, from 0 to {OLDEST_AGE}")
    if plus:
        return start, None
    if final:
        return start, last - start + 1
    return start, BARE


def parse_year(text: str, calendar: Calendar) -> int:
    match = re.fullmatch(
        r"(?:سال ?|[xXyY])?(\d)[,. ]?(\d{3})(?:\.0+| ?\*+| ?\(\w{1,2}\))?", tidy(text)
    )
    if not match:
        raise ValueError("write one year, in four digits")
    year = int(match[1] + match[2])
    if year not in calendar.plausible_years:
        other = "gregorian" if calendar.offset else "solar_hijri"
        raise ValueError(
            f"it is no likely {calendar.name} year. Correct it, or set `calendar: {other}`"
        )
    return year


def parse_date(text: str, calendar: Calendar, order: str = "dmy") -> str:
    """YYYY-MM-DD, in the same calendar."""
    year, month, day = date_parts(text, order)
    parse_year(str(year), calendar)
    try:
        calendar.day(year, month, day)
    except ValueError:
        raise ValueError(
            f"give the day of the census, as a {calendar.name} date like {year}-09-24"
        ) from None
    return f"{year}-{month:02}-{day:02}"


def parse_region(text: str) -> str:
    if not tidy(text):
        raise ValueError("every row needs its region")
    return tidy(text)
