"""Files with a row for each death. No message here may quote a cell."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import jdatetime
import numpy as np
import pandas as pd

from lifetab.calendars import SOLAR_HIJRI_OFFSET, Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.files import Located
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.dates import order_of, parse_day
from lifetab.intake.meanings.text import tidy

_MOST_UNREADABLE = 0.2
_BLANKS = ("", "-", "..", "?", "na", "n/a", "null", "none", "nan", "unknown", "نامشخص")


def _meanings(
    column: pd.Series, parser: Callable[[str], Any], file: Located, findings: Findings
) -> tuple[np.ndarray, list[Any]]:
    """A code for each row, and each code's meaning: None if blank or unreadable.

    Real lists have slips, so a few unreadable cells are only warned of.
    """
    codes, distinct = column.factorize()
    texts = distinct.tolist()
    meanings: list[Any] = [None] * len(texts)
    blank = np.array([text.casefold() in _BLANKS for text in texts])
    for place in np.flatnonzero(~blank):
        with suppress(ValueError):
            meanings[place] = parser(texts[place])
    unreadable = (~blank & np.array([meaning is None for meaning in meanings]))[codes]
    if count := int(unreadable.sum()):
        fatal = count > _MOST_UNREADABLE * (~blank)[codes].sum() and count > 3
        outcome = (
            "Check that it is the right column, and how it is written"
            if fatal
            else "They count as unknown"
        )
        rows = ", ".join(map(str, column.index[unreadable][:5]))
        findings.add(
            "error" if fatal else "warning",
            f"unreadable_{column.name}",
            f"{column.name} cannot be read in {count:,} row(s), such as {rows}. {outcome}.",
            file.name,
            column.index[unreadable][0],
        )
    return codes, meanings


def _whole_years(text: str) -> int:
    """Completed years. A fraction is an infant's, or an exact age."""
    with suppress(ValueError):
        if 0 <= (years := float(tidy(text).replace("٫", "."))) <= labels.OLDEST_AGE:
            return int(years)
    start, width = labels.parse_age(text)
    if start is None or (width or 0) > 1:
        raise ValueError
    return start


def typed_persons(
    cells: pd.DataFrame, file: Located, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """region, sex, year and age, and the days of birth and death as numbers; null where unknown."""
    table = pd.DataFrame(index=cells.index)

    def read(
        name: str, parser: Callable[[str], Any], dtype: str, **parts: Callable[[Any], Any]
    ) -> None:
        codes, meanings = (
            _meanings(cells[name], parser, file, findings)
            if name in cells
            else (np.zeros(len(cells), int), [None])
        )
        for target, part in (parts or {name: lambda meaning: meaning}).items():
            table[target] = pd.array(
                [None if meaning is None else part(meaning) for meaning in meanings], dtype
            ).take(codes)

    def days(name: str) -> Callable[[str], Any]:
        try:
            return partial(
                parse_day,
                order=file.source.date_order
                or order_of(cells[name].unique() if name in cells else ()),
            )
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    def stamp(day: Any) -> int:
        # In the calendar of the settings: birthdays drift by a day between the two.
        date = jdatetime.date.fromgregorian(date=day.date) if calendar.offset else day.date
        return date.year * 10_000 + date.month * 100 + date.day

    read("region", labels.parse_region, "str")
    read("sex", labels.parse_sex, "str", sex=lambda sex: sex if sex in ("female", "male") else None)
    read("age", _whole_years, "Int64")
    read("year", partial(labels.parse_year, calendar=calendar), "Int64")
    read(
        "birth_date",
        days("birth_date"),
        "Int64",
        born=stamp,
        birth_day=lambda day: stamp(day) if day.exact and not day.new_year else None,
        birth_year=lambda day: (
            day.written_year + SOLAR_HIJRI_OFFSET * day.solar_hijri - calendar.offset
        ),
    )
    read(
        "death_date",
        days("death_date"),
        "Int64",
        died=stamp,
        death_day=lambda day: day.date.toordinal() if day.exact else None,
        death_year=lambda day: calendar.year_of(day.date),
    )
    age = (table["died"] - table["born"]) // 10_000
    if (
        impossible := ((age < 0) | (age > labels.OLDEST_AGE)).fillna(False)
        & table["age"].isna()
        & table["birth_day"].notna()
    ).any():
        findings.add(
            "warning",
            "impossible_age",
            f"in {impossible.sum():,} row(s) the dates give an impossible age, which counts as"
            " unknown.",
            file.name,
            impossible.idxmax(),
        )
    # A birth known only by its year may seem to follow an infant's death.
    age = age.mask(((age == -1) & table["birth_day"].isna()).fillna(False), 0)
    table["age"] = table["age"].fillna(age.where(age.between(0, labels.OLDEST_AGE).fillna(False)))
    table["year"] = table["year"].fillna(table["death_year"])
    return table.drop(columns=["born", "died", "death_year"])
