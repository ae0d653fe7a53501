"""What the names of the files say, against what was found in them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from lifetab.calendars import SOLAR_HIJRI_OFFSET, Calendar
from lifetab.findings import Findings, runs, some
from lifetab.intake.files import Located
from lifetab.intake.meanings.lexicon import phrases
from lifetab.intake.meanings.text import tidy
from lifetab.intake.near_misses import YEAR_IN_A_NAME
from lifetab.phrases import file_path, say

# A year that is not the start of a date, such as the day on which the file was downloaded.
_YEAR = re.compile(rf"{YEAR_IN_A_NAME}(?!\d|[-_.]\d\d[-_.]\d\d)")
# As in deaths_2019-07, deaths_2019Q3 and deaths_2019W30, but not in a date or a version (2019_2).
_PART = r"(?:q(?P<quarter>[1-4])|w(?P<week>[0-5]?\d)|m?(?P<month>0[1-9]|1[0-2]))"
_PERIODS = (
    re.compile(rf"(?i)(?P<year>{YEAR_IN_A_NAME})[-_. /]?{_PART}(?![-_.]?\d)"),
    re.compile(rf"(?i)(?<![a-z\d])(?<!\d[-_.]){_PART}[-_. ](?P<year>{YEAR_IN_A_NAME})(?!\d)"),
)
# Such a number is a month only if other files of the year are named after months 10 to 12.
_BARE_MONTH = re.compile(rf"(?P<year>{YEAR_IN_A_NAME})[-_. /](?P<month>[1-9])(?![-_.]?\d)")
_SPAN = re.compile(rf"({YEAR_IN_A_NAME})(?:[-_ ]|[-_ ]?to[-_ ]?)({YEAR_IN_A_NAME})(?!\d)")
# A year of one calendar overlaps two of the other.
_SAME_YEAR = (0, SOLAR_HIJRI_OFFSET, SOLAR_HIJRI_OFFSET + 1)


def _year_named(file: Located) -> int | None:
    years = set(_YEAR.findall(tidy(file.path.name)))
    return int(years.pop()) if len(years) == 1 else None


def _year_held(table: pd.DataFrame) -> int | None:
    """Its only year. A name may stand for anything in a file of many."""
    years = table["year"] if "year" in table else table["date"].str[:4]
    distinct = years.dropna().unique()
    return int(distinct[0]) if len(distinct) == 1 else None


def check_years_in_names(read: Sequence[tuple[Located, pd.DataFrame]], findings: Findings) -> None:
    """For the files of one input of counts."""
    named = []
    for file, table in read:
        in_name, held = _year_named(file), _year_held(table)
        # Corrections and late registrations are often named after the year in which they came.
        comes_later = file.source.adds or (file.source.revises and file.source.path == file.name)
        if in_name and held and not (comes_later and in_name > held):
            named.append((file, in_name, held))
    # Yearbooks are all named after the year of their printing.
    lags = {in_name - held for _, in_name, held in named}
    if len(named) > 1 and lags in ({1}, {2}):
        return
    for file, in_name, held in named:
        if abs(in_name - held) not in _SAME_YEAR:
            message = say(
                "year_in_name",
                "its name says {named}, but its counts are read as those of {held}. If it is"
                " another year's file, replace it; if not, rename it.",
                named=in_name,
                held=held,
            )
            findings.add("warning", "year_in_name", message, file.name)


def check_spans_in_names(
    read: Sequence[tuple[Located, pd.DataFrame]], calendar: Calendar, findings: Findings
) -> None:
    """A file named as deaths_2010-2020 has those years, unless it was cut short or is stale."""
    for file, table in read:
        span = _SPAN.search(tidy(file.path.name))
        is_filtered = file.source.only_years or file.source.where
        if not span or "year" not in table or is_filtered or file.source.adds:
            continue
        first, last = int(span[1]), int(span[2])
        held = set(table["year"].dropna().unique())
        # Two years in a row may be the name of one, as 2019-2020 is of a fiscal year.
        if last - first < 2 or not held & set(range(first, last + 1)):
            continue
        # Of several fiscal years, the name has one more than the file.
        is_fiscal = calendar.year_starts != "01-01" and max(held) - min(held) == last - first - 1
        if (min(held) > first or max(held) < last) and not is_fiscal:
            message = say(
                "year_in_name.span",
                "its name says {first}-{last}, but its counts are read as those of {held}. If it"
                " is cut short or an earlier edition, replace it; if not, rename it.",
                first=first,
                last=last,
                held=runs(held),
            )
            findings.add("warning", "year_in_name", message, file.name)


class Period(NamedTuple):
    year: int
    unit: str  # week, month or quarter
    part: int


def _period_named(file: Located) -> Period | None:
    """The part of a year that a file is named after. The year may be its folder's name."""
    name = tidy(file.path.stem)
    if not re.search(YEAR_IN_A_NAME, name):
        without_first_word = re.sub(r"^[^\W\d]{2,}[-_ ]", "", name)
        name = f"{tidy(file.path.parent.name)}/{without_first_word}"
    for pattern in _PERIODS:
        match = pattern.search(name)
        if match:
            unit = next(unit for unit in ("quarter", "week", "month") if match[unit])
            return Period(int(match["year"]), unit, int(match[unit]))
    years = _YEAR.findall(name)
    words = phrases(name.replace("_", " "), ("months",))
    months = [word.meanings["months"] for word in words if word.meanings]
    if len(years) == len(months) == 1:
        return Period(int(years[0]), "month", int(months[0]))
    return None


def periods_named(files: Sequence[Located]) -> dict[str, Period]:
    """By the name of each file that adds, and is named after a part of a year."""
    adding = [file for file in files if file.source.adds]
    named = {file.name: period for file in adding if (period := _period_named(file))}
    monthly_years = {period.year for period in named.values() if period.unit == "month"}
    for file in adding:
        match = _BARE_MONTH.search(tidy(file.path.stem))
        if match and file.name not in named and int(match["year"]) in monthly_years:
            named[file.name] = Period(int(match["year"]), "month", int(match["month"]))
    return named


def check_passed_over(files: Sequence[Located], findings: Findings) -> None:
    for file in files:
        if file.passed_over:
            message = say(
                "file_passed_over",
                "{files} is named like the files of inputs.{name}, but {pattern} does not match"
                " it, so it is not read. Rename it or name it in the settings; if it is not an"
                " input, move it away.",
                files=some(map(file_path, file.passed_over)),
                name=file.input,
                pattern=file_path(file.source.path),
            )
            findings.add("warning", "file_passed_over", message)
