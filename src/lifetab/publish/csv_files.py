"""Tidy CSV in which users' text stays text."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lifetab.rounding import as_text

_ROWS_AT_ONCE = 200_000


def defused(text: pd.Series) -> pd.Series:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe stops it."""
    return text.mask(text.str.match(r"\s*[=+\-@]", na=False), "'" + text)


def _cells(text: pd.Series) -> pd.Series:
    text = defused(text)
    return text.mask(
        text.str.contains('[",\r\n]', na=False), '"' + text.str.replace('"', '""') + '"'
    )


def csv_text(frame: pd.DataFrame, header: bool = True) -> str:
    """Joined by Arrow: pandas' own writer takes ten times as long on a country's tables."""
    frame = as_text(
        frame.assign(**{name: _cells(frame[name]) for name in frame.select_dtypes("str")})
    )
    columns = [pa.array(frame[name].astype("str").fillna(""), pa.large_string()) for name in frame]
    lines = pc.binary_join_element_wise(*columns, pa.scalar(",", pa.large_string())).to_pylist()
    return "".join(f"{line}\n" for line in [*[",".join(frame.columns)] * header, *lines])


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        for start in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
            file.write(csv_text(frame.iloc[start : start + _ROWS_AT_ONCE], header=start == 0))
