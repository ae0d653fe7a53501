"""Delimited text as a grid."""

import csv
import io
import re
from collections import Counter
from itertools import islice

import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from lifetab.errors import InputError
from lifetab.intake.grids.limits import within_limit

SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    "؛": "semicolons",
    ",": "commas",
    "،": "commas",
    " ": "spaces",
}
_SAMPLE_ROWS = 60
_LARGE = 2**21  # bytes, above which Arrow's reader is worth trying
# Our own judgement: spaces and commas also occur within cells, so they must do better to win.
_HANDICAPS = {" ": 0.4, ",": 0.7}
_MOST_LINES_IN_A_ROW = 20


def _separator(lines: list[str]) -> str:
    """The one that splits most of the first rows into the same number of cells."""

    def agreement(separator: str) -> float:
        rows = csv.reader(
            (line.strip() if separator == " " else line for line in lines),
            delimiter=separator,
            skipinitialspace=True,
        )
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0) * _HANDICAPS.get(separator, 1)

    return max(SEPARATORS, key=agreement)


def _by_python(text: str, separator: str) -> pd.DataFrame:
    if separator == " ":
        text = re.sub(r"(?m)^ +| +(?=\r?$)", "", text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows, start = {}, 1
    for cells in reader:
        within_limit(len(cells), "columns")
        if reader.line_num - start > _MOST_LINES_IN_A_ROW:
            raise InputError(
                f"row {start} opens a quotation that does not close. Remove the stray quotation"
                " mark."
            )
        rows[start] = cells
        start = reader.line_num + 1
    width = max(map(len, rows.values()), default=0)
    return pd.DataFrame(
        [cells + [None] * (width - len(cells)) for cells in rows.values()],
        index=list(rows),
        dtype="str",
    )


def _by_arrow(content: bytes, separator: str, head: pd.DataFrame) -> pd.DataFrame | None:
    """For a large file whose rows, past any titles, are all of one length."""
    names = [str(place) for place in range(int(head.iloc[-1].notna().sum()))]
    try:
        body = arrow_csv.read_csv(
            pa.BufferReader(content),
            arrow_csv.ReadOptions(column_names=names, skip_rows=_SAMPLE_ROWS),
            arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        ).to_pandas()
    except (pa.ArrowInvalid, ValueError):
        return None
    body.index += _SAMPLE_ROWS + 1
    return pd.concat([head, body.set_axis(range(len(names)), axis=1)])


def delimited_grid(content: bytes) -> tuple[pd.DataFrame, str]:
    """From UTF-8. Returns the separator too."""
    within_limit(content.count(b"\n"), "rows")
    beginning = io.StringIO(content[:_LARGE].decode(errors="ignore"), newline="")
    lines = list(islice(beginning, _SAMPLE_ROWS))
    try:
        separator = _separator(lines)
        head = _by_python("".join(lines), separator)
        if len(content) > _LARGE and separator != " " and len(head) == _SAMPLE_ROWS:
            grid = _by_arrow(content.rstrip(), separator, head)
            if grid is not None:
                return grid, separator
        return _by_python(content.decode(), separator), separator
    except csv.Error:
        raise InputError("a cell runs on without end. Look for a stray quotation mark.") from None
