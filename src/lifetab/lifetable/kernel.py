"""The life table's arithmetic, on any number of tables at once (age is the last axis)."""

from dataclasses import dataclass

import numpy as np

from lifetab.arrays import Floats, Ints, ratio

RADIX = 100_000.0
COLUMNS = ("mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex")


@dataclass(frozen=True)
class Table:
    """Life tables on shared ages. The last group is open."""

    ages: Ints
    mx: Floats
    qx: Floats
    ax: Floats
    lx: Floats
    dx: Floats
    Lx: Floats
    Tx: Floats
    ex: Floats

    def rows(self, chosen: list[int] | Ints | int) -> "Table":
        return Table(self.ages, *(getattr(self, name)[chosen] for name in COLUMNS))


def probability(mx: Floats, ax: Floats, widths: Floats) -> Floats:
    """Chiang's identity, q = n m / (1 + (n - a) m)."""
    return widths * mx / (1 + (widths - ax) * mx)


def build(ages: Ints, mx: Floats, closed_ax: Floats) -> Table:
    """Tables from rates, and ax for every group but the open one, where L = l / m."""
    widths = np.diff(ages).astype(float)
    ones = np.ones((*mx.shape[:-1], 1))
    closed_qx = np.minimum(probability(mx[..., :-1], closed_ax, widths), 1)
    qx = np.concatenate([closed_qx, ones], axis=-1)
    ax = np.concatenate([closed_ax, 1 / mx[..., -1:]], axis=-1)
    lx = RADIX * np.cumprod(np.concatenate([ones, 1 - closed_qx], axis=-1), axis=-1)
    years_each = np.append(widths, 0) * (1 - qx) + ax * qx
    # Backwards, so that ex stays finite at ages that nobody reaches.
    ex = years_each.copy()
    ex_by_age, px_by_age = ex.T, (1 - qx).T  # views of the same numbers, with the ages first
    for group in range(len(ages) - 2, -1, -1):
        ex_by_age[group] += px_by_age[group] * ex_by_age[group + 1]
    return Table(ages, mx, qx, ax, lx, lx * qx, lx * years_each, lx * ex, ex)


def collapse(table: Table, ages: Ints) -> Table:
    """The same tables in wider groups: lx and ex do not change at the ages kept."""
    places = np.searchsorted(table.ages, ages)
    group = np.searchsorted(ages, table.ages, side="right") - 1
    # Survivors are counted from the start of each group, where there always are some.
    alive = np.ones_like(table.lx)
    for place in np.flatnonzero(np.diff(group) == 0):
        alive[..., place + 1] = alive[..., place] * (1 - table.qx[..., place])
    dying = alive * table.qx
    qx = np.add.reduceat(dying, places, axis=-1)
    lived = np.add.reduceat(dying * (table.ages - ages[group] + table.ax), places, axis=-1)
    widths = np.diff(ages)
    ax = np.where(qx[..., :-1] > 0, ratio(lived, qx)[..., :-1], widths / 2)
    closed = qx[..., :-1] / (widths * (1 - qx[..., :-1]) + lived[..., :-1])
    return build(ages, np.concatenate([closed, 1 / lived[..., -1:]], axis=-1), ax)
