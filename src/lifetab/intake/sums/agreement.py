"""When a total and its parts agree."""

from typing import TypeVar

import numpy as np
import pandas as pd

from lifetab.phrases import say, tally

# These tolerances are our own judgement. A total may differ from its parts by the largest of: a
# share of it; half a unit for each part, if it is large enough to have been estimated and
# rounded; and the rounding of a figure with one decimal.
_TOLERATED_SHARE = 1e-3
_LARGEST_EXACT_TOTAL = 1000
_ROUNDING_TO_ONE_DECIMAL = 0.051

Numbers = TypeVar("Numbers", float, pd.Series)


def unit_of(counts: pd.Series) -> float:
    """What the counts were rounded to: 100 for thousands with one decimal, and usually 1."""
    known = counts[counts > 0].round(3).to_numpy()
    unit = 1.0
    while known.size > 5 and unit < 1e6 and not (known % (10 * unit)).any():
        unit *= 10
    return unit


def tolerance(total: Numbers, parts: Numbers | int, unit: float = 1) -> Numbers:
    """`parts` is how many there are."""
    was_rounded = (total > _LARGEST_EXACT_TOTAL) | (unit > 1)
    rounding = 0.5 * unit * (parts + (unit > 1)) * was_rounded
    return np.maximum(np.maximum(rounding, _TOLERATED_SHARE * abs(total)), _ROUNDING_TO_ONE_DECIMAL)


def mismatch(what: str, total: float, parts: float) -> str:
    return say(
        "total_mismatch",
        "{what} is {total}, but its parts add up to {parts}. Correct whichever is wrong; a"
        " difference that is real belongs in a row `unknown`.",
        what=what,
        total=tally(total, is_total=True),
        parts=tally(parts, is_total=True),
    )
