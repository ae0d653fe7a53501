"""Files with a row for each death. No message here may quote a cell."""

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.choices import Severity
from lifetab.intake.meanings import labels
from lifetab.intake.records.cells import Distinct, Sheet, rows_named, whole_number
from lifetab.intake.records.days import (
    Dated,
    as_number,
    days_of_birth,
    days_of_death,
    stated_years,
    year_written,
)
from lifetab.phrases import say

# Beside 1 and 2, or the letters of the two sexes, agencies write these for a sex not known.
_CODES_OF_NO_SEX = (0, 3, 8, 9, 98, 99)
_LETTERS_OF_NO_SEX = ("i", "x", "n", "u")
# Our own judgement. If more records than this are of another year than the one that the settings
# give, they are no late registrations; and if more have a code for no sex, it is that of a sex.
_LARGEST_MINORITY = 0.2
_SEX_LABELS = say(
    "unreadable.sex_codes",
    "Say what its codes mean, as in `labels: {{sex: {{0: female, 1: male, 9: unknown}}}}`.",
)


def _sexes(sheet: Sheet) -> Distinct:
    texts = sheet.texts("sex")
    meanings = labels.sex_meanings(texts.values, sheet.titles.values())
    has_both_sexes = {"female", "male"} <= set(meanings.values())
    for text, rows in zip(texts.values, texts.rows_of_each, strict=True):
        if whole_number(text) in _CODES_OF_NO_SEX or text.casefold() in _LETTERS_OF_NO_SEX:
            if has_both_sexes and rows <= max(_LARGEST_MINORITY * len(texts.codes), 1):
                meanings[text] = "unknown"
            elif meanings.get(text) == "both":  # as a total's code, which no person has
                del meanings[text]

    def sex(text: str) -> str | None:
        if text not in meanings:
            raise ValueError
        return meanings[text] if meanings[text] in ("female", "male") else None

    return sheet.parsed("sex", sex, texts, _SEX_LABELS)


def _birthday(born: Dated, calendar: Calendar) -> int | None:
    return as_number(born.day.date, calendar) if born.day.exact and not born.day.new_year else None


def _month(died: Dated, calendar: Calendar) -> int | None:
    return as_number(died.day.date, calendar) // 100 % 100 if died.has_month else None


def _possible_ages(age: pd.Series, table: pd.DataFrame, sheet: Sheet) -> pd.Series:
    """`age` is worked out from the dates. It is made null where it cannot be right."""
    possible = age.between(0, labels.OLDEST_AGE)
    impossible = (~possible).fillna(False) & table["age"].isna() & table["birth_day"].notna()
    if impossible.any():
        message = say(
            "impossible_age",
            "in {count:,} row(s) the dates give an impossible age, which counts as unknown.",
            count=impossible.sum(),
        )
        sheet.findings.add(
            "warning", "impossible_age", message, sheet.file.name, impossible.idxmax()
        )
    # A birth known only by its year may seem to follow an infant's death.
    infant = (age == -1).fillna(False) & table["birth_day"].isna()
    return age.where(possible.fillna(False)).mask(infant, 0).astype("Int16")


def _report_other_years(stated: pd.Series, dated: pd.Series, sheet: Sheet) -> None:
    rows = stated.index[(stated != dated).fillna(False)]
    if rows.empty:
        return
    message = say(
        "year_against_date",
        "in {rows}, the date of death is not in the year under which it counts.",
        rows=rows_named(rows),
    )
    severity: Severity = "warning"
    if sheet.file.source.year is None:
        hint = sheet.hint("labels", {sheet.titles.get("year", "year"): "ignore"})
        message += say(
            "year_against_date.column", " To count by the dates, give {hint}.", hint=hint
        )
    else:
        message += say(
            "year_against_date.hint", " To count by the dates, remove `year` from this input."
        )
        if len(rows) > _LARGEST_MINORITY * len(stated):
            severity = "error"
    sheet.findings.add(severity, "year_against_date", message, sheet.file.name, rows[0])


def _years(sheet: Sheet, deaths: Distinct, calendar: Calendar) -> pd.Series:
    rows = sheet.cells.index
    stated = pd.Series(stated_years(sheet, calendar).column("Int16"), rows)
    dated = pd.Series(deaths.column("Int16", lambda died: calendar.year_of(died.day.date)), rows)
    has_month = deaths.where(lambda died: died.has_month)
    if "death_date" not in sheet:  # the year is a part of the date
        return dated.where(has_month & stated.notna(), stated)
    if sheet.file.source.calendar not in (None, calendar.name):
        return dated.where(has_month | stated.isna(), stated)  # only a date converts exactly
    _report_other_years(stated, dated.where(has_month), sheet)
    return stated.fillna(dated)


def typed_persons(sheet: Sheet, ages: Distinct, calendar: Calendar) -> pd.DataFrame:
    """region, sex, year and age, and the days of birth and death as numbers; null where unknown."""
    births, deaths = days_of_birth(sheet), days_of_death(sheet)
    table = pd.DataFrame(index=sheet.cells.index)
    table["region"] = sheet.parsed("region", labels.parse_region).column("category")
    table["sex"] = _sexes(sheet).column("category")
    table["age"] = ages.column("Int16", lambda age: age[0])
    table["year"] = _years(sheet, deaths, calendar)
    table["month"] = deaths.column("Int8", lambda died: _month(died, calendar))
    table["birth_day"] = births.column("Int32", lambda born: _birthday(born, calendar))
    table["birth_year"] = births.column("Int16", lambda born: year_written(born.day, calendar))
    table["death_day"] = deaths.column(
        "Int32", lambda died: died.day.date.toordinal() if died.day.exact else None
    )
    born = births.column("Int32", lambda born: as_number(born.day.date, calendar))
    died = deaths.column("Int32", lambda died: as_number(died.day.date, calendar))
    age_from_dates = pd.Series((died - born) // 10_000, table.index)
    is_rough = table["age"].isna() & births.where(lambda born: not born.has_month)
    if (is_rough & age_from_dates.notna()).mean() > 0.5:
        message = say(
            "odd_ages.from_birth_year",
            "most ages come from the year of birth alone, so many are a year out, and infant"
            " mortality is too low. Give the age, or the whole date of birth.",
        )
        sheet.findings.add("warning", "odd_ages", message, sheet.file.name)
    table["age"] = table["age"].fillna(_possible_ages(age_from_dates, table, sheet))
    return table
