"""What a register and a census make of a simulated history."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES, abridged_ages, age_label, widths_of
from lifetab.arrays import Ints
from lifetab.keys import CensusKey, YearKey
from lifetab.simulation.country import History, Region

COLUMNS = {
    "deaths": ["region", "year", "sex", "age", "deaths"],
    "census": ["region", "date", "sex", "age", "population"],
    "births": ["region", "year", "sex", "births"],
    "migration": ["region", "year", "sex", "age", "migration"],
}


@dataclass(frozen=True)
class Faults:
    """Shares of people, in the censuses and among the dead alike."""

    heaping: float = 0.0  # of adults, who round their age to a multiple of five
    exaggeration: float = 0.0  # of those over 60, who add five years
    ageless_deaths: float = 0.0
    ageless_counted: float = 0.0


def _misreported(
    counts: np.ndarray, share: float, from_age: int, stated: Ints, rng: np.random.Generator
) -> np.ndarray:
    """From `from_age` up, a share of the people of each age give the age in `stated` instead."""
    movers = rng.binomial(counts, np.where(from_age <= SINGLE_AGES, share, 0.0))
    return counts - movers + np.bincount(np.minimum(stated, END - 1), movers, END).astype(int)


def _rows(key: tuple, counts: np.ndarray, ages: Ints, unknown: int = 0) -> list[tuple]:
    labels = map(age_label, ages, widths_of(ages))
    grouped = np.add.reduceat(counts, ages)
    rows = [(*key, label, count) for label, count in zip(labels, grouped, strict=True)]
    if unknown:
        rows.append((*key, "unknown", unknown))
    return rows


def records(
    region: Region,
    history: History,
    censuses: dict[float, float],
    faults: Faults,
    rng: np.random.Generator,
    open_age: dict[int, int] | None = None,
) -> dict[str, pd.DataFrame]:
    """Input tables. `censuses` maps the start of a quarter-year to the share of people counted.

    Deaths close at 85, or at the age that `open_age` gives for their year.
    """

    def recorded(
        key: tuple, counts: np.ndarray, coverage: float, ageless: float, ages: Ints
    ) -> list[tuple]:
        seen = rng.binomial(counts, coverage)
        seen = _misreported(seen, faults.exaggeration, 60, SINGLE_AGES + 5, rng)
        nearest_five = (SINGLE_AGES + 2) // 5 * 5
        seen = _misreported(seen, faults.heaping, 23, nearest_five, rng)
        unknown = rng.binomial(seen, ageless)
        return _rows(key, seen - unknown, ages, unknown.sum())

    rows: dict[str, list[tuple]] = defaultdict(list)
    for sex, completeness in region.completeness.items():
        for year, deaths in history.deaths[sex].items():
            key = YearKey(region.name, year, sex)
            ages = abridged_ages(0, (open_age or {}).get(year, 85))
            rows["deaths"] += recorded(key, deaths, completeness, faults.ageless_deaths, ages)
            rows["births"].append((*key, history.births[sex][year]))
            rows["migration"] += _rows(key, history.migration[sex][year], ages)
        for time, coverage in censuses.items():
            date = f"{int(time)}-{round(time % 1 * 12) + 1:02}-01"
            rows["census"] += recorded(
                CensusKey(region.name, date, sex),
                history.population[sex][time],
                coverage,
                faults.ageless_counted,
                np.arange(101),
            )
    return {name: pd.DataFrame(rows[name], columns=columns) for name, columns in COLUMNS.items()}
