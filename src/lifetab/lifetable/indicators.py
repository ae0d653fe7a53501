"""Summary measures of life tables. One that a table's ages do not allow is NaN."""

import numpy as np

from lifetab.arrays import Floats, Ints, ratio
from lifetab.lifetable.kernel import Table

PROBABILITIES = {"1q0": (0, 1), "5q0": (0, 5), "45q15": (15, 60), "20q60": (60, 80)}
INDICES = (*PROBABILITIES, "l60", "e0", "e1", *(f"e{age}" for age in range(5, 86, 5)))
_ADULT = 10  # the mode is sought from this age, to leave out the peak of infancy


def at_age(table: Table, column: Floats, age: int) -> Floats:
    places = np.flatnonzero(table.ages == age)
    if not places.size:
        return np.full(column.shape[:-1], np.nan)
    return column[..., places[0]]


def dying_between(table: Table, start: int, stop: int) -> Floats:
    return 1 - ratio(at_age(table, table.lx, stop), at_age(table, table.lx, start))


def _pick(values: Floats, places: Ints) -> Floats:
    """From each table, the value at its own place."""
    return np.take_along_axis(values, places[..., None], axis=-1)[..., 0]


def modal_age(table: Table) -> Floats:
    """The commonest adult age at death, placed within its group by Kannisto's (2001) formula."""
    widths = np.diff(table.ages)
    if len(widths) < 3:
        return np.full(table.ex.shape[:-1], np.nan)
    density = table.dx[..., :-1] / widths
    peak = np.where(table.ages[:-1] >= _ADULT, density, -1).argmax(axis=-1)
    inside = np.clip(peak, 1, len(widths) - 2)
    rise = _pick(density, inside) - _pick(density, inside - 1)
    fall = _pick(density, inside) - _pick(density, inside + 1)
    mode = table.ages[inside] + widths[inside] * ratio(rise, rise + fall, 0.5)
    return np.where(peak == inside, mode, np.nan)


def age_when_dead(table: Table, share: float) -> Floats:
    """The age by which a share have died: lx is linear in a closed group, exponential after."""
    target = (1 - share) * table.lx[..., 0]
    group = np.count_nonzero(table.lx > target[..., None], axis=-1) - 1
    alive = _pick(table.lx, group)
    closed = np.append(np.diff(table.ages), 0)[group] * (alive - target) / _pick(table.dx, group)
    beyond = np.log(alive / target) / table.mx[..., -1]
    return table.ages[group] + np.where(group == len(table.ages) - 1, beyond, closed)


def summary(table: Table) -> dict[str, Floats]:
    return (
        {f"e{age}": at_age(table, table.ex, age) for age in (0, 65)}
        | {name: dying_between(table, *ages) for name, ages in PROBABILITIES.items()}
        | {"modal_age": modal_age(table)}
        | {f"decile_{tenth}": age_when_dead(table, tenth / 10) for tenth in range(1, 10)}
    )


def survivorship(table: Table, step: int) -> tuple[Floats, Ints, Floats]:
    """(age from, age to, ratio) for a projection in steps of `step` years.

    The first is from birth, with no age, if the table starts at 0. The last is of everyone
    from that age up: T(x + step) / T(x).
    """
    kept = table.ages % step == 0
    ages = table.ages[kept]
    beyond = table.Tx[..., kept]
    lived = -np.diff(beyond)
    ratios = [ratio(lived[..., 1:], lived[..., :-1]), ratio(beyond[..., -1:], beyond[..., -2:-1])]
    if ages[0] > 0:
        return ages[:-1].astype(float), ages[1:], np.concatenate(ratios, axis=-1)
    from_birth = lived[..., :1] / (step * table.lx[..., :1])
    return np.append(np.nan, ages[:-1]), ages, np.concatenate([from_birth, *ratios], axis=-1)


def arriaga(lx_from: Floats, ex_from: Floats, ex_to: Floats) -> Floats:
    """Each group's part in the change of life expectancy (Arriaga 1984); they add up to it.

    His direct, indirect and interaction effects of the ages from x on total l(x) (e'(x) - e(x)).
    """
    from_here_on = lx_from / lx_from[..., :1] * (ex_to - ex_from)
    return -np.diff(from_here_on, append=0)
