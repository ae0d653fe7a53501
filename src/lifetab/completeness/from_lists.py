"""Completeness of the register by capture-recapture, for one region and sex."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.completeness.choice import Correction
from lifetab.completeness.estimates import Estimate
from lifetab.completeness.intercensal import NotEstimable
from lifetab.findings import some
from lifetab.intake.meanings.labels import parse_age
from lifetab.intake.meanings.vocabulary import key

_COUNTS = ["registered", "estimated", "estimated_upper", "estimated_lower"]


def _shares(cells: pd.DataFrame) -> np.ndarray:
    """(estimate, lower, upper) of n / N."""
    sums = cells[_COUNTS].to_numpy().sum(axis=0)
    return sums[0] / sums[1:]


def _narrowed(cells: pd.DataFrame, column: str, value: str) -> pd.DataFrame:
    """The cells with this value, or all of them if there are none."""
    chosen = cells[cells[column] == value]
    return chosen if len(chosen) else cells


def by_capture(
    cells: pd.DataFrame, region: str, sex: str, years: Sequence[int], regions: Collection[str]
) -> Correction:
    """Lists of some regions serve only those. Lists with no region serve all."""
    if cells.empty:
        raise NotEstimable("the lists give no finite total")
    listed = set(cells["region"].dropna())
    region = next((name for name in sorted(listed) if key(name) == key(region)), region)
    if listed and region not in listed and len(regions) > 1:
        raise NotEstimable(f"the lists are only of {some(sorted(listed))}")
    cells = _narrowed(_narrowed(cells, "region", region), "sex", sex)
    known = sorted(int(year) for year in cells["year"].dropna().unique())
    by_year = []
    for year in known or [0]:
        own = _narrowed(cells, "year", str(year))
        factors = np.tile(_shares(own), (END, 1))
        for band in cells["age"].dropna().unique():
            start, width = parse_age(band)
            factors[start : None if width is None else (start or 0) + max(width, 1)] = _shares(
                _narrowed(cells[cells["age"] == band], "year", str(year))
            )
        by_year.append(factors)
    blend = np.array([np.interp(years, known or [0], unit) for unit in np.eye(len(by_year))]).T
    carried = {year for year in years if known and not known[0] <= year <= known[-1]}
    reason = "the register's share of the total that the death lists imply"
    return Correction(
        "capture_recapture",
        reason,
        np.tensordot(blend, by_year, 1),
        [Estimate("capture_recapture", *_shares(cells))],
        carried=carried,
    )
