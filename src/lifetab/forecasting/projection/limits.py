"""The limits of a life table's columns over many simulated futures."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, Ints, running

COLUMNS_WITH_LIMITS = ("ex", "qx", "mx")
# Whether the rates carry the chance in a year's deaths, or are the risks behind them.
OBSERVED, UNDERLYING = "observed", "underlying"
_HIGHEST_QX = 1 - 1e-6  # so that every age has survivors, and so an ex

# By which rates, kind of table and column: the lower and the upper limit at each age.
YearsLimits = dict[tuple[str, str, str], Floats]


class Lives(NamedTuple):
    """Life tables by (single age, path), with a radix of 1. The last age is open."""

    lx: Floats
    dx: Floats
    Lx: Floats


def lives_of(mx: Floats, ax: Floats) -> Lives:
    """`ax` is the central table's. It hardly moves with the rates, so every path may share it."""
    unlived = 1 - ax[:, None]
    qx = np.minimum(mx[:-1] / (1 + unlived[:-1] * mx[:-1]), _HIGHEST_QX)
    surviving = np.ones_like(mx)
    np.subtract(1, qx, out=surviving[1:])
    lx = running(np.multiply, surviving)
    dx = lx.copy()
    dx[:-1] *= qx
    lived = lx - unlived * dx
    lived[-1] = lx[-1] / mx[-1]
    return Lives(lx, dx, lived)


def limits_of(paths: Floats, level: float) -> Floats:
    """The lower and the upper quantile along the last axis, as a first axis.

    They are those of `numpy.quantile`, which is several times slower than a sort.
    """
    tail = (1 - level) / 2
    ordered = np.sort(paths, axis=-1)
    places = np.array([tail, 1 - tail]) * (paths.shape[-1] - 1)
    below, above = np.floor(places).astype(int), np.ceil(places).astype(int)
    limits = ordered[..., below] + (places - below) * (ordered[..., above] - ordered[..., below])
    return np.moveaxis(limits, -1, 0)


def _within_groups(from_each_on: Floats) -> Floats:
    """What each age group has, given what it and all the older ones have together."""
    within = from_each_on.copy()
    within[:-1] -= from_each_on[1:]
    return within


def table_limits(
    which: str, lives: Lives, groupings: Mapping[str, Ints], level: float
) -> YearsLimits:
    """`groupings` has the ages at which each kind of table's groups start."""

    def of(column: Floats) -> Floats:
        # Single precision is ample for a quantile, and sorts twice as fast.
        return limits_of(column.astype(np.float32), level)

    limits = {}
    to_live = running(np.add, lives.Lx[::-1])[::-1]
    of_ex = of(to_live / lives.lx)
    for kind, ages in groupings.items():
        alive = lives.lx[ages]
        deaths, lived = _within_groups(alive), _within_groups(to_live[ages])
        limits[which, kind, "ex"] = of_ex[:, ages]
        limits[which, kind, "qx"] = of(deaths / alive)
        limits[which, kind, "mx"] = of(deaths / lived)
    return limits
