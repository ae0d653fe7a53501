"""Any file as a grid of text cells, indexed by the row numbers that its user sees."""

import gzip
import io
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from lifetab.errors import InputError
from lifetab.intake.grids.decoding import as_utf8
from lifetab.intake.grids.delimited import SEPARATORS, delimited_grid
from lifetab.intake.grids.limits import within_limit
from lifetab.intake.grids.workbook import SIGNATURES, workbook_grid
from lifetab.settings.inputs import Source


@dataclass
class Grid:
    cells: pd.DataFrame  # without its blank rows
    separator: str | None = None
    decimal: str | None = None  # if the format settles it
    sheet: str | None = None  # its name, if it is of a workbook
    understood: list[str] = field(default_factory=list)  # how it was read, for the user


def _content(path: Path) -> bytes:
    within_limit(path.stat().st_size, "bytes")
    content = path.read_bytes()
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        with gzip.open(io.BytesIO(content)) as file:
            size = 0
            for chunk in iter(partial(file.read, 2**24), b""):
                size += len(chunk)
                within_limit(size, "bytes")
        return gzip.decompress(content)
    except (EOFError, OSError, zlib.error):
        raise InputError("this gzip file is damaged or cut short. Get it again.") from None


def _parquet_grid(content: bytes) -> pd.DataFrame:
    try:
        file = parquet.ParquetFile(pa.BufferReader(content))
        within_limit(file.metadata.num_rows, "rows")
        within_limit(file.metadata.num_columns, "columns")
        frame = file.read().to_pandas()
    except (pa.ArrowException, OSError):
        raise InputError("this Parquet file is damaged or cut short. Export it again.") from None
    frame = frame.reset_index(drop=frame.index.names == [None])
    header = pd.DataFrame([frame.columns], dtype="str")
    return pd.concat(
        [header, frame.astype("str").set_axis(header.columns, axis=1)], ignore_index=True
    )


def read_grid(path: Path, source: Source, usual_sheets: Sequence[str] = ()) -> Grid:
    """`usual_sheets` are patterns of the sheets to prefer, if the hints name none."""
    content = _content(path)
    if content.startswith(SIGNATURES):
        cells, sheet = workbook_grid(content, source.sheet, usual_sheets)
        grid = Grid(cells, sheet=sheet, understood=[f"sheet {sheet}"])
    elif content.startswith(b"PAR1"):
        grid = Grid(_parquet_grid(content), decimal=".", understood=["Parquet"])
    else:
        content, encoding = as_utf8(content, source.encoding)
        cells, separator = delimited_grid(content)
        grid = Grid(
            cells, separator, understood=[f"{encoding} text separated by {SEPARATORS[separator]}"]
        )
        del cells
    del content  # a register can fill much of the memory
    filled = pd.Series(False, grid.cells.index)
    for name in grid.cells:
        grid.cells[name] = grid.cells[name].fillna("").str.strip()
        filled |= grid.cells[name] != ""
    if not filled.any():
        raise InputError("the file is empty.")
    if not filled.all():
        grid.cells = grid.cells[filled]
    return grid
