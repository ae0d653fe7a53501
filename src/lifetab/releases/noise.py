"""Which moves in a rebuilt figure are only the noise of another processor or library.

Noise far below the printed digits can still tip a rounding, and so can a real change of one unit.
The printed figures cannot tell the two apart. The unrounded tables that a release keeps can.
"""

from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from lifetab.arrays import Floats
from lifetab.precision import MOST_DECIMALS
from lifetab.releases.bounds import is_diagnostic
from lifetab.releases.figures import Move

# These limits are our own judgement. docs/releases.md gives the noise that we have measured.
_SHARE = 1e-6  # of an unrounded figure: 0.0001 years of an e0 of 100
_SHARE_OF_LAST_PLACE = 0.01  # for a difference or a residual, which can lie close to zero
_NOTHING = 1e-9  # what is left of a perfect fit's error, such as a deviance of 1e-11
_SIXTH_DIGIT = 1e-5  # the most that a unit of it can be, as a share of the figure
# A little over half a unit, as rounding.py takes what is within a millionth of a half for one.
_HALF = 0.500_001
# Significant digits are rounded from a figure that has first been cut to the most decimals.
_FIRST_ROUNDING = 0.5 * 10.0**-MOST_DECIMALS
_NOT_CONVERGED = "disqualified: it did not converge"

# The same figures before they were rounded, as they were released and as they were rebuilt.
Unrounded = tuple[Floats, Floats]


def _columns_of_floats(table: Path) -> set[str]:
    return {field.name for field in pq.read_schema(table) if pa.types.is_floating(field.type)}


def unrounded(tables: Iterable[tuple[Path, Path]], column: str | None) -> Unrounded:
    """From pairs of a released table and its rebuild: one column, or else all those of floats."""
    released, rebuilt = [np.empty(0)], [np.empty(0)]
    for old_path, new_path in tables:
        if not (old_path.exists() and new_path.exists()):
            continue
        names = _columns_of_floats(old_path) & _columns_of_floats(new_path)
        if column is not None:
            names &= {column}
        old, new = (pd.read_parquet(path, columns=sorted(names)) for path in (old_path, new_path))
        if len(old) == len(new):
            released.append(old.to_numpy(float, na_value=np.nan).ravel())
            rebuilt.append(new.to_numpy(float, na_value=np.nan).ravel())
    return np.concatenate(released), np.concatenate(rebuilt)


def _tipped(move: Move, figures: Unrounded) -> pd.Series:
    """The cells that are the two roundings of a figure which hardly moved.

    The figure is found by its value, because a published file may order its rows differently.
    """
    order = np.argsort(figures[0])
    released, rebuilt = figures[0][order], figures[1][order]
    answers = []
    for before, after, place in zip(move.before, move.after, move.last_places, strict=True):
        # Every figure that would have been printed as this cell was.
        reach = _HALF * place + _FIRST_ROUNDING
        first, last = np.searchsorted(released, [before - reach, before + reach])
        old, new = released[first:last], rebuilt[first:last]
        noise = max(_SHARE * abs(before), _SHARE_OF_LAST_PLACE * place)
        is_tipped = (np.abs(new - after) <= reach) & (np.abs(new - old) <= noise)
        answers.append(bool((is_tipped & (new != old)).any()))
    return pd.Series(answers, index=move.released.index)


def never_settled(move: Move) -> pd.Series:
    """Where a search that never settles is stopped depends on the last bit of its arithmetic."""
    if move.file != "model_fits.csv":
        return pd.Series(False, index=move.released.index)
    return (move.released["status"] == _NOT_CONVERGED) & (move.rebuilt["status"] == _NOT_CONVERGED)


def _by_chance(move: Move) -> pd.Series:
    """What is noise whatever the unrounded figures say."""
    is_noise = (move.before.abs() < _NOTHING) & (move.after.abs() < _NOTHING)
    if not is_diagnostic(move):
        return is_noise
    is_noise |= move.sizes <= np.minimum(1.001 * move.last_places, _SIXTH_DIGIT * move.before.abs())
    return is_noise | never_settled(move)


def sift(moves: list[Move], behind: Callable[[Move], Unrounded]) -> tuple[list[Move], list[Move]]:
    """The moves that are noise, and the rest. `behind` gives a move's unrounded figures."""
    noise, real = [], []
    for move in moves:
        is_noise = _by_chance(move)
        if not is_noise.all():
            is_noise |= _tipped(move, behind(move))
        if is_noise.any():
            noise.append(move.only(is_noise))
        if not is_noise.all():
            real.append(move.only(~is_noise))
    return noise, real
