"""Delimited text as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from lifetab.errors import InputError
from lifetab.intake.grids.cells import Grid
from lifetab.intake.grids.limits import within_limit
from lifetab.intake.grids.separators import SEPARATORS, has_figures, separator_of
from lifetab.phrases import say, term

_NAMED_SEPARATOR = re.compile(rb'(?i)"?sep=([^\w\r\n"])"?[;,\t ]*(?=[\r\n])')  # for Excel
_HEAD_ROWS = 60  # which may be titles, and so are never left to Arrow
_LARGE = 2**21  # bytes, above which Arrow's reader is worth trying
_LONG_LINE = 100_000  # characters, above which a line is looked at before it is split
_CELLS_IN_A_PART = 500_000  # held as Python's strings at one time
# These limits are our own judgement.
_MOST_LINES_IN_A_ROW = 20
_MOST_PADDING = 5_000_000  # empty cells that one wide row may add to the others

Row = tuple[int, list[str]]  # its number, and its cells


def _lines(content: bytes, separator: str) -> Iterator[str]:
    """With a last line that no text has, which a quotation that never closes will swallow."""
    for line in io.TextIOWrapper(io.BytesIO(content), "utf-8", newline=""):
        if separator == " ":
            line = line.strip(" \r\n") + "\n"
        elif len(line) > _LONG_LINE:
            line = line.rstrip(separator + "\r\n") + "\n"
            within_limit(line.count(separator), "columns")
        yield line
    yield "\0\n"


def _has_swallowed_rows(cells: list[str], separator: str) -> bool:
    """A long note may be quoted too, but its lines are not rows of figures."""
    lines = [line for cell in cells for line in cell.splitlines()[1:]]
    with_figures = sum(has_figures(line.split(separator), separator) for line in lines)
    return with_figures > 0 and 2 * with_figures >= len(lines)


def _rows(content: bytes, separator: str) -> Iterator[Row]:
    reader = csv.reader(_lines(content, separator), delimiter=separator, skipinitialspace=True)
    start = 1
    for cells in reader:
        if cells == ["\0"]:
            return
        is_unclosed = bool(cells) and cells[-1].endswith("\0\n")
        if is_unclosed:
            cells[-1] = cells[-1].removesuffix("\0\n")
        is_long = reader.line_num - start > _MOST_LINES_IN_A_ROW
        if (is_long or is_unclosed) and _has_swallowed_rows(cells, separator):
            raise InputError(
                f"row {start} opens a quotation that does not close. Remove the stray quotation"
                " mark."
            )
        yield start, cells
        start = reader.line_num + 1


def _by_python(rows: Iterable[Row]) -> pd.DataFrame:
    """Empty cells at the end of a row are dropped, so that they do not widen every other row."""
    parts: list[pd.DataFrame] = []
    part: dict[int, list[str]] = {}
    lengths = Counter[int]()
    width = widest_row = 0

    def close_part() -> None:
        padding = sum(max(width - length, 0) * count for length, count in lengths.items())
        written = sum(length * count for length, count in lengths.items())
        if padding > max(_MOST_PADDING, written):
            raise InputError(
                f"row {widest_row} has {width:,} cells, far more than the other rows. Mend that"
                " row or remove it."
            )
        padded = [cells + [""] * (width - len(cells)) for cells in part.values()]
        parts.append(pd.DataFrame(padded, index=list(part), dtype="str"))
        part.clear()

    for number, cells in rows:
        length = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            continue
        if len(cells) > width:
            width, widest_row = len(cells), number
            within_limit(width, "columns")
        lengths[length] += 1
        part[number] = cells
        if len(part) * width > _CELLS_IN_A_PART:
            close_part()
    if part or not parts:
        close_part()
    return pd.concat(parts)


def _by_arrow(content: bytes, separator: str) -> pd.DataFrame | None:
    """For a large file whose rows, past any titles, are all of one length."""
    head = list(islice(_rows(content, separator), _HEAD_ROWS + 1))
    number, cells = head.pop()
    if len(head) < _HEAD_ROWS or number != _HEAD_ROWS + 1:
        return None
    top = _by_python(head)
    if not len(cells) // 2 <= top.shape[1] <= len(cells):
        return None  # its rows are ragged, or mostly empty
    names = [str(place) for place in range(len(cells))]
    try:
        body = arrow_csv.read_csv(
            pa.BufferReader(content.rstrip(b"\r\n")),
            arrow_csv.ReadOptions(column_names=names, skip_rows=_HEAD_ROWS),
            arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        ).to_pandas()
    except (pa.ArrowInvalid, ValueError):
        return None
    body.index += _HEAD_ROWS + 1
    return pd.concat([top, body.set_axis(range(len(names)), axis=1)])


def _is_in_fixed_columns(content: bytes) -> bool:
    """Whether only runs of spaces part the cells, and single ones are in labels: `85 and over`."""
    lines = [line.strip() for line in content[:_LARGE].decode(errors="ignore").splitlines()]
    data = [line for line in lines[:_HEAD_ROWS] if has_figures(line.split(), " ")]
    by_any_space = {len(line.split()) for line in data}
    by_runs = {len(re.split(" {2,}", line)) for line in data}
    return len(by_runs) == 1 and by_runs != {1} and by_runs != by_any_space


def delimited_grid(content: bytes, encoding: str) -> Grid:
    """From UTF-8. `encoding` is the one that the file had."""
    line_ends = content.count(b"\n") + content.count(b"\r") - content.count(b"\r\n")
    within_limit(line_ends, "rows")
    named = _NAMED_SEPARATOR.match(content)
    if named and named[1].isascii():
        content, separator = content[named.end() :], named[1].decode()
    else:
        separator = separator_of(content)
    name = SEPARATORS.get(separator, separator)
    if separator == " " and _is_in_fixed_columns(content):
        content = re.sub(rb"(?<=\S) {2,}", b"\t", content)
        separator, name = "\t", "runs of spaces"
    try:
        cells = None
        if len(content) > _LARGE and separator != " ":
            cells = _by_arrow(content, separator)
        if cells is None:
            cells = _by_python(_rows(content, separator))
    except csv.Error:
        raise InputError("a cell runs on without end. Look for a stray quotation mark.") from None
    return Grid(
        cells,
        separator,
        understood=[
            say(
                "understood.delimited",
                "{encoding} text separated by {separator}",
                encoding=encoding,
                separator=term(name),
            )
        ],
    )
