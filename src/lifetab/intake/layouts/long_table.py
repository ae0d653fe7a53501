"""From a grid to a long table of text under our column names."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid
from lifetab.intake.layouts.body import filled_down, filtered, without_breakdowns, without_notes
from lifetab.intake.layouts.header import Header, MissingColumn, find_header, one_column_each
from lifetab.intake.layouts.wide import lengthened
from lifetab.intake.meanings.text import quoted, tidy
from lifetab.intake.meanings.vocabulary import key
from lifetab.settings.inputs import Source


def _year_in_name(file: Located) -> str:
    years = set(re.findall(r"(?<!\d)(?:1[2-9]|2[01])\d\d(?!\d)", tidy(file.path.name)))
    if len(years) != 1:
        raise InputError("`year: from_name` needs exactly one year in the file's name.")
    return years.pop()


def with_constants(table: pd.DataFrame, file: Located, expected: Columns) -> pd.DataFrame:
    """Adds the keys that the hints give for the whole file."""
    for name in expected.keys:
        constant = getattr(file.source, name, None)
        if constant is None:
            continue
        if name in table and (table[name].nunique() > 1 or name == "sex"):
            raise InputError(
                f"`{name}` is both a column and a setting of this input. Remove the setting, or"
                " pick rows with `where`."
            )
        table[name] = _year_in_name(file) if constant == "from_name" else str(constant)
    return table


def _columns(body: pd.DataFrame, named: pd.Series) -> pd.DataFrame:
    return body[named.index].set_axis(named.to_list(), axis=1)


def _from_wide(header: Header, expected: Columns, understood: list[str]) -> pd.DataFrame | None:
    named = header.named[header.named.isin(expected.keys)]
    spread = header.rows.columns.difference(named.index)
    keys = filled_down(_columns(header.body, named), understood)
    return lengthened(header.rows[spread], header.body[spread], keys, expected, understood)


def _from_long(
    header: Header, grid: Grid, expected: Columns, understood: list[str]
) -> pd.DataFrame:
    titles, body = header.titles, header.body
    last_titled = np.flatnonzero(titles != "").max()
    spilled = (body.iloc[:, last_titled + 1 :] != "").any(axis=1)
    if grid.separator and spilled.any():
        raise InputError(
            f"row {spilled.idxmax()} has more cells than the header. Put quotation marks around"
            " values that hold the separator."
        )
    if expected.personal:
        return _columns(body, header.named)
    body = without_breakdowns(body, titles.drop(header.named.index), understood)
    return filled_down(_columns(body, header.named), understood)


def _missing(names: list[str], header: Header, source: Source, expected: Columns) -> MissingColumn:
    titles = some(map(quoted, header.titles[header.titles != ""]), 12)
    quotable = not expected.personal and header.named.size >= 2
    seen = f"; row {header.rows.index[-1]} has {titles}" if quotable else ""
    constant = f", or give `{names[0]}` itself" if hasattr(source, names[0]) else ""
    return MissingColumn(
        f"no column for {', '.join(names)}{seen}. Rename the header, or name it with"
        f" `columns: {{{names[0]}: ...}}`{constant}."
    )


def long_cells(grid: Grid, file: Located, expected: Columns) -> pd.DataFrame:
    """Indexed by row number, which repeats if the file was wide."""
    source, cells = file.source, grid.cells
    if source.use_columns:
        places = [place - 1 for place in source.use_columns if place <= cells.shape[1]]
        cells = cells.iloc[:, places]
    required = set(source.columns) & set(expected.names)
    for name in expected.names:
        if name not in expected.optional and not getattr(source, name, None):
            required.add(name)
    header = find_header(cells, source, expected, required)
    titles = header.titles
    understood = [f"header in row {' and '.join(map(str, header.rows.index.unique()))}"]
    body = filtered(header.body, titles, source.where)
    body = without_notes(body, header.rows.iloc[-1], header.named, expected.personal)
    header = replace(header, body=body, named=one_column_each(header.named, body, expected))
    table = None
    if expected.values and required - set(header.named):
        table = _from_wide(header, expected, understood)
    if table is None:
        table = _from_long(header, grid, expected, understood)
    table = with_constants(table, file, expected)
    missing = [name for name in expected.names if name in required and name not in table]
    if missing or (expected.values and not set(expected.values) & set(table)):
        raise _missing(missing or list(expected.values[:3]), header, source, expected)
    readings = []
    for column, name in header.named.items():
        title = titles[column]
        readings.append(name if key(title) == key(name) else f"{title} as {name}")
    grid.understood += [*understood, f"columns {', '.join(readings)}"]
    return table
