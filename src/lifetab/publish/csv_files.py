"""Tidy CSV in which users' text stays text."""

import pandas as pd

from lifetab.publish.rounding import as_text


def defused(text: pd.Series) -> pd.Series:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe stops it."""
    return text.mask(text.str.match(r"\s*[=+\-@]", na=False), "'" + text)


def csv_text(frame: pd.DataFrame) -> str:
    safe = {name: defused(frame[name]) for name in frame.select_dtypes("str")}
    return as_text(frame.assign(**safe)).to_csv(index=False, lineterminator="\n")
