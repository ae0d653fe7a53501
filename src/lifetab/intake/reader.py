"""The one reader: a file in, typed rows out, each with its file and row number."""

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.account import Account
from lifetab.intake.checks.day_of_count import check_day_of_count
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid, read_grid
from lifetab.intake.layouts import agencies
from lifetab.intake.layouts.header import MissingColumn
from lifetab.intake.layouts.long_table import LongTable, long_cells, long_table
from lifetab.intake.meanings.labels import BARE
from lifetab.intake.meanings.parsing import settle_bare_ages, typed_table
from lifetab.intake.records.death_records import death_records
from lifetab.intake.records.recognition import is_headed_as_persons
from lifetab.intake.records.register import Register
from lifetab.intake.sums import holes, remainders, totals
from lifetab.intake.sums.codes import (
    with_coded_totals,
    with_infancy,
    with_open_ages,
    without_regroupings,
)
from lifetab.intake.sums.coverage import days_covered
from lifetab.intake.sums.parts import added_up
from lifetab.phrases import join

_NO_ROWS = "there are no rows under the header. Fill it in, or name another file."
_EVENTS = ("deaths", "births", "migration")


class NoRows(InputError):
    """The file has a header and nothing else."""


def tell_understood(grid: Grid, file: Located, findings: Findings) -> None:
    findings.add("note", "understood", join("; ", grid.understood) + ".", file.name)


def read_cells(
    file: Located, expected: Columns, findings: Findings, *, may_be_empty: bool = False
) -> pd.DataFrame:
    """The text of a file of persons."""
    grid = read_grid(file.path, file.source)
    cells = long_cells(grid, file, expected, findings)
    if cells.empty and not may_be_empty:
        raise NoRows(_NO_ROWS)
    tell_understood(grid, file, findings)
    return cells


def _typed(
    long: LongTable,
    grid: Grid,
    expected: Columns,
    calendar: Calendar,
    account: Account,
    register: Register | None,
) -> tuple[pd.DataFrame, bool]:
    """A typed row for each set of keys, and whether an age without a row has no events."""
    cells, dimensions = long.cells.reset_index(names="row"), long.dimensions
    count = expected.count
    if "age" in cells:
        cells = with_open_ages(
            cells, [key for key in expected.keys if key in cells and key != "age"]
        )
    if count:
        if account.source.sparse:
            cells[count] = cells[count].replace("", "0")
        cells = with_coded_totals(cells, count, account)
        if "age" in cells:
            cells = without_regroupings(cells, count, account)
    if expected.adds_up and "age" in cells:
        cells, dimensions = with_infancy(cells, dimensions, account)
    table = typed_table(cells, grid, expected, calendar, account)
    for name in ("territory", "as_of"):
        if name in cells and count == "population":
            table[name] = cells[name].replace("", None)
    for dimension in dimensions:
        table[dimension.column] = cells[dimension.column]

    days = days_covered(table, dimensions, count, account) if count in _EVENTS else {}
    if register and count in _EVENTS:
        register.periods.enter(table, dimensions, count, account.file)
    has_no_zeros = count in _EVENTS and not (table[count] == 0).any()
    keys = [*expected.keys, "territory"]
    table, were_added = added_up(table, keys, dimensions, expected.adds_up, account)
    if days:
        table["days"] = table["year"].map(days).astype("Int64")
    return table, account.source.sparse or (were_added and has_no_zeros)


def _details(
    table: pd.DataFrame, expected: Columns, is_sparse: bool, account: Account
) -> pd.DataFrame:
    """Without totals, and with `whole`: a total shows that the series' age groups hold everyone."""
    keys = [name for name in (*expected.keys, "territory") if name in table]
    series, count = [name for name in keys if name != "age"], expected.count
    if "age" in table:
        # A sparse file's series may each have too few ages to show how they are grouped.
        some_ages = account.source.adds
        by = ["summed"] if is_sparse or some_ages else [*series, "summed"]
        were_bare = table["width"].eq(BARE).fillna(False)
        settle_bare_ages(table, by, only_even_steps=some_ages)
        if count and is_sparse and not some_ages:
            holes.refuse_uneven_starts(table[were_bare], count, account)
    if count:
        table = holes.without_empty_series(table, series, account)
        table = holes.without_absent(table, [*series, "summed"], count, account)
    if table.empty:
        raise NoRows("it has no figures. Fill it in, or name another file.")
    rows = len(table)
    is_summed = table["summed"].to_numpy(bool)
    table = table.drop(columns="summed")
    grand_totals, table = table[is_summed], table[~is_summed].assign(whole=False)
    if expected.adds_up and "age" in table:
        table = totals.without_subtotals(table, series, expected.adds_up, account)
        if count:
            rows -= len(table)
            table = remainders.with_unknown_ages(table, series, count, account)
            rows += len(table)
        table = totals.without_age_totals(table, series, expected.adds_up, account)
    for name in expected.adds_up:
        totals.check_grand_totals(table, grand_totals, keys, name, account)
    if rows > len(table):
        account.say(
            "understood.totals",
            "{count:,} totals and subtotals checked and set aside",
            count=rows - len(table),
        )
    if count and "age" in table and is_sparse:
        table = holes.with_zeros(table, series, count, account)
    if count and "sex" in table:
        table = remainders.with_unknown_sex(table, keys, count, account)
    return table.reset_index(drop=True)


def read_table(
    file: Located,
    expected: Columns,
    calendar: Calendar,
    findings: Findings,
    grid: Grid | None = None,
    register: Register | None = None,
) -> pd.DataFrame:
    """Rows with a cell that cannot be read are kept, with `readable` false if it is a key."""
    grid = grid or read_grid(file.path, file.source, quotable=file.input != "deaths")
    agency = agencies.rewrite(grid, expected, file, findings)
    account = Account(file)
    try:
        if file.source.is_of_records:
            raise MissingColumn("`records: true` is for a deaths file with a header.")
        if file.input == "deaths" and not agency and is_headed_as_persons(grid, file):
            raise MissingColumn("its header is that of a row for each death. Give `records: true`.")
        long = long_table(grid, expected, calendar, account)
    except MissingColumn:
        # A deaths file without counts may have a row for each death.
        if file.input != "deaths":
            raise
        tabulation = death_records(grid, file, calendar, findings, register)
        if tabulation is None:
            raise
        tell_understood(grid, file, findings)
        return tabulation
    if long.cells.empty:
        raise NoRows(_NO_ROWS)
    table, is_sparse = _typed(long, grid, expected, calendar, account, register)
    if agency == "Eurostat" and file.input == "population" and "as_of" not in table:
        table["as_of"] = "year_start"
    table = _details(table, expected, is_sparse, account)
    if file.input == "population":
        check_day_of_count(table, grid, file, findings)
    findings.items += account.findings.items
    grid.understood += account.understood
    tell_understood(grid, file, findings)
    return table
