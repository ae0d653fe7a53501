"""Tidy CSV in which users' text stays text."""

import codecs
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pyarrow.compute as pc

from lifetab.plumbing.text_columns import (
    Text,
    as_lines,
    blank_if_missing,
    either,
    side_by_side,
    text_of,
)
from lifetab.precision import Precisions
from lifetab.rounding import float_columns, printed_column

# A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
FORMULA_START = r"\s*[=+\-@]"
_NEEDS_QUOTES = r'[",\r\n]'

_ROWS_AT_ONCE = 32_768  # Our own choice. It bounds the memory used, and changes no byte.


def _text_cells(text: Text) -> Text:
    """With an apostrophe before whatever a spreadsheet would take for a formula, and in quotes."""
    is_special = pc.match_substring_regex(text.unique(), f"^{FORMULA_START}|{_NEEDS_QUOTES}")
    if not is_special.true_count:
        return text  # as nearly every column is
    is_formula = pc.match_substring_regex(text, f"^{FORMULA_START}")
    text = pc.if_else(is_formula, side_by_side("'", text), text)
    quoted = side_by_side('"', pc.replace_substring(text, '"', '""'), '"')
    return pc.if_else(pc.match_substring_regex(text, _NEEDS_QUOTES), quoted, text)


def _cells(column: pd.Series) -> Text:
    """Of any column but one of decimal numbers."""
    if isinstance(column.dtype, pd.StringDtype):
        return _text_cells(text_of(column))
    if column.dtype.kind == "b":
        return either(column, "True", "False")
    if column.dtype.kind == "i":
        return text_of(column)
    return text_of(column.astype("str"))


def csv_lines(frame: pd.DataFrame, declared: Precisions) -> Text:
    """A line for each row. pandas' own writer takes twenty times as long."""
    decimal_numbers = float_columns(frame, declared)
    columns = []
    for name, column in frame.items():
        if name in decimal_numbers:
            columns.append(printed_column(column, declared[name]))
        else:
            columns.append(blank_if_missing(_cells(column)))
    return side_by_side(*columns, between=",")


def csv_header(names: list[str]) -> bytes:
    return (",".join(names) + "\n").encode()


def a_few_at_a_time(rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        yield rows.iloc[start : start + _ROWS_AT_ONCE]


def csv_text(frame: pd.DataFrame, declared: Precisions) -> str:
    return (csv_header(list(frame)) + as_lines(csv_lines(frame, declared))).decode()


def write_csv(
    frame: pd.DataFrame, declared: Precisions, path: Path, *, byte_order_mark: bool = False
) -> None:
    with path.open("wb") as file:
        if byte_order_mark:
            file.write(codecs.BOM_UTF8)
        file.write(csv_header(list(frame)))
        for rows in a_few_at_a_time(frame):
            file.write(as_lines(csv_lines(rows, declared)))
