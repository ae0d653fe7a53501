"""Published coefficients. README.md beside them cites each file."""

from functools import cache
from pathlib import Path

import pandas as pd


@cache
def _file(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"))


@cache
def coefficients(name: str, **where: str) -> pd.DataFrame:
    """The rows of one coefficient file whose columns have the given values."""
    table = _file(name)
    for column, value in where.items():
        table = table[table[column] == value]
    return table.reset_index(drop=True)
