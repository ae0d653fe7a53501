"""A sheet of an xlsx, xls or ods workbook as a grid."""

import io
import re
import zipfile
from functools import reduce

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.grids.limits import within_limit
from lifetab.intake.meanings.text import fold

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SHEET = re.compile(r"xl/worksheets/[^/]+")
_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


def _check_size(content: bytes) -> None:
    """One stray cell far down and to the right would have the whole sheet allocated."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        within_limit(sum(member.file_size for member in archive.infolist()), "unpacked bytes")
        for name in filter(_SHEET.fullmatch, archive.namelist()):
            rows = columns = 0
            with archive.open(name) as sheet:
                while chunk := sheet.read(2**22):
                    if cells := _CELL.findall(chunk):
                        rows = max(rows, int(cells[-1][1]))
                        columns = max(columns, *map(_column_number, dict(cells)))
            within_limit(columns, "columns")
            within_limit(rows * columns, "cells in a sheet")


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # The Persian decimal mark can be taken for nothing else, whatever the text cells use.
        return str(int(cell)) if cell.is_integer() else repr(cell).replace(".", "٫")
    return str(cell)


def workbook_grid(content: bytes, sheet: str | None) -> tuple[pd.DataFrame, str]:
    """Returns the sheet's name too."""
    try:
        if content.startswith(SIGNATURES[0]):
            _check_size(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [name for name in book.sheet_names if sheet is None or fold(name) == fold(sheet)]
        if sheet is not None and not names and sheet.isdigit():
            names = book.sheet_names[int(sheet) - 1 : int(sheet)]
        sheets = {name: book.get_sheet_by_name(name) for name in names}
        tables = [
            name
            for name, each in sheets.items()
            if len(sheets) == 1 or (each.height > 1 and each.width > 1)
        ]
        if len(tables) != 1:
            raise InputError(
                f"its sheets are {some(book.sheet_names, 12)}. Name the right one with `sheet`."
            )
        rows = sheets[tables[0]].to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile):
        raise InputError(
            "this workbook is damaged, cut short or locked with a password. Save it again."
        ) from None
    return pd.DataFrame(
        [list(map(_text, row)) for row in rows], index=range(1, len(rows) + 1), dtype="str"
    ), tables[0]
