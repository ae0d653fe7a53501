"""The one reader: a file in, typed rows out, each with its file and row number."""

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.checks.totals import check_grand_totals, drop_age_totals
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid, read_grid
from lifetab.intake.layouts import agencies
from lifetab.intake.layouts.header import MissingColumn
from lifetab.intake.layouts.long_table import long_cells
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.numbers import MISSING
from lifetab.intake.meanings.parsing import typed_table
from lifetab.intake.records.death_records import death_records

_NO_ROWS = "there are no rows under the header. Fill it in, or name another file."


class NoRows(InputError):
    """The file has a header and nothing else."""


def tell_understood(grid: Grid, file: Located, findings: Findings) -> None:
    findings.add("note", "understood", "; ".join(grid.understood) + ".", file.name)


def read_cells(
    file: Located, expected: Columns, findings: Findings, *, may_be_empty: bool = False
) -> pd.DataFrame:
    """The text of a file of persons."""
    grid = read_grid(file.path, file.source)
    cells = long_cells(grid, file, expected)
    if cells.empty and not may_be_empty:
        raise NoRows(_NO_ROWS)
    tell_understood(grid, file, findings)
    return cells


def _without_empty_series(
    cells: pd.DataFrame, expected: Columns, file: str, findings: Findings
) -> pd.DataFrame:
    """A year with no figures at all is left out. One missing figure among others is an error."""
    if not expected.count:
        return cells
    missing = cells[expected.count].str.casefold().isin(MISSING | {"…"})
    empty = pd.Series(False, cells.index)
    series = [cells[name] for name in expected.keys if name in cells and name != "age"]
    if series:
        by_series = missing.groupby(series)
        empty = by_series.transform("all") & (by_series.transform("size") > 1)
    if empty.any():
        message = (
            f"{empty.sum():,} rows belong to a year or sex with no figures at all, and were left"
            " out."
        )
        findings.add("warning", "empty_series", message, file, cells.loc[empty, "row"].min())
    if "age" in cells:
        empty |= missing & labels.are_totals(cells["age"])  # a total that nobody filled in
    return cells[~empty]


def _without_totals(table: pd.DataFrame, expected: Columns, findings: Findings) -> pd.DataFrame:
    """Adds `whole`: a total shows that the series' age groups hold everyone."""
    grand_totals = table[table["summed"]].drop(columns="summed")
    table = table[~table["summed"]].drop(columns="summed")
    keys = [name for name in expected.keys if name in table]
    series = [name for name in keys if name != "age"]
    details = table.assign(whole=False)
    for name in expected.adds_up:
        if "age" in table:
            details = drop_age_totals(table, series, name, findings)
        check_grand_totals(details, grand_totals, keys, name, findings)
    return details


def read_table(
    file: Located,
    expected: Columns,
    calendar: Calendar,
    findings: Findings,
    grid: Grid | None = None,
) -> pd.DataFrame:
    """Rows with a cell that cannot be read are kept, with `readable` false if it is a key."""
    grid = grid or read_grid(file.path, file.source)
    agency = agencies.rewrite(grid, expected)
    if agency == "Eurostat" and file.input == "population":
        message = (
            "Eurostat's population is usually that of 1 January, but it is used as mid-year. Give"
            " the mean of two years instead."
        )
        findings.add("warning", "population_date", message, file.name)
    try:
        if file.source.records:
            raise MissingColumn("`records: true` is for a deaths file with a header.")
        cells = long_cells(grid, file, expected)
    except MissingColumn:
        # A deaths file without counts may have a row for each death.
        if file.input != "deaths":
            raise
        tabulation = death_records(grid, file, calendar, findings)
        if tabulation is None:
            raise
        tell_understood(grid, file, findings)
        return tabulation
    cells = _without_empty_series(cells.reset_index(names="row"), expected, file.name, findings)
    if cells.empty:
        raise NoRows(_NO_ROWS)
    table = typed_table(cells, grid, file, expected, calendar, findings)
    details = _without_totals(table, expected, findings)
    set_aside = len(cells) - len(details)
    if set_aside:
        grid.understood.append(f"{set_aside:,} totals and subtotals checked and set aside")
    tell_understood(grid, file, findings)
    return details.reset_index(drop=True)
