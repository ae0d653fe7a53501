"""Completeness of the register by capture-recapture, for one region and sex."""

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.completeness.evidence import Case, Correction, Estimate
from lifetab.completeness.intercensal import NotEstimable
from lifetab.completeness.methods import YearlyMethod
from lifetab.findings import some
from lifetab.intake.meanings.labels import parse_age
from lifetab.intake.meanings.vocabulary import key
from lifetab.phrases import say

_COUNTS = ["registered", "estimated", "estimated_upper", "estimated_lower"]


def _shares(cells: pd.DataFrame) -> np.ndarray:
    """(estimate, lower, upper) of n / N."""
    sums = cells[_COUNTS].to_numpy().sum(axis=0)
    return sums[0] / sums[1:]


def _narrowed(cells: pd.DataFrame, column: str, value: str) -> pd.DataFrame:
    """The cells with this value, or all of them if there are none."""
    chosen = cells[cells[column] == value]
    return chosen if len(chosen) else cells


def _own_cells(case: Case) -> pd.DataFrame:
    """Lists of some regions serve only those. Lists with no region serve all."""
    cells, region = case.list_cells, case.key.region
    if cells is None or not case.settings.register_:
        raise NotEstimable(say("obstacle.no_register", "completeness.register names no death list"))
    if region not in case.regions:
        raise NotEstimable(say("obstacle.is_a_sum", "the total is the sum of its regions"))
    if cells.empty:
        raise NotEstimable(
            say("obstacle.no_total", "the lists give no total that could correct a table")
        )
    listed = sorted(set(cells["region"].dropna()))
    region = next((name for name in listed if key(name) == key(region)), region)
    if listed and region not in listed and len(case.regions) > 1:
        raise NotEstimable(
            say("obstacle.other_regions", "the lists are only of {regions}", regions=some(listed))
        )
    return _narrowed(_narrowed(cells, "region", region), "sex", case.key.sex)


def _by_age(cells: pd.DataFrame, year: int) -> np.ndarray:
    """The shares at each single age, from its band where the lists have one."""
    factors = np.tile(_shares(_narrowed(cells, "year", str(year))), (END, 1))
    for band in cells["age"].dropna().unique():
        start, width = parse_age(band)
        stop = None if width is None else (start or 0) + max(width, 1)
        factors[start:stop] = _shares(_narrowed(cells[cells["age"] == band], "year", str(year)))
    return factors


def _correction(case: Case) -> Correction:
    cells, years = _own_cells(case), case.population.years
    known = sorted(int(year) for year in cells["year"].dropna().unique())
    carried = {year for year in years if known and not known[0] <= year <= known[-1]}
    known = known or [0]  # lists without dates serve every year
    by_year = [_by_age(cells, year) for year in known]
    # Row by row, the weights that interpolate each year of deaths from the lists' years.
    weights = np.array([np.interp(years, known, unit) for unit in np.eye(len(known))]).T
    return Correction(
        "capture_recapture",
        say("reason.lists", "the register's share of the total that the death lists imply"),
        np.tensordot(weights, by_year, 1),
        [Estimate("capture_recapture", *_shares(cells))],
        carried=carried,
        basis="measured",
    )


METHOD = YearlyMethod(_correction)
