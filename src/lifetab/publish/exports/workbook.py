"""The workbook, after the UK Analysis Function's guidance on accessible spreadsheets."""

import datetime as dt
import io
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from lifetab.precision import Precision
from lifetab.publish.exports.workbook_rows import Body, write_with_rows
from lifetab.publish.exports.workbook_sheets import (
    WIDEST_TEXT,
    Sheet,
    contents_sheet,
    notes_sheet,
    sheets_of_figures,
    tall_rows,
    within_excel,
)
from lifetab.publish.labels import CASELESS_NAMES
from lifetab.publish.public import Publication
from lifetab.rounding import float_columns, rounded

# Each sheet has a title, a description, and then its table. Rows are counted from 0.
_HEADER_ROW = 2
_FIRST_ROW = 3
# Widths of columns, in characters, chosen by eye.
_NUMBER_WIDTH = 12
_TEXT_MARGIN = 3


def _number_format(precision: Precision, values: pd.Series) -> dict[str, str]:
    """A column has one format, so it gets the most decimals that any of its values needs."""
    decimals = precision.digits
    if precision.significant:
        shown = rounded(values.dropna().to_frame("value"), {"value": precision})["value"]
        decimals = max(map(precision.decimals_at, shown), default=0)
    if decimals == 0:
        return {"num_format": "#,##0"}
    return {"num_format": "0." + "0" * decimals}


def _column_layout(column: pd.Series, sheet: Sheet) -> tuple[int, dict[str, Any]]:
    """Its width and its format."""
    if column.dtype.kind in "if":  # whole or decimal numbers
        width = max(_NUMBER_WIDTH, len(column.name) + 1)
        if column.name in sheet.precisions:
            return width, _number_format(sheet.precisions[column.name], column)
        return width, {}
    if column.dtype.kind == "b":
        return _NUMBER_WIDTH, {}
    longest = max(len(text) for text in [column.name, *column.dropna().unique()])
    return min(longest + _TEXT_MARGIN, WIDEST_TEXT), {"text_wrap": True, "valign": "top"}


def _heading(book: Any, column: pd.Series) -> dict[str, Any]:
    """It stands on the side of its values, so that it is not taken for the next column's."""
    side = "right" if column.dtype.kind in "ifb" else "left"
    return {
        "header": CASELESS_NAMES.get(column.name, column.name),
        "header_format": book.add_format({"bold": True, "align": side}),
    }


def _add_sheet(book: Any, title: str, sheet: Sheet, last_row: int = _FIRST_ROW) -> None:
    """All of it but the rows of its table."""
    page, rows = book.add_worksheet(sheet.name), sheet.rows
    float_columns(rows, sheet.precisions)  # raises if one has no declared precision
    page.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 15}))
    ending = "This release has none." if rows.empty else "This sheet has one table."
    # With a format of its own, or it would be wrapped within the first column and cut off.
    page.write_string(1, 0, f"{sheet.description} {ending}", book.add_format({"valign": "top"}))
    table = {
        "name": sheet.name.lower(),
        "autofilter": False,
        "style": "Table Style Light 1",
        "columns": [_heading(book, rows[name]) for name in rows],
    }
    # A long table begins with one row, the fewest that Excel allows, and is stretched when its
    # rows are put in. XlsxWriter would keep a note of each of its cells.
    page.add_table(_HEADER_ROW, 0, last_row, len(rows.columns) - 1, table)

    for place, name in enumerate(rows):
        width, properties = _column_layout(rows[name], sheet)
        page.set_column(place, place, width, book.add_format(properties))
    page.freeze_panes(_FIRST_ROW, 0)
    # On paper, every page has all the columns and their headings.
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(_HEADER_ROW)


def _add_contents(book: Any, title: str, contents: Sheet) -> None:
    _add_sheet(book, title, contents, last_row=_HEADER_ROW + len(contents.rows))
    page = book.get_worksheet_by_name(contents.name)
    for place, height in tall_rows(contents.rows).items():
        page.set_row(_FIRST_ROW + place, height)
    for row, (name, description) in enumerate(contents.rows.to_numpy(), start=_FIRST_ROW):
        page.write_url(row, 0, f"internal:{name}!A1", string=name)
        page.write_string(row, 1, description)


def write(publication: Publication, folder: Path) -> None:
    figures = [within_excel(sheet) for sheet in sheets_of_figures(publication)]
    sheets = [within_excel(notes_sheet(publication)), *figures]
    title, laid_out = f"Life tables: {publication.settings.title}", io.BytesIO()
    with xlsxwriter.Workbook(laid_out, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"title": title, "created": dt.datetime(2000, 1, 1)})
        _add_contents(book, title, contents_sheet(figures))
        for sheet in sheets:
            _add_sheet(book, title, sheet)
    # The contents are the first sheet.
    bodies = {number: Body(sheet, _FIRST_ROW) for number, sheet in enumerate(sheets, start=2)}
    write_with_rows(laid_out, bodies, folder / "life_tables.xlsx")
