"""A deaths file that has a row for each death."""

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.columns import PERSON_FIELDS, Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid
from lifetab.intake.layouts.header import MissingColumn
from lifetab.intake.layouts.long_table import long_cells
from lifetab.intake.records.persons import typed_persons
from lifetab.intake.records.tabulation import report_unplaced, tabulated

_FIELDS = ("record_id", *PERSON_FIELDS)
_RECORDS = Columns(keys=_FIELDS, values=(), optional=_FIELDS, personal=True)


def _is_of_persons(cells: pd.DataFrame, grid: Grid) -> bool:
    if {"death_date", "birth_date", "national_id"} & set(cells):
        return True
    # A column that we do not know might be the count, under a name of its own.
    if grid.cells.shape[1] != cells.shape[1]:
        return False
    # In a table of counts no row is repeated; among persons, most are.
    return "record_id" in cells or cells.head(100_000).duplicated().mean() > 0.5


def death_records(
    grid: Grid, file: Located, calendar: Calendar, findings: Findings
) -> pd.DataFrame | None:
    """A file with no counts is one of persons only if it says so: by its columns, or by a hint."""
    try:
        cells = long_cells(grid, file, _RECORDS)
    except MissingColumn:
        return None
    if not (file.source.records or _is_of_persons(cells, grid)):
        return None
    if not ({"age", "birth_date"} & set(cells) and {"year", "death_date"} & set(cells)):
        raise InputError("a row for each death needs age or birth_date, and year or death_date.")
    grid.cells = grid.cells.iloc[:0]  # to free the memory
    cells = cells.drop(
        columns=["record_id", "national_id", "given_name", "family_name", "father_name"],
        errors="ignore",
    )
    persons = typed_persons(cells, file, calendar, findings)
    report_unplaced(persons, file.name, findings)
    table = tabulated(persons, "")
    if table.empty:
        raise InputError("no death has a year.")
    grid.understood.append(f"a row for each of {len(cells):,} deaths")
    if "region" not in cells:
        table = table.drop(columns="region")
    return table.assign(file=file.name, row=cells.index[0], readable=True, whole=True)
