"""A sheet of an xlsx, xls or ods workbook as a grid."""

import io
import re
import zipfile
from collections.abc import Sequence
from functools import partial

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
    """1 for column A, and 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _check_archive(content: bytes) -> None:
    """One stray cell far down and to the right would have the whole sheet allocated."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        within_limit(sum(member.file_size for member in archive.infolist()), "unpacked bytes")
        if any(name.lower().endswith((".csv", ".xlsx")) for name in archive.namelist()[:1]):
            raise InputError("this is a zip archive. Unpack it, and name the file that it holds.")
        for name in filter(_SHEET.fullmatch, archive.namelist()):
            rows = columns = 0
            with archive.open(name) as sheet:
                for chunk in iter(partial(sheet.read, 2**22), b""):
                    for letters, row in dict(_CELL.findall(chunk)).items():
                        rows = max(rows, int(row))
                        columns = max(columns, _column_number(letters))
            within_limit(columns, "columns")
            within_limit(rows * columns, "cells in a sheet")


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # The Persian decimal mark can be taken for nothing else, whatever the text cells use.
        return str(int(cell)) if cell.is_integer() else repr(cell).replace(".", "٫")
    return str(cell)


def _candidates(names: list[str], wanted: str | None, usual: Sequence[str]) -> list[str]:
    """The sheets that may hold the table."""
    if wanted is not None:
        named = [name for name in names if fold(name) == fold(wanted)]
        if not named and wanted.isdigit():
            return names[int(wanted) - 1 : int(wanted)]
        return named
    for pattern in usual:
        named = [name for name in names if re.fullmatch(pattern, fold(name))]
        if named:
            return named
    return names


def workbook_grid(
    content: bytes, sheet: str | None, usual_sheets: Sequence[str]
) -> tuple[pd.DataFrame, str]:
    """Returns the sheet's name too."""
    try:
        if content.startswith(SIGNATURES[0]):
            _check_archive(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = _candidates(book.sheet_names, sheet, usual_sheets)
        sheets = {name: book.get_sheet_by_name(name) for name in names}
        if len(names) > 1:
            names = [name for name in names if sheets[name].height > 1 and sheets[name].width > 1]
        if len(names) != 1:
            raise InputError(
                f"its sheets are {some(book.sheet_names, 12)}. Name the right one with `sheet`."
            )
        rows = sheets[names[0]].to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile):
        raise InputError(
            "this workbook is damaged, cut short or locked with a password. Save it again."
        ) from None
    texts = [[_text(cell) for cell in row] for row in rows]
    return pd.DataFrame(texts, index=range(1, len(rows) + 1), dtype="str"), names[0]
