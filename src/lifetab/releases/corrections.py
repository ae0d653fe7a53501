"""Faults that were mended after earlier releases were made, and the moves that each explains.

No setting brings these faults back. A correction explains a move only where the release shows
the fault's cause, and only up to a size. docs/upgrading.md describes each of them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from lifetab.releases.bounds import Reach, is_diagnostic, is_limit, redrawn, within
from lifetab.releases.figures import Move, as_numbers, read_cells
from lifetab.settings.model import Settings

# The methods that completeness.line did not reach, and those whose limits span their results.
_REACHED = ("ggb_seg", "seg_delta", "preston_coale")
_SHARING_LIMITS = ("ggb", "brass", "national", "complete")
_COMPLETENESS_PLACE = 0.0001  # a unit of the last place to which it is published
# Years of life expectancy that a change of 100% in every rate is worth, at the margin. It is 10 to
# 15 in most populations, and near this only where many children die.
_YEARS_PER_SHARE = 25
# Twice what was seen in Iran's women of 2021: 0.01 years, and 1% of the rate at age 90.
_OF_THE_FITTER = Reach(years=0.02, share=0.02)


@dataclass(frozen=True)
class Rebuilt:
    """An earlier release, and all that moved when it was rebuilt."""

    folder: Path
    settings: Settings
    moves: list[Move]

    def _largest_share(self, *columns: str) -> float:
        """The largest move in these columns of an applied estimate, as a share of the figure."""
        largest = 0.0
        for move in self.moves:
            if move.file == "completeness.csv" and move.column in columns:
                shares = (move.sizes / move.before)[move.released["applied"] == "True"]
                largest = max([largest, *shares.dropna()])
        return largest

    @cached_property
    def applied_methods(self) -> set[str]:
        path = self.folder / "publish" / "completeness.csv"
        if not path.exists():
            return set()
        return set(read_cells(path).query("applied == 'True'")["method"])

    @cached_property
    def move_of_factors(self) -> float:
        return self._largest_share("completeness")

    @cached_property
    def move_of_limits(self) -> float:
        return self._largest_share("completeness", "lower", "upper")

    @cached_property
    def years_hard_to_fit(self) -> set[int]:
        """The old loops ran out where a group had no deaths, or more deaths than person-years."""
        path = self.folder / "tables" / "completeness" / "counts.parquet"
        if not path.exists():
            return set()
        counts = pd.read_parquet(path, columns=["year", "deaths", "exposure"])
        return set(counts.query("deaths == 0 or deaths > exposure")["year"])


def _all(move: Move, answer: bool) -> pd.Series:
    return pd.Series(answer, index=move.released.index)


def _follows_the_rates(move: Move, reach: Reach, settings: Settings) -> pd.Series:
    if is_diagnostic(move):
        return _all(move, True)
    return within(move, reach) | redrawn(move, settings)


def _by_the_line(move: Move, rebuilt: Rebuilt) -> pd.Series:
    """The estimates may move. The tables may follow only as far as the applied one has gone."""
    if rebuilt.settings.completeness.line == "rma":
        return _all(move, False)
    if move.file == "completeness.csv":
        methods = move.released["method"]
        if move.column in ("lower", "upper", "doubts"):
            return methods.isin([*_REACHED, *_SHARING_LIMITS])
        return methods.isin(_REACHED) & (move.column in ("completeness", "k1", "k2", "r_squared"))
    rates_moved = bool(rebuilt.applied_methods & set(_REACHED))
    limits_moved = bool(rebuilt.applied_methods & {*_REACHED, *_SHARING_LIMITS})
    if is_limit(move.column) and limits_moved:
        share = rebuilt.move_of_limits
    elif rates_moved:
        share = rebuilt.move_of_factors
    else:
        return _all(move, False)
    # A move too small to be printed in the estimate still shows in the tables.
    share += 2 * _COMPLETENESS_PLACE
    if move.file == "completeness_by_year.csv":
        return move.sizes <= share * move.before + _COMPLETENESS_PLACE
    # Twice the share, because the law of old ages carries a move further.
    reach = Reach(years=_YEARS_PER_SHARE * share, share=2 * share)
    if rates_moved:
        return _follows_the_rates(move, reach, rebuilt.settings)
    return within(move, reach) & (move.file == "life_tables.csv")


def _by_the_fitter(move: Move, rebuilt: Rebuilt) -> pd.Series:
    if not rebuilt.years_hard_to_fit:
        return _all(move, False)
    explained = _follows_the_rates(move, _OF_THE_FITTER, rebuilt.settings)
    if move.file in ("life_tables.csv", "indicators.csv"):
        # A pooled table bears the last of its years.
        last = as_numbers(move.released["year"])
        first = last - as_numbers(move.released["span"]) + 1
        has_such_a_year = _all(move, False)
        for year in rebuilt.years_hard_to_fit:
            has_such_a_year |= (first <= year) & (year <= last)
        explained &= has_such_a_year
    return explained


def _by_the_equinox(move: Move, rebuilt: Rebuilt) -> pd.Series:
    """Every Solar Hijri year was said to begin on 21 March."""
    if move.column != "REPORTING_YEAR_START_DAY" or rebuilt.settings.calendar != "solar_hijri":
        return _all(move, False)
    return move.released[move.column] == "--03-21"


# A move is put down to the first of these that explains it.
CORRECTIONS: dict[str, Callable[[Move, Rebuilt], pd.Series]] = {
    "completeness.line now reaches ggb_seg, seg_delta and preston_coale": _by_the_line,
    "Poisson fits now converge where they used to stop short": _by_the_fitter,
    "Each Solar Hijri year now has its true first day in SDMX": _by_the_equinox,
}


def explain(rebuilt: Rebuilt) -> tuple[dict[str, list[Move]], list[Move]]:
    """The moves that each correction explains, and those that none does."""
    explained: dict[str, list[Move]] = {}
    left = rebuilt.moves
    for correction, explains in CORRECTIONS.items():
        still_left = []
        for move in left:
            rows = explains(move, rebuilt)
            if rows.any():
                explained.setdefault(correction, []).append(move.only(rows))
            if not rows.all():
                still_left.append(move.only(~rows))
        left = still_left
    return explained, left
