"""A plain grade for each table, from how much of it was measured and how much assumed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.ages import repeat_keys
from lifetab.arrays import Floats, Ints
from lifetab.keys import PeriodKey


class Reason(NamedTuple):
    points: int
    sentence: str


# The points are our judgement: about one for each year of e0 that the assumption may be worth.
REASONS = {
    "declared_complete": Reason(0, "The register was declared complete."),
    "found_complete": Reason(0, "The evidence finds the register complete."),
    "measured": Reason(1, "Unregistered deaths were measured by censuses or death lists."),
    "given": Reason(1, "Unregistered deaths were added as the settings state."),
    "carried": Reason(2, "Unregistered deaths were measured only in other years."),
    "inferred": Reason(3, "Unregistered deaths were mostly inferred from other populations."),
    "uncorrected": Reason(3, "Deaths may be missing from the register, and none were added."),
    "children_outside": Reason(0, "Child mortality is an outside estimate."),
    "children_assumed": Reason(1, "The share of children's deaths registered was assumed."),
    "old_ages_doubtful": Reason(1, "Death rates at old ages are suspiciously low."),
    "old_ages_adjusted": Reason(1, "Death rates from age 65 were raised to a model's."),
    "old_ages_modelled": Reason(1, "A model supplied ages below 85."),
    "borrowed": Reason(2, "Deaths are so few that the age pattern is a larger population's."),
    "modelled": Reason(6, "The whole table is a model's, matched to one or two indices."),
}
_MOST_POINTS = {"A": 0, "B": 2, "C": 4}  # and D beyond
# A reason holds for a sum of tables if it holds for this share of their deaths.
_LEAST_SHARE = 0.25
_BASES = (
    "declared_complete",
    "found_complete",
    "measured",
    "given",
    "carried",
    "inferred",
    "uncorrected",
)


def marks(rows: int, **holds: ArrayLike) -> Floats:
    """A row for each table and a column for each reason: 1 where it holds."""
    matrix = np.zeros((rows, len(REASONS)))
    for name, where in holds.items():
        matrix[:, list(REASONS).index(name)] = where
    return matrix


def _reasons(shares: Floats) -> list[str]:
    share_of = dict(zip(REASONS, shares, strict=True))
    others = [name for name in REASONS if name not in _BASES and share_of[name] >= _LEAST_SHARE]
    # Of the ways in which completeness is known, the worst that is common, or else the commonest.
    common = [name for name in _BASES if share_of[name] >= _LEAST_SHARE]
    commonest = max(_BASES, key=share_of.__getitem__)
    if common:
        return [common[-1], *others]
    return [commonest, *others] if share_of[commonest] else others


def grade_of(reasons: Sequence[str]) -> str:
    points = sum(REASONS[name].points for name in reasons)
    return next((grade for grade, most in _MOST_POINTS.items() if points <= most), "D")


def quality_frame(keys: Sequence[PeriodKey], shares: Floats, modelled_from: Ints) -> pd.DataFrame:
    reasons = [_reasons(row) for row in shares]
    return repeat_keys(PeriodKey, keys, 1).assign(
        grade=[grade_of(each) for each in reasons],
        modelled_from=modelled_from,
        reasons=[" ".join(each) for each in reasons],
        explanation=[" ".join(REASONS[name].sentence for name in each) for each in reasons],
    )
