"""Sampling error of qx and ex."""

from statistics import NormalDist

import numpy as np

from lifetab.arrays import Floats, Ints, ratio, sum_from
from lifetab.lifetable.kernel import Table


def z_score(level: float) -> float:
    return NormalDist().inv_cdf((1 + level) / 2)


def qx_variance(qx: Floats, deaths: Floats) -> Floats:
    """Chiang (1968): q^2 (1 - q) / D."""
    return ratio(qx**2 * (1 - qx), deaths)


def qx_margins(
    table: Table, deaths: Floats, exposure: Floats, level: float
) -> tuple[Floats, Floats]:
    """How far the interval reaches below and above qx.

    Chiang's variance is zero without deaths. There the upper limit is the exact Poisson one.
    """
    margin = z_score(level) * np.sqrt(qx_variance(table.qx, deaths))
    widths = np.append(np.diff(table.ages), 0)
    none_seen = -np.expm1(widths * ratio(np.log((1 - level) / 2), exposure, -1e3))
    return margin, np.where(table.qx > 0, margin, none_seen)


def ex_standard_error(table: Table, deaths: Floats, tail_from: Ints | None = None) -> Floats:
    """Chiang's sum over the closed groups, and Silcocks' (2001) term e^2 / D for the open one.

    Rates from age `tail_from` come from one fitted curve, so they count as one open group.
    """
    variance = table.ex**2 / np.maximum(sum_from(deaths), 0.5)
    of_qx, widths = qx_variance(table.qx, deaths), np.diff(table.ages)
    for group in range(len(widths) - 1, -1, -1):
        lost = widths[group] - table.ax[..., group] + table.ex[..., group + 1]
        chiang = (
            lost**2 * of_qx[..., group] + (1 - table.qx[..., group]) ** 2 * variance[..., group + 1]
        )
        in_tail = False if tail_from is None else table.ages[group] >= tail_from
        variance[..., group] = np.where(in_tail, variance[..., group], chiang)
    return np.sqrt(variance)
