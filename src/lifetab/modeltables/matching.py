"""Finding the tables of a system that meet one or two indices."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize.elementwise import find_root

from lifetab.arrays import Floats, Mask
from lifetab.errors import InputError
from lifetab.lifetable.indicators import INDICES, PROBABILITIES, at_age, dying_between
from lifetab.lifetable.kernel import RADIX, Table
from lifetab.modeltables.systems import System

# Our own settings of the search. An index is met when its log is within the tolerance.
_TOLERANCE = 1e-9
_MOST_STEPS = 40
_STEPS_ACROSS_RANGE = 8  # no step is longer than this part of a parameter's range
_NUDGE = 1e-6  # for measuring slopes
_SCANNED = 241  # tables, when the search has failed and the feasible range is wanted


def is_expectancy(name: str) -> bool:
    return name.startswith("e")


def index_of(table: Table, name: str) -> Floats:
    """One of `INDICES`, with l60 as a share."""
    if name in PROBABILITIES:
        return dying_between(table, *PROBABILITIES[name])
    if name == "l60":
        return at_age(table, table.lx / RADIX, 60)
    return at_age(table, table.ex, int(name.removeprefix("e")))


def checked_indices(indices: Mapping[str, float]) -> dict[str, float]:
    """With the index of the youngest ages first, and l60 as a share."""
    if not 1 <= len(indices) <= 2 or set(indices) - set(INDICES):
        raise InputError(
            "give one or two of 1q0, 5q0, 45q15, 20q60, l60, e0, and ex at 1, 5, 10, ..., 85."
        )
    values = {}
    for name in sorted(indices, key=INDICES.index):
        try:
            value = float(indices[name])
        except (TypeError, ValueError):
            raise InputError(f"{name} is {indices[name]!r}, but must be one number.") from None
        if name == "l60" and value > 100:
            value /= RADIX
        highest = 120 if is_expectancy(name) else 1
        if not 0 < value < highest:
            raise InputError(
                f"{name} is {value:g}. Give probabilities between 0 and 1, not per thousand, and"
                " life expectancy in years."
            )
        values[name] = value
    return values


def _gap(table: Table, name: str, target: Floats) -> Floats:
    return np.log(np.maximum(index_of(table, name), 1e-300) / target)


def solve_level(system: System, name: str, target: Floats, shape: Floats) -> Floats:
    """NaN where no level gives the target."""

    def gap(level: Floats, target: Floats, shape: Floats) -> Floats:
        table, _ = system.tables(level, shape)
        return _gap(table, name, target)

    result = find_root(gap, system.levels, args=(target, shape), tolerances={"xatol": 1e-11})
    return np.where(result.success, result.x, np.nan)


def _newton(system: System, targets: Mapping[str, Floats], start: Floats) -> Floats:
    """(level, shape) for each case, by damped steps; NaN where they find nothing."""
    assert system.shapes is not None
    lowest, highest = np.transpose([system.levels, system.shapes])
    point = np.nan_to_num(start, nan=sum(system.levels) / 2)
    solved = np.full(start.shape, np.nan)
    rows = np.arange(len(start))  # the cases that are still unsolved

    def gaps(point: Floats) -> Floats:
        table, _ = system.tables(*point.T)
        return np.column_stack([_gap(table, name, each[rows]) for name, each in targets.items()])

    for _ in range(_MOST_STEPS):
        gap = gaps(point)
        done = np.abs(gap).max(axis=1) < _TOLERANCE
        solved[rows[done]] = point[done]
        rows, point, gap = rows[~done], point[~done], gap[~done]
        if not rows.size:
            break
        slopes = [(gaps(point + _NUDGE * unit) - gap) / _NUDGE for unit in np.eye(2)]
        step = (np.linalg.pinv(np.stack(slopes, axis=-1)) @ gap[..., None])[..., 0]
        share_of_range = np.abs(step / (highest - lowest)).max(axis=1, keepdims=True)
        step = step / np.maximum(share_of_range * _STEPS_ACROSS_RANGE, 1)
        point = np.clip(point - step, lowest, highest)
    return solved


def match_many(system: System, targets: Mapping[str, Floats]) -> tuple[Table, Mask]:
    """The tables, and which of them meet their indices with an lx that falls."""
    name, target = next(iter(targets.items()))
    usual = np.zeros(len(target))
    point = np.column_stack([solve_level(system, name, target, usual), usual])
    if len(targets) == 2:
        point = _newton(system, targets, point)
    found = ~np.isnan(point[:, 0])
    stand_in = [sum(system.levels) / 2, 0]
    table, falls = system.tables(*np.where(found[:, None], point, stand_in).T)
    return table, found & falls


def _scan(system: System, indices: Mapping[str, float]) -> Floats:
    """(level, shape) across the system's range. Given two indices, each meets the first."""
    if len(indices) == 2 and system.shapes:
        first, value = next(iter(indices.items()))
        shapes = np.linspace(*system.shapes, _SCANNED)
        levels = solve_level(system, first, np.full(_SCANNED, value), shapes)
    else:
        shapes = np.zeros(_SCANNED)
        levels = np.linspace(*system.levels, _SCANNED)
    return np.column_stack([levels, shapes])[~np.isnan(levels)]


def match(system: System, indices: Mapping[str, float]) -> Table:
    """One table, as a batch of one; or an error that gives the feasible range."""
    if len(indices) == 2 and system.shapes is None:
        raise InputError(f"{system.name} has one parameter here, and cannot meet two indices.")
    targets = {name: np.array([value]) for name, value in indices.items()}
    table, sound = match_many(system, targets)
    if sound[0]:
        return table

    names = list(indices)
    first, last = names[0], names[-1]
    wanted = indices[last]
    condition = f"{first} = {indices[first]:g}"
    no_table = InputError(f"no {system.name} table has {condition} and an lx that falls with age.")
    points = _scan(system, indices)
    if not len(points):
        raise no_table
    scanned, falls = system.tables(*points.T)
    if not falls.any():
        raise no_table
    reached = index_of(scanned, last)
    feasible = reached[falls]
    message = (
        f"{system.name} gives {last} from {feasible.min():.4g} to {feasible.max():.4g}, not"
        f" {wanted:g}."
    )
    if len(indices) == 2:
        # Newton's method again, from the nearest table that the scan met.
        nearest = np.abs(feasible - wanted).argmin()
        point = _newton(system, targets, points[falls][[nearest]])
        if not np.isnan(point).any():
            table, sound = system.tables(*point.T)
            if sound[0]:
                return table
        message = f"with {condition}, {message}"
    if reached.min() <= wanted <= reached.max():
        message += " The table that has it would have an lx that rises with age."
    raise InputError(message)
