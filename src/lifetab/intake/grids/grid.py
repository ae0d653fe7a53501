"""Any file as a grid of text cells, indexed by the row numbers that its user sees."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from lifetab.errors import InputError
from lifetab.intake.grids.archives import unpacked
from lifetab.intake.grids.cells import Grid
from lifetab.intake.grids.dbase import dbase_grid, is_dbase
from lifetab.intake.grids.decoding import Encoding
from lifetab.intake.grids.delimited import delimited_grid
from lifetab.intake.grids.excel_xml import NAMESPACE, excel_xml_grid
from lifetab.intake.grids.json_stat import json_stat_grid
from lifetab.intake.grids.labelled import is_labelled, labelled_grid
from lifetab.intake.grids.limits import within_limit
from lifetab.intake.grids.pc_axis import is_pc_axis, pc_axis_grid
from lifetab.intake.grids.web_page import web_page_grid
from lifetab.intake.grids.workbook import SIGNATURES, workbook_grid
from lifetab.phrases import say
from lifetab.settings.inputs import Source

_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{])')
_MARKUP = re.compile(
    rb"(?i)\s*<(\?xml|!|(html|head|meta|body|style|table|div|h\d|p|\w*:?workbook)\b)"
)
_TABLE = re.compile(rb"(?is)<table[\s>].*<tr[\s>]")
_NOT_READ = {
    b"%PDF-": "a PDF document. Ask the agency for the table as a workbook or CSV",
    b"Rar!\x1a": "a RAR archive. Unpack it, and name the file that it holds",
    b"7z\xbc\xaf": "a 7-Zip archive. Unpack it, and name the file that it holds",
}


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


def _binary_grid(
    content: bytes, source: Source, usual_sheets: Sequence[str], encoding: Encoding
) -> Grid | None:
    """None if the file is text. A format is told by its first bytes, since names often mislead."""
    if content.startswith(SIGNATURES):
        return workbook_grid(content, source, usual_sheets)
    if content.startswith(b"PAR1"):
        return Grid(_parquet_grid(content), decimal=".", understood=["Parquet"])
    if is_labelled(content):
        return labelled_grid(content, encoding)
    if is_dbase(content):
        return dbase_grid(content, encoding)
    for signature, what in _NOT_READ.items():
        if content.startswith(signature):
            raise InputError(f"it is {what}.")
    return None


def _text_grid(text: bytes, source: Source, usual_sheets: Sequence[str], encoding: str) -> Grid:
    """From UTF-8. `encoding` is the one that the file had."""
    head = text[:5000]
    is_markup = bool(_MARKUP.match(head) or _TABLE.search(head))
    if is_pc_axis(text):
        grid = pc_axis_grid(text)
    elif _JSON.match(head):
        grid = json_stat_grid(text, source.member)
    elif is_markup and NAMESPACE.encode() in head and b"<html" not in head.lower():
        grid = excel_xml_grid(text, source.sheet, usual_sheets)
    elif is_markup:
        grid = web_page_grid(text, source.sheet)
    else:
        return delimited_grid(text, encoding)
    if not encoding.startswith("utf"):
        grid.understood.insert(0, say("understood.text", "{encoding} text", encoding=encoding))
    return grid


def read_grid(
    path: Path, source: Source, usual_sheets: Sequence[str] = (), *, quotable: bool = False
) -> Grid:
    """`usual_sheets` are patterns of the sheets to prefer, if the hints name none.

    `quotable` says that the file cannot be one of persons, so a message may show its words.
    """
    within_limit(path.stat().st_size, "bytes")
    content, unpacking = unpacked(path.read_bytes(), source.member)
    encoding = Encoding(source.encoding, quotable, source.opening == "earlier")
    grid = _binary_grid(content, source, usual_sheets, encoding)
    if grid is None:
        content, name = encoding.as_utf8(content)
        grid = _text_grid(content, source, usual_sheets, name)
    grid.understood[:0] = unpacking
    del content  # a register can fill much of the memory
    filled = np.zeros(len(grid.cells), bool)
    for name in grid.cells:
        grid.cells[name] = cells = grid.cells[name].fillna("").str.strip()
        filled |= np.asarray(cells.array != "")
    if not filled.any():
        raise InputError("the file is empty.")
    if not filled.all():
        grid.cells = grid.cells[filled]
    return grid
