"""Array types, and arithmetic that several subjects need."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Floats:
    """top / bottom, and `otherwise` where bottom is zero."""
    above, below = np.broadcast_arrays(np.asarray(top, float), np.asarray(bottom, float))
    return np.divide(above, below, out=np.full(above.shape, float(otherwise)), where=below != 0)


def sum_from(values: Floats) -> Floats:
    """The sum from each position to the end of the last axis."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def logit(p: Floats) -> Floats:
    """ln(p / (1 - p))."""
    return np.log(p) - np.log1p(-p)


def expit(x: Floats) -> Floats:
    """The reverse of `logit`: exp(x) / (1 + exp(x))."""
    # Ours because importing scipy.special would double the time of `lifetab table`.
    return np.exp(-np.logaddexp(0, -x))
