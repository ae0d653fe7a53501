"""Whole columns of text, joined by Arrow: many times as quick as a loop over their rows."""

from typing import TypeAlias

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

Text: TypeAlias = pa.Array  # of the type below, which is the one that pandas uses
TEXT = pa.large_string()


def constant(text: str) -> pa.Scalar:
    """The same text for every row."""
    return pa.scalar(text, TEXT)


def text_of(column: pd.Series) -> Text:
    """Of text, or of whole numbers. A missing value stays missing."""
    values = pa.array(column)
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()
    return values.cast(TEXT)


def either(is_first: pd.Series, first: str, second: str) -> Text:
    return pc.if_else(pa.array(is_first, pa.bool_()), constant(first), constant(second))


def side_by_side(*pieces: Text | str, between: str = "") -> Text:
    """For each row, its pieces in one text. It is missing if any of them is."""
    columns = [constant(piece) if isinstance(piece, str) else piece for piece in pieces]
    return pc.binary_join_element_wise(*columns, constant(between))


def blank_if_missing(text: Text) -> Text:
    return text.fill_null("") if text.null_count else text


def as_lines(lines: Text) -> bytes:
    """In UTF-8, each with its end of line."""
    if not len(lines):
        return b""
    together = pa.LargeListArray.from_arrays([0, len(lines)], lines)
    return b"".join([pc.binary_join(together, constant("\n"))[0].as_buffer(), b"\n"])
