"""Files with a row for each death. No message here may quote a cell."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import jdatetime
import numpy as np
import pandas as pd

from lifetab.calendars import SOLAR_HIJRI_OFFSET, Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.files import Located
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.dates import Day, order_of, parse_day
from lifetab.intake.meanings.text import tidy

# Our own judgement: more unreadable cells than both of these mean a wrong column, not slips.
_LARGEST_UNREADABLE_SHARE = 0.2
_MOST_SLIPS_IN_A_SHORT_LIST = 3
_BLANKS = ("", "-", "..", "?", "na", "n/a", "null", "none", "nan", "unknown", "نامشخص")


class _Parsed(NamedTuple):
    """A column whose distinct cells were each parsed once."""

    codes: np.ndarray  # each row's place in `meanings`
    meanings: list[Any]  # None if blank or unreadable

    def column(self, dtype: str, part: Callable[[Any], Any] = lambda meaning: meaning) -> Any:
        """Each row's meaning, or what `part` makes of it."""
        values = [None if meaning is None else part(meaning) for meaning in self.meanings]
        return pd.array(values, dtype).take(self.codes)


def _parsed(
    cells: pd.DataFrame, name: str, parser: Callable[[str], Any], file: Located, findings: Findings
) -> _Parsed:
    """Real lists have slips, so a few unreadable cells are only warned of."""
    if name not in cells:
        return _Parsed(np.zeros(len(cells), int), [None])
    column = cells[name]
    codes, distinct = column.factorize()
    texts = distinct.tolist()
    meanings: list[Any] = [None] * len(texts)
    blank = np.array([text.casefold() in _BLANKS for text in texts])
    for place in np.flatnonzero(~blank):
        with suppress(ValueError):
            meanings[place] = parser(texts[place])
    unreadable = (~blank & np.array([meaning is None for meaning in meanings]))[codes]
    count = np.count_nonzero(unreadable)
    if count:
        filled = np.count_nonzero(~blank[codes])
        rows = column.index[unreadable]
        examples = ", ".join(map(str, rows[:5]))
        message = f"{name} cannot be read in {count:,} row(s), such as {examples}."
        if count > max(_LARGEST_UNREADABLE_SHARE * filled, _MOST_SLIPS_IN_A_SHORT_LIST):
            message += " Check that it is the right column, and how it is written."
            findings.add("error", f"unreadable_{name}", message, file.name, rows[0])
        else:
            message += " They count as unknown."
            findings.add("warning", f"unreadable_{name}", message, file.name, rows[0])
    return _Parsed(codes, meanings)


def _whole_years(text: str) -> int:
    """Completed years. A fraction is an infant's, or an exact age."""
    with suppress(ValueError):
        years = float(tidy(text).replace("٫", "."))
        if 0 <= years <= labels.OLDEST_AGE:
            return int(years)
    start, width = labels.parse_age(text)
    if start is None or (width or 0) > 1:
        raise ValueError
    return start


def _parsed_days(cells: pd.DataFrame, name: str, file: Located, findings: Findings) -> _Parsed:
    try:
        order = file.source.date_order or order_of(cells[name].unique() if name in cells else ())
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return _parsed(cells, name, partial(parse_day, order=order), file, findings)


def _as_number(day: Day, calendar: Calendar) -> int:
    """YYYYMMDD, in the calendar of the settings: birthdays drift by a day between the two."""
    date = jdatetime.date.fromgregorian(date=day.date) if calendar.offset else day.date
    return date.year * 10_000 + date.month * 100 + date.day


def _birthday(day: Day, calendar: Calendar) -> int | None:
    return _as_number(day, calendar) if day.exact and not day.new_year else None


def _birth_year(day: Day, calendar: Calendar) -> int:
    year = day.written_year
    if day.solar_hijri:
        year += SOLAR_HIJRI_OFFSET
    return year - calendar.offset


def _possible_ages(age: pd.Series, table: pd.DataFrame, file: str, findings: Findings) -> pd.Series:
    """`age` is worked out from the dates. It is made null where it cannot be right."""
    possible = age.between(0, labels.OLDEST_AGE)
    impossible = (~possible).fillna(False) & table["age"].isna() & table["birth_day"].notna()
    if impossible.any():
        message = (
            f"in {impossible.sum():,} row(s) the dates give an impossible age, which counts as"
            " unknown."
        )
        findings.add("warning", "impossible_age", message, file, impossible.idxmax())
    # A birth known only by its year may seem to follow an infant's death.
    infant = (age == -1).fillna(False) & table["birth_day"].isna()
    return age.where(possible.fillna(False)).mask(infant, 0)


def typed_persons(
    cells: pd.DataFrame, file: Located, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """region, sex, year and age, and the days of birth and death as numbers; null where unknown."""
    regions = _parsed(cells, "region", labels.parse_region, file, findings)
    sexes = _parsed(cells, "sex", labels.parse_sex, file, findings)
    ages = _parsed(cells, "age", _whole_years, file, findings)
    years = _parsed(cells, "year", partial(labels.parse_year, calendar=calendar), file, findings)
    births = _parsed_days(cells, "birth_date", file, findings)
    deaths = _parsed_days(cells, "death_date", file, findings)

    table = pd.DataFrame(index=cells.index)
    table["region"] = regions.column("str")
    table["sex"] = sexes.column("str", lambda sex: sex if sex in ("female", "male") else None)
    table["age"] = ages.column("Int64")
    table["year"] = years.column("Int64")
    table["birth_day"] = births.column("Int64", partial(_birthday, calendar=calendar))
    table["birth_year"] = births.column("Int64", partial(_birth_year, calendar=calendar))
    table["death_day"] = deaths.column(
        "Int64", lambda day: day.date.toordinal() if day.exact else None
    )

    born = births.column("Int64", partial(_as_number, calendar=calendar))
    died = deaths.column("Int64", partial(_as_number, calendar=calendar))
    age_from_dates = pd.Series((died - born) // 10_000, cells.index)
    table["age"] = table["age"].fillna(_possible_ages(age_from_dates, table, file.name, findings))
    year_of_death = deaths.column("Int64", lambda day: calendar.year_of(day.date))
    table["year"] = table["year"].fillna(pd.Series(year_of_death, cells.index))
    return table
