"""Finding the tables of a system that meet one or two indices."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize.elementwise import find_root

from lifetab.arrays import Floats, Mask
from lifetab.errors import InputError
from lifetab.lifetable.indicators import INDICES, PROBABILITIES, at_age, dying_between
from lifetab.lifetable.kernel import RADIX, Table
from lifetab.modeltables.systems import System

_TOLERANCE = 1e-9


def index_of(table: Table, name: str) -> Floats:
    if name in PROBABILITIES:
        return dying_between(table, *PROBABILITIES[name])
    return at_age(table, table.lx / RADIX if name == "l60" else table.ex, int(name[1:]))


def checked_indices(indices: Mapping[str, float]) -> dict[str, float]:
    """With the index of the youngest ages first, and l60 as a share."""
    if not 1 <= len(indices) <= 2 or set(indices) - set(INDICES):
        raise InputError(
            "give one or two of 1q0, 5q0, 45q15, 20q60, l60, e0, and ex at 1, 5, 10, ..., 85."
        )
    values = {
        name: indices[name] / (RADIX if name == "l60" and indices[name] > 100 else 1)
        for name in INDICES
        if name in indices
    }
    for name, value in values.items():
        if not 0 < value < (120 if name[0] == "e" else 1):
            raise InputError(
                f"{name} is {value:g}. Give probabilities between 0 and 1, not per thousand, and"
                " life expectancy in years."
            )
    return values


def _gap(system: System, name: str, target: Floats, level: Floats, shape: Floats) -> Floats:
    return np.log(np.maximum(index_of(system.tables(level, shape)[0], name), 1e-300) / target)


def solve_level(system: System, name: str, target: Floats, shape: Floats) -> Floats:
    """NaN where no level gives the target."""
    result = find_root(
        lambda level, target, shape: _gap(system, name, target, level, shape),
        system.levels,
        args=(target, shape),
        tolerances={"xatol": 1e-11},
    )
    return np.where(result.success, result.x, np.nan)


def _newton(system: System, targets: Mapping[str, Floats], start: Floats) -> Floats:
    """(level, shape) for each case, by damped steps; NaN where they find nothing."""
    assert system.shapes is not None
    lowest, highest = np.transpose([system.levels, system.shapes])
    point = np.nan_to_num(start, nan=sum(system.levels) / 2)
    solved = np.full(start.shape, np.nan)
    rows = np.arange(len(start))

    def gaps(point: Floats) -> Floats:
        table = system.tables(*point.T)[0]
        return np.column_stack(
            [
                np.log(np.maximum(index_of(table, name), 1e-300) / target[rows])
                for name, target in targets.items()
            ]
        )

    for _ in range(40):
        gap = gaps(point)
        done = np.abs(gap).max(axis=1) < _TOLERANCE
        solved[rows[done]] = point[done]
        rows, point, gap = rows[~done], point[~done], gap[~done]
        if not rows.size:
            break
        slopes = np.stack([(gaps(point + 1e-6 * unit) - gap) / 1e-6 for unit in np.eye(2)], axis=-1)
        step = (np.linalg.pinv(slopes) @ gap[..., None])[..., 0]
        point = np.clip(
            point
            - step
            / np.maximum(np.abs(step / (highest - lowest)).max(axis=1, keepdims=True) * 8, 1),
            lowest,
            highest,
        )
    return solved


def match_many(system: System, targets: Mapping[str, Floats]) -> tuple[Table, Mask]:
    """The tables, and which of them meet their indices with an lx that falls."""
    name, target = next(iter(targets.items()))
    usual = np.zeros(len(target))
    point = np.column_stack([solve_level(system, name, target, usual), usual])
    if len(targets) == 2:
        point = _newton(system, targets, point)
    found = ~np.isnan(point[:, 0])
    table, falls = system.tables(*np.where(found[:, None], point, [sum(system.levels) / 2, 0]).T)
    return table, found & falls


def match(system: System, indices: Mapping[str, float]) -> Table:
    """One table, as a batch of one; or an error that gives the feasible range."""
    (first, value), *other = indices.items()
    if other and system.shapes is None:
        raise InputError(f"{system.name} has one parameter here, and cannot meet two indices.")
    table, sound = match_many(system, {name: np.array([each]) for name, each in indices.items()})
    if sound[0]:
        return table
    name, wanted = other[0] if other else (first, value)
    if other and system.shapes:
        shapes = np.linspace(*system.shapes, 241)
        levels = solve_level(system, first, np.full(len(shapes), value), shapes)
    else:
        shapes, levels = np.zeros(241), np.linspace(*system.levels, 241)
    points = np.column_stack([levels, shapes])[~np.isnan(levels)]
    tables, falls = system.tables(*points.T) if len(points) else (table, sound)
    if not falls.any():
        raise InputError(
            f"no {system.name} table has {first} = {value:g} and an lx that falls with age."
        )
    reached = index_of(tables, name)
    if other:
        # Newton's method again, from the nearest table that the scan met.
        start = points[falls][[np.abs(reached[falls] - wanted).argmin()]]
        point = _newton(system, {key: np.array([each]) for key, each in indices.items()}, start)
        if not np.isnan(point).any() and (again := system.tables(*point.T))[1][0]:
            return again[0]
    given = f"with {first} = {value:g}, " if other else ""
    rising = (
        " The table that has it would have an lx that rises with age."
        if reached.min() <= wanted <= reached.max()
        else ""
    )
    raise InputError(
        f"{given}{system.name} gives {name} from {reached[falls].min():.4g} to"
        f" {reached[falls].max():.4g}, not {wanted:g}.{rising}"
    )
