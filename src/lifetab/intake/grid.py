"""A file as a grid of text cells, indexed by the row numbers that its user sees."""

import codecs
import csv
import io
from collections import Counter
from pathlib import Path

import pandas as pd
import pyarrow as pa
from python_calamine import CalamineWorkbook

from lifetab.errors import InputError
from lifetab.settings.model import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;|,"


def _decode(content: bytes, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    try:
        return content.decode(marked or encoding or "utf-8")
    except LookupError:
        raise InputError(
            f"there is no encoding called {encoding}. Try windows-1256 or windows-1252."
        ) from None
    except UnicodeDecodeError as error:
        row = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"row {row} is not {error.encoding} text. Save the file as UTF-8, or give the input an"
            " `encoding`, such as windows-1256."
        ) from None


def _separator(text: str) -> str:
    """The one that splits most of the first rows into the same number of cells."""
    lines = text[:20_000].splitlines()[:60]

    def agreement(separator: str) -> int:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator) if len(row) > 1)
        return max(widths.values(), default=0)

    return max(_SEPARATORS, key=agreement)


def _text_grid(content: bytes, encoding: str | None) -> pd.DataFrame:
    text = _decode(content, encoding)
    if "\0" in text:
        raise InputError("this is not a CSV or Parquet file. Save it as CSV in UTF-8.")
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=_separator(text), skipinitialspace=True
    )
    rows, start = {}, 1
    try:
        for cells in reader:
            rows[start], start = cells, reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"row {start} opens a quotation that never closes. Remove the stray quotation mark."
        ) from None
    return pd.DataFrame(list(rows.values()), index=list(rows), dtype="str")


def _parquet_grid(path: Path) -> pd.DataFrame:
    try:
        frame = pd.read_parquet(path)
    except (pa.ArrowException, OSError):
        raise InputError("this Parquet file is damaged or cut short. Export it again.") from None
    frame = frame.reset_index(drop=frame.index.names == [None])
    header = pd.DataFrame([frame.columns], dtype="str")
    body = frame.astype("str").set_axis(header.columns, axis=1)
    grid = pd.concat([header, body], ignore_index=True)
    grid.attrs["decimal"] = "."
    return grid


def read_grid(path: Path, source: Source) -> pd.DataFrame:
    content = path.read_bytes()
    if content.startswith(b"PK"):
        rows = (
            CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(skip_empty_area=False)
        )
        grid = pd.DataFrame(rows, index=range(1, len(rows) + 1)).astype("str")
    else:
        grid = (
            _parquet_grid(path)
            if content.startswith(b"PAR1")
            else _text_grid(content, source.encoding)
        )
    grid = grid.fillna("").apply(lambda column: column.str.strip()) if len(grid.columns) else grid
    grid = grid[(grid != "").any(axis=1)]
    if grid.empty:
        raise InputError("the file is empty.")
    return grid
