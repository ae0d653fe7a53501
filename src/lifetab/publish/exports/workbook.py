"""The workbook, after the UK Analysis Function's guidance on accessible spreadsheets."""

import datetime as dt
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from lifetab.plumbing.aside import aside
from lifetab.publish.exports.workbook_sheets import (
    Sheet,
    contents_sheet,
    notes_sheet,
    sheets_of_figures,
    within_excel,
)
from lifetab.publish.labels import CASELESS_NAMES
from lifetab.publish.public import Publication
from lifetab.rounding import Precision, rounded

_ROWS_WORTH_A_PROCESS = 15_000  # They take twice as long to write as a process takes to start.
# Each sheet has a title, a description, and then its table. Rows are counted from 0.
_HEADER_ROW = 2
_FIRST_ROW = 3
# Widths of columns, in characters, chosen by eye.
_NUMBER_WIDTH = 12
_TEXT_MARGIN = 3
_WIDEST_TEXT = 100


def _number_format(precision: Precision, values: pd.Series) -> dict[str, str]:
    """A column has one format, so it gets the most decimals that any of its values needs."""
    decimals = precision.digits
    if precision.significant:
        decimals = max((precision.decimals_at(value) for value in values), default=0)
    if decimals == 0:
        return {"num_format": "#,##0"}
    return {"num_format": "0." + "0" * decimals}


def _add_sheet(book: Any, title: str, sheet: Sheet) -> Any:
    page = book.add_worksheet(sheet.name)
    rows = rounded(sheet.rows, sheet.precisions).reset_index(drop=True)
    page.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 15}))
    if rows.empty:
        page.write_string(1, 0, f"{sheet.description} This release has none.")
    else:
        page.write_string(1, 0, f"{sheet.description} This sheet has one table.")
    table = {
        "name": sheet.name.lower(),
        "autofilter": False,
        "style": "Table Style Light 1",
        "columns": [{"header": CASELESS_NAMES.get(column, column)} for column in rows],
    }
    last_row = _HEADER_ROW + max(len(rows), 1)  # Excel's tables have at least one row.
    page.add_table(_HEADER_ROW, 0, last_row, len(rows.columns) - 1, table)

    for place, column in enumerate(rows):
        values = rows[column].dropna()
        if values.dtype.kind in "if":  # whole or decimal numbers
            number_format = {}
            if column in sheet.precisions:
                number_format = _number_format(sheet.precisions[column], values)
            width = max(_NUMBER_WIDTH, len(column) + 1)
            page.set_column(place, place, width, book.add_format(number_format))
            write_cell = page.write_number
        elif values.dtype.kind == "b":
            page.set_column(place, place, _NUMBER_WIDTH)
            write_cell = page.write_boolean
        else:
            longest = max(len(text) for text in [column, *values.unique()])
            width = min(longest + _TEXT_MARGIN, _WIDEST_TEXT)
            wrapped = book.add_format({"text_wrap": True, "valign": "top"})
            page.set_column(place, place, width, wrapped)
            write_cell = page.write_string  # It never takes text for a formula.
        for row, value in values.items():
            write_cell(_FIRST_ROW + row, place, value)
    page.freeze_panes(_FIRST_ROW, 0)
    return page


def _workbook(title: str, notes: Sheet, figures: list[Sheet]) -> bytes:
    contents, file = contents_sheet(figures), io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"title": title, "created": dt.datetime(2000, 1, 1)})
        first_page = _add_sheet(book, title, contents)
        for row, name in enumerate(contents.rows["sheet"], start=_FIRST_ROW):
            first_page.write_url(row, 0, f"internal:{name}!A1", string=name)
        for sheet in [notes, *figures]:
            _add_sheet(book, title, sheet)
    return file.getvalue()


def write(publication: Publication, folder: Path) -> Callable[[], object] | None:
    """A large workbook is made aside, while the other exports are written."""
    figures = [within_excel(sheet) for sheet in sheets_of_figures(publication)]
    notes = within_excel(notes_sheet(publication))
    parts = f"Life tables: {publication.settings.title}", notes, figures
    path = folder / "life_tables.xlsx"
    if sum(len(sheet.rows) for sheet in figures) > _ROWS_WORTH_A_PROCESS:
        content = aside(_workbook, *parts)
        return lambda: path.write_bytes(content.result())
    path.write_bytes(_workbook(*parts))
    return None
