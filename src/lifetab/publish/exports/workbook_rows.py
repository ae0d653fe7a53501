"""The rows of the workbook's tables, put into the file that XlsxWriter has laid out.

XlsxWriter takes one cell at a time, and a country's workbook has two million. So it writes all but
these rows, which are made here a column at a time. A workbook is a zip archive with an XML file for
each sheet, in which a row is like this (ECMA-376, part 1, section 18.3.1):

    <row r="4"><c r="A4" s="1"><v>81.20</v></c></row>

`r` is the place, `s` the number of the format, and `v` the value.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from pathlib import Path
from typing import IO, NamedTuple
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name

from lifetab.plumbing.text_columns import (
    TEXT,
    Text,
    as_lines,
    blank_if_missing,
    either,
    side_by_side,
    text_of,
)
from lifetab.publish.exports.workbook_sheets import EXCEL_LETTERS, Sheet, tall_rows
from lifetab.rounding import printed_column

_ROWS_AT_ONCE = 8192  # Our own choice. It bounds the memory used.
_COMPRESSION = 2  # zlib's usual level, 6, takes three times as long and saves a fifth.
_END_OF_ROWS = b"</sheetData>"
# What XML cannot hold is written as _x0007_ and the like. So is the _ of a text that looks so.
_UNFIT_FOR_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Body(NamedTuple):
    """The rows that one sheet still lacks."""

    sheet: Sheet
    first_row: int  # counted from 0


def _text_element(text: str) -> str:
    text = _UNFIT_FOR_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:EXCEL_LETTERS])
    text = escape(text, quote=False)
    if text != text.strip():
        return f'<t xml:space="preserve">{text}</t>'
    return f"<t>{text}</t>"


def _contents(column: pd.Series, sheet: Sheet) -> tuple[str, Text, str]:
    """What stands before each value, the values, and what stands after."""
    if column.dtype.kind == "f":
        numbers = printed_column(column, sheet.precisions[column.name])
        return "><v>", pc.if_else(column.notna().to_numpy(), numbers, None), "</v>"
    if column.dtype.kind == "i":
        return "><v>", text_of(column), "</v>"
    if column.dtype.kind == "b":
        return ' t="b"><v>', either(column, "1", "0"), "</v>"
    # A cell of this type is text, even if it looks like a formula.
    texts = text_of(column).dictionary_encode()
    elements = pa.array(map(_text_element, texts.dictionary.to_pylist()), TEXT)
    return ' t="inlineStr"><is>', elements.take(texts.indices), "</is>"


def _formats_of_columns(layout: bytes) -> dict[int, str]:
    """By the column's place, from 0. One element of the layout may stand for several columns."""
    formats = {}
    for columns in ElementTree.fromstring(layout).iterfind("{*}cols/{*}col"):
        for place in range(int(columns.attrib["min"]) - 1, int(columns.attrib["max"])):
            formats[place] = columns.get("style", "0")
    return formats


def _rows_as_xml(body: Body, formats: Mapping[int, str]) -> Iterator[bytes]:
    """A missing value has no cell."""
    for start in range(0, len(body.sheet.rows), _ROWS_AT_ONCE):
        rows = body.sheet.rows.iloc[start : start + _ROWS_AT_ONCE]
        numbers = pa.array(body.first_row + start + 1 + np.arange(len(rows))).cast(TEXT)
        cells = []
        for place, (_, column) in enumerate(rows.items()):
            before, values, after = _contents(column, body.sheet)
            opening = f'<c r="{xl_col_to_name(place)}'
            style = f'" s="{formats[place]}"'
            cell = side_by_side(opening, numbers, style + before, values, after + "</c>")
            cells.append(blank_if_missing(cell))
        heights = [""] * len(rows)
        for place, height in tall_rows(rows).items():
            heights[place] = f' ht="{height}" customHeight="1"'
        opening_of_row = side_by_side('<row r="', numbers, '"', pa.array(heights, TEXT), ">")
        yield as_lines(side_by_side(opening_of_row, *cells, "</row>"))


def _stretched(layout: bytes, tag: str, body: Body) -> bytes:
    """With the range of cells that an element declares, such as A3:R4, taken to the last row."""
    last_row = body.first_row + len(body.sheet.rows)
    start_of_range = rf'(<{tag}\b[^>]* ref="A\d+:[A-Z]+)\d+"'
    text, found = re.subn(start_of_range, rf'\g<1>{last_row}"', layout.decode())
    if found != 1:
        raise LookupError(f"XlsxWriter wrote no {tag} for the sheet {body.sheet.name}")
    return text.encode()


def _sheet_with_rows(layout: bytes, body: Body) -> Iterator[bytes]:
    head, tail = _stretched(layout, "dimension", body).split(_END_OF_ROWS)
    yield head
    yield from _rows_as_xml(body, _formats_of_columns(layout))
    yield _END_OF_ROWS + tail


def write_with_rows(laid_out: IO[bytes], bodies: Mapping[int, Body], path: Path) -> None:
    """Copies the workbook `laid_out` to `path`, with the rows.

    `bodies` are by their sheets' numbers, from 1. Every sheet of the workbook has one table.
    """
    with ZipFile(laid_out) as source:
        files: dict[str, Iterable[bytes]] = {
            name: [source.read(name)] for name in source.namelist()
        }
        for number, body in bodies.items():
            if body.sheet.rows.empty:
                continue
            sheet, table = f"xl/worksheets/sheet{number}.xml", f"xl/tables/table{number}.xml"
            files[sheet] = _sheet_with_rows(source.read(sheet), body)
            files[table] = [_stretched(source.read(table), "table", body)]
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION) as target:
        for name, pieces in files.items():
            with target.open(name, "w") as file:
                file.writelines(pieces)
