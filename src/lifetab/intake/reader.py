"""The one reader: a file in, typed rows out, each with its file and row number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake import labels
from lifetab.intake.files import Located
from lifetab.intake.grid import read_grid
from lifetab.intake.numbers import decimal_mark, parse_number
from lifetab.intake.text import fold, quoted, tidy


@dataclass(frozen=True)
class Layout:
    """The columns that an input has. `optional` ones may be absent."""

    keys: tuple[str, ...]
    values: tuple[str, ...]
    optional: tuple[str, ...] = ("region",)
    personal: bool = False  # its cells may never be quoted

    @property
    def columns(self) -> tuple[str, ...]:
        return self.keys + self.values


def _find_columns(grid: pd.DataFrame, file: Located, layout: Layout) -> pd.DataFrame:
    """The rows under the header, with our names on the columns we use."""
    if strange := set(file.source.columns) - set(layout.columns):
        raise InputError(
            f"`columns` names {', '.join(sorted(strange))}; this input has"
            f" {', '.join(layout.columns)}."
        )
    named = {fold(theirs): ours for ours, theirs in file.source.columns.items()}
    known = {fold(ours): ours for ours in layout.columns if ours not in named.values()}
    known |= {
        text: ours
        for text, ours in labels.HEADERS.items()
        if ours in layout.columns and ours not in named.values()
    } | named
    # Lx, the years lived, differs from lx only by its case.
    has_both = {"lx", "Lx"} <= set(grid.head(30).to_numpy().ravel())
    candidates = grid.head(30).map(
        lambda cell: None if has_both and cell == "Lx" else known.get(fold(cell))
    )
    header_row = candidates.nunique(axis=1).idxmax()
    header = candidates.loc[header_row].dropna()
    if header.duplicated().any():
        twice = header[header.duplicated()].iloc[0]
        raise InputError(
            f"two columns could be `{twice}`. Remove one, or name the right one with `columns:"
            f" {{{twice}: ...}}`."
        )
    body = grid.loc[header_row + 1 :]
    last = np.flatnonzero(grid.loc[header_row] != "").max()
    spilled = (body.iloc[:, last + 1 :] != "").any(axis=1)
    if spilled.any():
        raise InputError(
            f"row {spilled.idxmax()} has more cells than the header. Put quotation marks around"
            " values that hold the separator."
        )
    table = body[header.index].set_axis(header.to_list(), axis=1)
    for key in layout.keys:
        if (constant := getattr(file.source, key, None)) is not None:
            if key in table:
                raise InputError(
                    f"`{key}` is both a column and a setting of this input. Remove the setting."
                )
            table[key] = str(constant)
    if missing := [
        c
        for c in layout.columns
        if c not in table and (c not in layout.optional or c in named.values())
    ]:
        seen = ", ".join(quoted(cell) for cell in grid.loc[header_row][:12] if cell)
        seen = "other headers" if layout.personal else seen
        raise InputError(
            f"no column for {', '.join(missing)}; row {header_row} has {seen}. Rename the header,"
            f" or name it with `columns: {{{missing[0]}: ...}}`."
        )
    if layout.values and not set(layout.values) & set(table):
        raise InputError(f"there must be a column for {' or '.join(layout.values)}.")
    return table


def read_cells(file: Located, layout: Layout, *, may_be_empty: bool = False) -> pd.DataFrame:
    grid = read_grid(file.path, file.source)
    cells = _find_columns(grid, file, layout)
    if cells.empty and not may_be_empty:
        raise InputError("there are no rows under the header.")
    cells.attrs = grid.attrs
    return cells


def _parse(
    cells: pd.Series, parser: Callable[[str], Any], file: str, findings: Findings
) -> tuple[dict[str, Any], pd.Series]:
    """The meaning of each distinct cell, and which rows have none."""
    meanings, problems = {}, {}
    for text in cells.unique():
        try:
            meanings[text] = parser(text)
        except ValueError as remedy:
            problems[text] = f"{cells.name} is {quoted(text) if text else 'empty'}: {remedy}."
    unreadable = cells.isin(list(problems))
    for row, text in cells[unreadable].items():
        findings.add("error", f"unreadable_{cells.name}", problems[text], file, row)
    return meanings, unreadable


def _settle_bare_ages(table: pd.DataFrame, series: Sequence[str]) -> None:
    """Bare numbers are single years, unless they run 0, 1, 5, 10: then they start groups."""
    bare = table["width"].eq(labels.BARE).fillna(False)
    table.loc[bare, "width"] = 1
    known = table[table["age"].notna()]
    for _, rows in known.groupby(list(series) or np.zeros(len(known)), dropna=False):
        ages = rows["age"].to_numpy(int)
        starts = np.unique(ages)
        later = starts[starts >= 5]
        if (
            len(later) > 2
            and not (later % 5).any()
            and np.diff(later).min() == 5
            and bare[rows.index[ages < starts[-1]]].all()
        ):
            widths = np.where(
                ages >= 5, 5, np.append(np.diff(starts), 0)[np.searchsorted(starts, ages)]
            )
            table.loc[rows.index, "width"] = np.where(ages == starts[-1], np.nan, widths)


def read_table(
    file: Located, layout: Layout, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """Rows with a cell that cannot be read are kept, with `readable` false if it is a key."""
    cells = read_cells(file, layout)
    parsers: dict[str, Callable[[str], Any]] = {
        "region": labels.parse_region,
        "year": partial(labels.parse_year, calendar=calendar),
        "date": partial(labels.parse_date, calendar=calendar),
        "sex": labels.parse_sex,
        "age": labels.parse_age,
    }
    table = pd.DataFrame(
        {"file": file.name, "row": cells.index, "readable": True}, index=cells.index
    )
    for name, column in cells.items():
        if name in layout.values:
            column = column[column != ""] if name in layout.optional else column
            decimal = (
                file.source.decimal
                or cells.attrs.get("decimal")
                or decimal_mark(
                    column.unique(),
                    counts=name in ("deaths", "population", "births", "migration", "lx"),
                )
            )
            meanings, _ = _parse(
                column, partial(parse_number, decimal=decimal), file.name, findings
            )
            table[name] = cells[name].map(meanings).astype(float)
            continue
        meanings, unreadable = _parse(column, parsers.get(name, tidy), file.name, findings)
        table["readable"] &= ~unreadable
        if name == "age":
            for part, target in enumerate(("age", "width")):
                table[target] = column.map(
                    {text: pair[part] for text, pair in meanings.items()}
                ).astype("Int64")
        else:
            table[name] = column.map(meanings).astype("Int64" if name == "year" else "str")
    table = table.assign(**{name: np.nan for name in layout.values if name not in table})
    if "age" in table:
        _settle_bare_ages(table, [key for key in layout.keys if key in table and key != "age"])
    return table.reset_index(drop=True)
