"""Tidy CSV in which users' text stays text."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lifetab.rounding import Precisions, as_text

# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
FORMULA_START = r"\s*[=+\-@]"

_ROWS_AT_ONCE = 200_000  # Our own choice. It bounds the memory used, and changes no byte.


def defused(text: pd.Series) -> pd.Series:
    """With an apostrophe before whatever a spreadsheet would take for a formula."""
    return text.mask(text.str.match(FORMULA_START, na=False), "'" + text)


def _text_cells(text: pd.Series) -> pd.Series:
    if not text.drop_duplicates().str.contains(rf'^{FORMULA_START}|[",\r\n]', na=False).any():
        return text  # as nearly every column is
    text = defused(text)
    needs_quotes = text.str.contains('[",\r\n]', na=False)
    quoted = '"' + text.str.replace('"', '""') + '"'
    return text.mask(needs_quotes, quoted)


def _header(frame: pd.DataFrame) -> str:
    return ",".join(frame.columns) + "\n"


def _body(frame: pd.DataFrame, declared: Precisions) -> str:
    """Joined by Arrow: pandas' own writer takes ten times as long on a country's tables."""
    # Text comes first, so that the minus of a printed number is not taken for a formula.
    text_columns = {name: _text_cells(frame[name]) for name in frame.select_dtypes("str")}
    cells = as_text(frame.assign(**text_columns), declared)
    columns = [pa.array(cells[name].astype("str").fillna(""), pa.large_string()) for name in cells]
    lines = pc.binary_join_element_wise(*columns, pa.scalar(",", pa.large_string()))
    return "".join(f"{line}\n" for line in lines.to_pylist())


def csv_text(frame: pd.DataFrame, declared: Precisions) -> str:
    return _header(frame) + _body(frame, declared)


def write_csv(
    frame: pd.DataFrame, declared: Precisions, path: Path, encoding: str = "utf-8"
) -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(_header(frame))
        for start in range(0, len(frame), _ROWS_AT_ONCE):
            file.write(_body(frame.iloc[start : start + _ROWS_AT_ONCE], declared))
