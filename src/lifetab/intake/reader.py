"""The one reader: a file in, typed rows out, each with its file and row number."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake import agencies, labels
from lifetab.intake.cells import MissingColumn, long_cells
from lifetab.intake.dates import order_of
from lifetab.intake.files import Located
from lifetab.intake.grid import Grid, read_grid
from lifetab.intake.layout import COUNTS, DEATH_RECORDS, Layout
from lifetab.intake.numbers import MISSING, decimal_mark, parse_number
from lifetab.intake.persons import tabulated, typed_persons
from lifetab.intake.text import quoted, tidy
from lifetab.intake.totals import check_grand_totals, drop_age_totals

_NO_ROWS = "there are no rows under the header."


def _tell_understood(grid: Grid, file: Located, findings: Findings) -> None:
    findings.add("note", "understood", "; ".join(grid.understood) + ".", file.name)


def read_cells(
    file: Located, layout: Layout, findings: Findings, *, may_be_empty: bool = False
) -> pd.DataFrame:
    """The text of a file of persons."""
    grid = read_grid(file.path, file.source)
    cells = long_cells(grid, file, layout)
    if cells.empty and not may_be_empty:
        raise InputError(_NO_ROWS)
    _tell_understood(grid, file, findings)
    return cells


def _parse(
    cells: pd.Series, rows: pd.Series, parser: Callable[[str], Any], file: str, findings: Findings
) -> tuple[dict[str, Any], pd.Series]:
    """The meaning of each distinct cell, and which rows have none."""
    meanings, problems = {}, {}
    for text in cells.unique().tolist():
        try:
            meanings[text] = parser(text)
        except ValueError as remedy:
            problems[text] = f"{cells.name} is {quoted(text) if text else 'empty'}: {remedy}."
    unreadable = cells.isin(list(problems))
    for place, text in cells[unreadable].head(10_000).items():
        findings.add("error", f"unreadable_{cells.name}", problems[text], file, rows[place])
    return meanings, unreadable


def _settle_bare_ages(table: pd.DataFrame, series: Sequence[str]) -> None:
    """Bare numbers are single years, unless they run 0, 1, 5, 10: then they start groups."""
    bare = table["width"].eq(labels.BARE).fillna(False)
    table.loc[bare, "width"] = 1
    known = table[(table["age"] >= 0).fillna(False)]
    groups = [known[name] for name in series] or np.zeros(len(known))
    in_fives = (
        ((known["age"] % 5 == 0) | (known["age"] < 5))
        .groupby(groups, dropna=False)
        .transform("all")
    )
    for _, rows in known[in_fives].groupby(list(series) or np.zeros(in_fives.sum()), dropna=False):
        ages = rows["age"].to_numpy(int)
        starts = np.unique(ages)
        if (starts >= 5).sum() > 2 and bare[rows.index[ages < starts[-1]]].all():
            steps = np.append(np.diff(starts), 0)
            # A step wider than the usual one is a row that is missing, not a wide group.
            widths = np.minimum(steps, np.median(steps[starts >= 5][:-1]) // 5 * 5)[
                np.searchsorted(starts, ages)
            ]
            table.loc[rows.index, "width"] = np.where(ages == starts[-1], np.nan, widths)


def _without_empty_series(
    cells: pd.DataFrame, layout: Layout, file: str, findings: Findings
) -> pd.DataFrame:
    """A year with no figures at all is left out. One missing figure among others is an error."""
    if not layout.count:
        return cells
    missing = cells[layout.count].str.casefold().isin(MISSING | {"…"})
    series = [cells[name] for name in layout.keys if name in cells and name != "age"]
    empty = (
        missing.groupby(series).transform("all") & (missing.groupby(series).transform("size") > 1)
        if series
        else missing & False
    )
    if empty.any():
        findings.add(
            "warning",
            "empty_series",
            f"{empty.sum():,} rows belong to a year or sex with no figures at all, and were left"
            " out.",
            file,
            cells.loc[empty, "row"].min(),
        )
    idle = (
        missing
        & cells["age"].isin([text for text in cells["age"].unique() if labels.is_total(text)])
        if "age" in cells
        else False
    )
    return cells[~(empty | idle)]


def _typed(
    cells: pd.DataFrame,
    grid: Grid,
    file: Located,
    layout: Layout,
    calendar: Calendar,
    findings: Findings,
) -> pd.DataFrame:
    """`summed` marks the totals of regions or years, whose other keys may be blank."""
    source = file.source
    keys = [name for name in layout.keys if name in cells]
    parsers: dict[str, Callable[[str], Any]] = {
        "region": labels.parse_region,
        "year": partial(labels.parse_year, calendar=calendar),
        "date": partial(
            labels.parse_date,
            calendar=calendar,
            order=source.date_order or order_of(cells["date"].unique() if "date" in cells else ()),
        ),
        "sex": labels.parse_sex,
        "age": lambda text: (
            (labels.TOTAL, None)
            if layout.adds_up and labels.is_total(text)
            else labels.parse_age(text)
        ),
    }
    total = {
        name: (
            cells[name].isin(
                [text for text in cells[name].unique().tolist() if labels.is_total(text)]
            )
        )
        for name in keys
    }
    summed = pd.Series(False, cells.index)
    for name in keys if layout.adds_up else ():
        summed |= total[name] & (
            (name not in ("age", "sex") and not total[name].all()) | (cells[keys] == "").any(axis=1)
        )
    table = pd.DataFrame(
        {"file": file.name, "row": cells["row"], "readable": True, "summed": summed}
    )
    for name in keys:
        column = cells.loc[~(summed & (total[name] | (cells[name] == ""))), name]
        meanings, unreadable = _parse(
            column, cells["row"], parsers.get(name, tidy), file.name, findings
        )
        table.loc[unreadable.index[unreadable], "readable"] = False
        if name == "age":
            for part, target in enumerate(("age", "width")):
                table[target] = column.map(
                    {text: pair[part] for text, pair in meanings.items()}
                ).astype("Int64")
        else:
            table[name] = column.map(meanings).astype("Int64" if name == "year" else "str")
    for name in layout.values:
        column = cells[name] if name in cells else pd.Series("", cells.index, name=name)
        column = column[~column.str.casefold().isin(MISSING)] if name in layout.optional else column
        decimal = (
            source.decimal
            or grid.decimal
            or decimal_mark(
                column.unique().tolist(), grid.separator, counts=name in (*COUNTS, "lx")
            )
        )
        meanings, _ = _parse(
            column, cells["row"], partial(parse_number, decimal=decimal), file.name, findings
        )
        table[name] = column.map(meanings).astype(float) * (source.scale if name in COUNTS else 1)
    if "age" in table:
        for _, part in table.groupby("summed"):
            _settle_bare_ages(part, [name for name in keys if name != "age"])
            table.loc[part.index, "width"] = part["width"]
    return table


def _death_records(
    grid: Grid, file: Located, calendar: Calendar, findings: Findings
) -> pd.DataFrame | None:
    """A file with no counts is one of persons only if it says so: by its columns, or by a hint."""
    try:
        cells = long_cells(grid, file, DEATH_RECORDS)
    except MissingColumn:
        return None
    personal = {"death_date", "birth_date", "record_id", "national_id"} & set(cells)
    repetitive = (
        grid.cells.shape[1] == cells.shape[1] and cells.head(100_000).duplicated().mean() > 0.5
    )
    if not (
        file.source.records
        or personal - {"record_id"}
        or repetitive
        or (personal and grid.cells.shape[1] == cells.shape[1])
    ):
        return None
    if not ({"age", "birth_date"} & set(cells) and {"year", "death_date"} & set(cells)):
        raise InputError("a row for each death needs age or birth_date, and year or death_date.")
    grid.cells = grid.cells.iloc[:0]
    cells = cells.drop(
        columns=["record_id", "national_id", "given_name", "family_name", "father_name"],
        errors="ignore",
    )
    persons = typed_persons(cells, file, calendar, findings)
    if unplaced := int(
        (persons["year"].isna() | (persons["region"].isna() & ("region" in cells))).sum()
    ):
        findings.add(
            "warning",
            "deaths_unplaced",
            f"{unplaced:,} deaths have no year or region, and were shared out pro rata.",
            file.name,
        )
    if (table := tabulated(persons, "")).empty:
        raise InputError("no death has a year.")
    grid.understood.append(f"a row for each of {len(cells):,} deaths")
    table = table if "region" in cells else table.drop(columns="region")
    return table.assign(file=file.name, row=cells.index[0], readable=True, whole=True)


def read_table(
    file: Located, layout: Layout, calendar: Calendar, findings: Findings, grid: Grid | None = None
) -> pd.DataFrame:
    """Rows with a cell that cannot be read are kept, with `readable` false if it is a key."""
    grid = grid or read_grid(file.path, file.source)
    if agencies.rewrite(grid, layout) == "Eurostat" and file.input == "population":
        findings.add(
            "warning",
            "population_date",
            "Eurostat's population is usually that of 1 January, but it is used as mid-year. Give"
            " the mean of two years instead.",
            file.name,
        )
    try:
        if file.source.records:
            raise MissingColumn("`records: true` is for a deaths file with a header.")
        cells = long_cells(grid, file, layout)
    except MissingColumn:
        if (
            file.input != "deaths"
            or (table := _death_records(grid, file, calendar, findings)) is None
        ):
            raise
        _tell_understood(grid, file, findings)
        return table
    cells = _without_empty_series(cells.reset_index(names="row"), layout, file.name, findings)
    if cells.empty:
        raise InputError(_NO_ROWS)
    table = _typed(cells, grid, file, layout, calendar, findings)
    table, sums = (table[table["summed"] == side].drop(columns="summed") for side in (False, True))
    keys = [name for name in layout.keys if name in table]
    details = table.assign(whole=False)
    for name in layout.adds_up:
        if "age" in table:
            details = drop_age_totals(table, keys[:-1], name, findings)
        check_grand_totals(details, sums, keys, name, findings)
    if set_aside := len(cells) - len(details):
        grid.understood.append(f"{set_aside:,} totals and subtotals checked and set aside")
    _tell_understood(grid, file, findings)
    return details.reset_index(drop=True)
