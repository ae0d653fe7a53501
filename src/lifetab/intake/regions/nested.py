"""A region that holds another without being the sum of any, as a province holds its capital.

Two separate regions scatter by chance, each on its own. If one lies within the other, they share
part of their scatter, and the ratio of their deaths is steadier than chance would allow.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd
from scipy.special import chdtr

from lifetab.arrays import Floats, Mask
from lifetab.findings import Findings, pasted, some
from lifetab.geography import Geography
from lifetab.intake.regions.rows import first_row
from lifetab.phrases import say

# All these limits are our own judgement.
_FEWEST_DEATHS = 5  # of a region, for a cell to be compared
_FEWEST_PAIRS = 20  # of cells
_MOST_PAIRS = 1000  # more would only take longer
_MOST_PARTS = 12  # that are looked for
_FALSE_ALARMS = 1e-4  # the chance that any two separate regions are so steady
_LARGEST_LOOKED_AT = 40  # a region that holds others is among the largest, and this bounds the time
# A true part scatters within its whole as a binomial count does. Counts that were made as fixed
# shares, or from smooth rates, scatter less, and say nothing of who lies within whom.
_LEAST_SCATTER_OF_A_PART = 0.5


def _neighbouring_cells(deaths: pd.DataFrame) -> tuple[list[str], Floats]:
    """Shaped (region, pair, 2): one age in two years, or two ages if there is only one year.

    Within such a pair, the true ratio of two regions' deaths is all but the same.
    """
    known = deaths[deaths["sex"] != "unknown"].dropna(subset="age")
    cells = known.groupby(["region", "sex", "age", "year"])["deaths"].sum().astype(float)
    by_cell = cells.unstack("region").sort_index()
    alike = ["sex", "age"] if known["year"].nunique() > 1 else ["sex"]
    series = by_cell.groupby(alike).ngroup().to_numpy()
    is_first = by_cell.groupby(alike).cumcount().to_numpy() % 2 == 0
    firsts = np.flatnonzero(is_first[:-1] & (series[:-1] == series[1:]))
    counts = by_cell.fillna(0).to_numpy().T
    pairs = np.stack([counts[:, firsts], counts[:, firsts + 1]], axis=2)
    fullest = np.argsort(-pairs.sum(axis=(0, 2)), kind="stable")[:_MOST_PAIRS]
    return list(by_cell.columns), pairs[:, fullest]


def _chi_squared(parts: Floats, wholes: Floats, used: Mask) -> Floats:
    """For each row of `parts`: whether it is the same share of its whole in a pair's two cells."""
    with np.errstate(divide="ignore", invalid="ignore"):
        share = parts.sum(axis=2) / wholes.sum(axis=2)
        apart = parts[..., 0] / wholes[..., 0] - parts[..., 1] / wholes[..., 1]
        terms = apart**2 / (share * (1 - share) * (1 / wholes).sum(axis=2))
    return np.where(used & np.isfinite(terms), terms, 0).sum(axis=1)


def _chances(own: Floats, others: Floats) -> Floats:
    """For each of `others`, the chance of so steady a ratio to `own` if the two are separate.

    It is 1 for one that cannot be a part of that region.
    """
    own = np.broadcast_to(own, others.shape)
    used = (own > 0).all(axis=2) & (others.sum(axis=2) >= 2 * _FEWEST_DEATHS)
    pairs = used.sum(axis=1)
    can_be_within = (
        (pairs >= _FEWEST_PAIRS)
        & (others <= own).all(axis=(1, 2))
        & (_chi_squared(others, own, used) > _LEAST_SCATTER_OF_A_PART * pairs)
    )
    if_separate = _chi_squared(others, own + others, used)
    return np.where(can_be_within, chdtr(np.maximum(pairs, 1), if_separate), 1)


def _parts_of(whole: int, pairs: Floats) -> list[int]:
    """The likeliest part first, and then each region that makes their sum likelier still."""
    own, sizes = pairs[whole], pairs.sum(axis=(1, 2))
    fits = (sizes < sizes[whole]) & (pairs <= own).all(axis=(1, 2))
    by_size = np.argsort(-sizes, kind="stable")
    candidates = by_size[fits[by_size]][:_LARGEST_LOOKED_AT].tolist()
    parts: list[int] = []
    found: list[int] = []
    least, risk = 1.0, _FALSE_ALARMS / len(pairs)
    while candidates and len(parts) < _MOST_PARTS:
        chances = _chances(own, pairs[candidates] + pairs[parts].sum(axis=0))
        if chances.min() >= least:
            break
        # The best of many candidates is steadier by chance than any one of them.
        least, risk = chances.min(), risk / len(candidates)
        parts.append(candidates.pop(int(chances.argmin())))
        if least < risk:
            found = sorted(parts)
    return found


def check_nested(
    deaths: pd.DataFrame, passed_over: Collection[str], geography: Geography, findings: Findings
) -> None:
    """`passed_over` are the unknown regions, and those already found to be sums."""
    deaths = deaths[~deaths["region"].isin(passed_over)]
    # Counts that were shared out or weighted do not scatter as events do.
    if not geography.wholes or deaths["region"].nunique() < 2 or (deaths["deaths"] % 1 > 0).any():
        return
    regions, pairs = _neighbouring_cells(deaths)
    for whole in np.argsort(-pairs.sum(axis=(1, 2)), kind="stable")[:_LARGEST_LOOKED_AT]:
        region = regions[whole]
        parts = [regions[part] for part in _parts_of(whole, pairs)]
        twice_in = [each for each in geography.wholes_of(region) if geography.within(each, parts)]
        if twice_in:
            message = say(
                "counted_twice.nested",
                "the deaths of {region} seem to include those of {parts}, as they rise and fall"
                " together far beyond chance. {wholes} would then count them twice. If so, leave"
                " the smaller out of each input with {hint}; or add the rest of {region} as a"
                " region of its own, and name them all in regions.parts.",
                region=region,
                parts=some(parts),
                wholes=some(twice_in),
                hint=pasted({"where": {"region": {"not": parts}}}),
            )
            place = first_row(deaths[deaths["region"] == region])
            findings.add("warning", "counted_twice", message, *place)
