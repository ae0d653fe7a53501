"""Whether a rebuilt file holds the figures that were released, however each is printed."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pandas as pd

# Such as 12, -0.50 or 8.12346e+06, which releases of format 1 can hold. 010 is a code.
_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[+-]\d+)?")
# Earlier releases left these blank for a census whose single ages stop before 78.
_ONCE_BLANK = {("age_quality.csv", "whipple"), ("age_quality.csv", "myers")}
# The columns that say whose figure a row holds, in lower case.
_KEYS = ("region", "ref_area", "sex", "year", "time_period", "age", "model", "method", "measure")


def _last_place(number: Decimal) -> Decimal:
    """What a unit of the last printed digit is worth: 0.01 in 81.20, and 10 in 8.12346e+06."""
    return Decimal(10) ** int(number.as_tuple().exponent)


def _same_figure(released: str, rebuilt: str) -> bool:
    """Whether two cells could be one number, rounded to the coarser of their two precisions.

    Two that are printed to the same place must be equal, since they are a whole unit apart
    if they are not.
    """
    if not (_NUMBER.fullmatch(released) and _NUMBER.fullmatch(rebuilt)):
        return released == rebuilt
    old, new = Decimal(released), Decimal(rebuilt)
    coarser_place = max(_last_place(old), _last_place(new))
    return abs(new - old) <= coarser_place / 2


@dataclass(frozen=True)
class Move:
    """Cells of one column that do not hold the released figures."""

    file: str
    column: str
    # The rows of these cells, as they were released and rebuilt. Every cell is text.
    released: pd.DataFrame
    rebuilt: pd.DataFrame

    @property
    def before(self) -> pd.Series:
        return as_numbers(self.released[self.column])

    @property
    def after(self) -> pd.Series:
        return as_numbers(self.rebuilt[self.column])

    @property
    def sizes(self) -> pd.Series:
        """NaN where a cell is or was not a number."""
        return (self.after - self.before).abs()

    @property
    def last_places(self) -> pd.Series:
        """How far apart rounding alone can put two figures that hardly differ."""
        places = []
        for cells in zip(self.released[self.column], self.rebuilt[self.column], strict=True):
            numbers = [Decimal(cell) for cell in cells if _NUMBER.fullmatch(cell)]
            places.append(float(max(map(_last_place, numbers), default=0)))
        return pd.Series(places, index=self.released.index)

    def only(self, rows: pd.Series) -> "Move":
        return Move(self.file, self.column, self.released[rows], self.rebuilt[rows])

    def __len__(self) -> int:
        return len(self.released)

    @property
    def _largest(self) -> int:
        """The row of the largest move. A cell that is not a number counts as larger than any."""
        return self.sizes.fillna(math.inf).idxmax()

    @property
    def whose(self) -> str:
        """Such as `region Qom, sex male, year 2016, age 0`, for the largest move."""
        cells = self.released.loc[self._largest].items()
        return ", ".join(f"{name} {cell}" for name, cell in cells if name.lower() in _KEYS)

    def __str__(self) -> str:
        """Names the largest move."""
        row = self._largest
        was, now = self.released[self.column][row], self.rebuilt[self.column][row]
        if _NUMBER.fullmatch(was) and _NUMBER.fullmatch(now):
            size = f"by up to {abs(Decimal(now) - Decimal(was)):f}, from {was} to {now}"
        else:
            size = f"as from {was!r} to {now!r}"
        line = row + 2  # the header is line 1
        return f"{self.file}, {self.column}: {len(self):,} moved, {size} in line {line}"


class Comparison(NamedTuple):
    moves: list[Move]
    lost: list[str]  # a sentence for each file or column that could not be compared


def as_numbers(cells: pd.Series) -> pd.Series:
    return pd.to_numeric(cells, errors="coerce").astype(float)


def read_cells(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def compare_figures(released: Path, rebuilt: Path) -> Comparison:
    """A later lifetab may add columns, print other decimals, and word its findings differently."""
    name = released.name
    if released.suffix != ".csv" or name == "findings.csv":
        return Comparison([], [])
    if not rebuilt.exists():
        return Comparison([], [f"{name}: the rebuild has no such file"])
    old, new = read_cells(released), read_cells(rebuilt)
    if len(new) != len(old):
        return Comparison([], [f"{name}: {len(old):,} rows were released, {len(new):,} rebuilt"])
    moves, lost = [], []
    for column in old:
        if column not in new:
            lost.append(f"{name}, {column}: the rebuild has no such column")
            continue
        differs = old[column] != new[column]
        if (name, column) in _ONCE_BLANK:
            differs &= old[column] != ""
        reprinted = old.index[differs]
        pairs = zip(reprinted, old[column][reprinted], new[column][reprinted], strict=True)
        rows = [row for row, was, now in pairs if not _same_figure(was, now)]
        if rows:
            moves.append(Move(name, column, old.loc[rows], new.loc[rows]))
    return Comparison(moves, lost)
