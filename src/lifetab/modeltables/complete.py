"""From an abridged model table to single ages."""

import numpy as np
from scipy.interpolate import CubicSpline

from lifetab.ages import END
from lifetab.arrays import Floats
from lifetab.lifetable.kernel import Table, build

# How the hazard of ages 1-4 is usually shared among them; our own round figures.
_CHILD_SHARES = np.array([0.42, 0.25, 0.185, 0.145])
# Also our own: how far a single age's ax may lie from 1/2, and the rounds spent getting it there.
_USUAL_AX = (0.35, 0.65)
_TILTING_ROUNDS = 30


def single_age_hazards(table: Table) -> Floats:
    """-ln(1 - q) at each single age below the open one. Each group's own is kept exactly.

    Within the groups from age 5 it follows a spline through the logs of their hazards.
    """
    widths = np.diff(table.ages)
    hazard = -np.log1p(-np.minimum(table.qx[..., :-1], 1 - 1e-12))
    middles = (table.ages[:-1] + widths / 2)[1:]
    curve = CubicSpline(middles, np.log(hazard / widths)[..., 1:], axis=-1, bc_type="natural")
    shape = np.exp(curve(np.arange(table.ages[-1]) + 0.5))
    shape[..., 1:5] = _CHILD_SHARES
    scale = hazard / np.add.reduceat(shape, table.ages[:-1], axis=-1)
    return shape * np.repeat(scale, widths, axis=-1)


def single_age_rates(table: Table) -> Floats:
    """Rates at ages 0 to 110 of a table that reaches beyond them."""
    return np.concatenate([table.mx[..., :1], single_age_hazards(table)[..., 1:END]], axis=-1)


def complete_table(table: Table) -> Table:
    """Single ages, with the same lx and ex at the abridged ones."""
    ages = np.arange(table.ages[-1] + 1)
    starts = table.ages[:-1]
    widths = np.diff(table.ages)
    hazard = single_age_hazards(table)
    within = ages[:-1] - np.repeat(starts, widths)

    def by_group(values: Floats) -> Floats:
        return np.add.reduceat(values, starts, axis=-1)

    totals = by_group(hazard)
    for _ in range(_TILTING_ROUNDS):
        qx = -np.expm1(-hazard)
        before = np.cumsum(hazard, axis=-1) - hazard
        dying = qx * np.exp(np.repeat(before[..., starts], widths, axis=-1) - before)
        whole_years = by_group(dying * within) / by_group(dying)
        # Where the curve and the group's nax disagree, tilt the curve until ax is near 1/2.
        fraction = table.ax[..., :-1] - whole_years
        tilt = fraction - np.clip(fraction, *_USUAL_AX)
        hazard = hazard * np.exp(np.repeat(tilt, widths, axis=-1) * within / 2)
        hazard *= np.repeat(totals / by_group(hazard), widths, axis=-1)
    ax = np.repeat(np.clip(table.ax[..., :-1] - whole_years, 1e-3, 1), widths, axis=-1)
    return build(ages, np.concatenate([qx / (1 - (1 - ax) * qx), table.mx[..., -1:]], axis=-1), ax)
