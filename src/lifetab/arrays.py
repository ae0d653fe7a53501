"""Array types, and arithmetic that several subjects need."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

_WIDE_ROW = 200  # numbers; measured, and it changes no result


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Floats:
    """top / bottom, and `otherwise` where bottom is zero."""
    above, below = np.asarray(top, float), np.asarray(bottom, float)
    result = np.full(np.broadcast(above, below).shape, float(otherwise))
    return np.divide(above, below, out=result, where=below != 0)


def sum_from(values: Floats) -> Floats:
    """The sum from each position to the end of the last axis."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def running(operation: np.ufunc, rows: Floats) -> Floats:
    """Cumulative sums (`np.add`) or products (`np.multiply`) down the first axis.

    They are numpy's own to the last digit. With many paths in each row, going row by row is
    several times quicker.
    """
    if rows[:1].size < _WIDE_ROW:
        return operation.accumulate(rows, axis=0)
    result = np.empty(rows.shape)
    result[0] = rows[0]
    for before, row, after in zip(result[:-1], rows[1:], result[1:], strict=True):
        operation(before, row, out=after)
    return result


def logit(p: Floats) -> Floats:
    """ln(p / (1 - p))."""
    return np.log(p) - np.log1p(-p)


def expit(x: Floats) -> Floats:
    """The reverse of `logit`: exp(x) / (1 + exp(x))."""
    # Ours because importing scipy.special would double the time of `lifetab table`.
    return np.exp(-np.logaddexp(0, -x))
