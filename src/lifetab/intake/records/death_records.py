"""A deaths file that has a row for each death."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.account import NothingLeft
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid
from lifetab.intake.layouts.header import MissingColumn
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.lexicon import meaning_of
from lifetab.intake.records import weights
from lifetab.intake.records.age_groups import in_groups
from lifetab.intake.records.ages import stated_ages
from lifetab.intake.records.cancelled import doubt_cancelled
from lifetab.intake.records.cells import Distinct, Sheet, rows_named
from lifetab.intake.records.choice import Found
from lifetab.intake.records.persons import typed_persons
from lifetab.intake.records.recognition import found_persons, with_hints, with_years_for_where
from lifetab.intake.records.register import Register
from lifetab.intake.records.repeats import find_repeats, marks_of, settled
from lifetab.intake.records.spare_ids import spare_id
from lifetab.intake.records.stillbirths import doubt_stillbirths, without_stillbirths
from lifetab.intake.records.tabulation import report_tabulation, tabulated
from lifetab.intake.records.years import check_not_in_the_future, only_wanted_years
from lifetab.phrases import say, tally

_OF_AGE = {"age", "birth_date", "birth_year", "age_months", "age_days"}


def _require_age_and_year(cells: pd.DataFrame) -> None:
    if not _OF_AGE & set(cells):
        raise InputError(
            "a row for each death needs the age or the date of birth. Name its column with"
            " `columns: {age: ...}` or `columns: {birth_date: ...}`."
        )
    if not {"year", "death_date"} & set(cells):
        raise InputError(
            "a row for each death needs the year or the date of death. Name its column with"
            " `columns: {death_date: ...}` or `columns: {year: ...}`, or give `year: from_name`."
        )


def _without_totals(sheet: Sheet) -> Sheet:
    """A last line such as `Total 1,047` is no death."""
    is_total = np.zeros(len(sheet.cells), bool)
    for name in ("region", "year", "month", "death_date", "sex", "age"):
        says_total = labels.are_totals(sheet.cells[name]).to_numpy() if name in sheet else None
        if says_total is not None and not says_total.all():
            is_total |= says_total
    if not is_total.any():
        return sheet
    rows = sheet.cells.index[is_total]
    if "deaths" in sheet:
        remedy = "Leave those rows out with `where` or `rows`"
        if sheet.file.source.records:
            remedy += "; or, if it is a table of counts, remove `records: true`"
        raise InputError(f"{rows_named(rows)}, are totals, and would be counted too. {remedy}.")
    message = say(
        "total_among_records",
        "{rows}, say that they are totals, and were left out.",
        rows=rows_named(rows),
    )
    sheet.findings.add("warning", "total_among_records", message, sheet.file.name, rows[0])
    return replace(sheet, cells=sheet.cells[~is_total])


def _sheet(grid: Grid, found: Found, file: Located, findings: Findings) -> Sheet:
    _require_age_and_year(found.cells)
    if meaning_of(found.titles.get("age", ""), "age_codings") and not file.source.age_coding:
        file = with_hints(file, age_coding=meaning_of(found.titles["age"], "age_codings"))
    if found.by_registration:
        message = say(
            "by_registration",
            "only the time of registration is given, so the deaths count under its year.",
        )
        findings.add("note", "by_registration", message, file.name)
    sheet = found.sheet(grid, file, findings)
    others = grid.cells[list(found.others)]
    doubt_cancelled(sheet, others)
    spare = None if {"national_id", "record_id"} & set(sheet.cells) else spare_id(others)
    if spare is not None:
        sheet = replace(sheet, cells=sheet.cells.assign(spare_id=spare))
    sheet = without_stillbirths(sheet, others)
    doubt_stillbirths(sheet, others)
    return _without_totals(sheet)


def _persons(
    sheet: Sheet, ages: Distinct, grid: Grid, calendar: Calendar, register: Register
) -> pd.DataFrame:
    """With the column `deaths` if a row stands for other than one."""
    file = sheet.file
    persons = typed_persons(sheet, ages, calendar)
    if persons["year"].isna().all():
        raise InputError("no death has a year. Check the column of years or dates.")
    if persons["age"].isna().all() and "age" not in sheet:
        if sheet.findings.has("unreadable_birth_date", "unreadable_death_date"):
            raise InputError(
                "its dates give no age. Write each year in four digits, or give the ages."
            )
        raise InputError(
            "a date of birth gives the age only beside the date of death. Name that with `columns:"
            " {death_date: ...}`, or the age with `columns: {age: ...}`."
        )
    if "region" in sheet:
        persons["region"] = register.spelt_once(persons["region"], file.name, sheet.findings)
    if "deaths" in sheet:
        persons["deaths"] = weights.weights(sheet, grid) * file.source.scale
    elif file.source.scale != 1:
        persons["deaths"] = file.source.scale
    return persons


def _each_once(sheet: Sheet, persons: pd.DataFrame, register: Register) -> pd.DataFrame:
    source = sheet.file.source
    if source.repeats == "keep":
        return persons
    marks = marks_of(sheet, persons)
    dropped = settled(find_repeats(marks, register.marks, adds=source.adds), sheet)
    if dropped.all():
        raise NothingLeft(
            say(
                "left_out.all_repeated",
                "every record is in an earlier file, and `repeats` drops them.",
            )
        )
    if dropped.any():
        persons, marks = persons[~dropped], marks[~dropped]
    register.marks.append(marks)
    return persons


def death_records(
    grid: Grid,
    file: Located,
    calendar: Calendar,
    findings: Findings,
    register: Register | None = None,
) -> pd.DataFrame | None:
    """A file with no counts is one of persons only if it says so: by its columns, or by a hint.

    `register` holds the input's earlier files, and its owner checks them all together.
    """
    register = register or Register()
    file = with_years_for_where(grid, file)
    try:
        found = found_persons(grid, file)
    except MissingColumn:
        if file.source.is_of_records:
            raise
        return None
    if found is None:
        return None
    sheet = _sheet(grid, found, file, findings)
    del found
    grid.cells = pd.DataFrame()  # to free the memory
    if sheet.cells.empty:
        raise InputError("there are no deaths under the header. Fill it in, or name another file.")

    ages, starts = in_groups(stated_ages(sheet), sheet)
    persons = _persons(sheet, ages, grid, calendar, register)
    has_regions = persons["region"].notna().any()
    persons = only_wanted_years(persons, "deaths", file, findings)
    check_not_in_the_future(persons, calendar, file.name, findings)
    ids = sheet.cells.filter(["national_id", "record_id", "spare_id"])
    sheet = replace(sheet, cells=ids if len(ids) == len(persons) else ids.loc[persons.index])
    register.make_way_for(persons, file)
    persons = _each_once(sheet, persons, register)
    if "deaths" in persons and not persons["deaths"].any():
        raise InputError("every row has 0 deaths. Check the column that counts them.")
    register.enter(persons, file.name)

    table = tabulated(persons, "", starts, whole=not (file.source.adds or file.source.revises))
    report_tabulation(persons, table, file.name, findings)
    if "deaths" in persons:
        deaths = persons["deaths"].sum()
        grid.understood.append(
            say(
                "understood.weighted_records",
                "{rows:,} rows that stand for {deaths} deaths",
                rows=len(persons),
                deaths=tally(deaths, is_total=True),
            )
        )
    else:
        grid.understood.append(
            say(
                "understood.records",
                "a row for each of {deaths} deaths",
                deaths=tally(len(persons), is_total=True),
            )
        )
    if not has_regions:
        table = table.drop(columns="region")
    return table.assign(file=file.name, row=sheet.cells.index[0], readable=True, whole=False)
