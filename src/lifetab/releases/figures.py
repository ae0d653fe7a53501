"""Whether a rebuilt file holds the figures that were released, however each is printed."""

import re
from decimal import Decimal
from pathlib import Path

import pandas as pd

# Such as 12, -0.50 or 8.12346e+06, which releases of format 1 can hold. 010 is a code.
_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[+-]\d+)?")


def _last_place(number: Decimal) -> Decimal:
    """What a unit of the last printed digit is worth: 0.01 in 81.20, and 10 in 8.12346e+06."""
    return Decimal(10) ** int(number.as_tuple().exponent)


def _same_figure(released: str, rebuilt: str) -> bool:
    """Whether two cells could be one number, rounded to the coarser of their two precisions.

    Two that are printed to the same place must be equal, since they are a whole unit apart
    if they are not.
    """
    if not (_NUMBER.fullmatch(released) and _NUMBER.fullmatch(rebuilt)):
        return released == rebuilt
    old, new = Decimal(released), Decimal(rebuilt)
    coarser_place = max(_last_place(old), _last_place(new))
    return abs(new - old) <= coarser_place / 2


def figures_differ(released: Path, rebuilt: Path) -> bool:
    """A later lifetab may add columns, print other decimals, and word its findings differently."""
    if released.suffix != ".csv" or released.name == "findings.csv":
        return False
    if not rebuilt.exists():
        return True
    old = pd.read_csv(released, dtype=str, keep_default_na=False)
    new = pd.read_csv(rebuilt, dtype=str, keep_default_na=False)
    if len(new) != len(old) or not set(old.columns) <= set(new.columns):
        return True
    for column in old:
        reprinted = old[column] != new[column]
        for was, now in zip(old.loc[reprinted, column], new.loc[reprinted, column], strict=True):
            if not _same_figure(was, now):
                return True
    return False
