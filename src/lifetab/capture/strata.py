"""Completeness by sex, age, region and year, as far as the counts allow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.capture.histories import Histories
from lifetab.capture.loglinear import Model, fit_loglinear
from lifetab.capture.result import Total

DIMENSIONS = ("sex", "age", "region", "year")
OTHERS = "(others)"
_FEWEST_SEEN = 100
# A part known on too few of a list's people would seem to be missed by that list.
_LEAST_KNOWN = 0.95


@dataclass(frozen=True)
class Stratum:
    dimension: str
    label: str
    members: tuple[str, ...]
    histories: Histories
    fit: Total

    @property
    def name(self) -> str:
        return f"{self.dimension}={self.label}"


def histories_of(rows: pd.DataFrame) -> Histories:
    return Histories.of(rows.groupby("history")["count"].sum().to_dict())


def split(
    rows: pd.DataFrame, dimension: str, model: Model, level: float, precision: float
) -> list[Stratum]:
    """The parts whose total the model estimates to within `precision` (its relative error).

    The rest are pooled. If that pool is still too thin, it takes in the smallest sound part.
    """
    known = rows.dropna(subset=dimension)
    if (
        known[dimension].nunique() < 2
        or (histories_of(known).sizes < _LEAST_KNOWN * histories_of(rows).sizes).any()
    ):
        return []

    def stratum(label: str, members: list[str]) -> Stratum | None:
        histories = histories_of(known[known[dimension].isin(members)])
        fit = fit_loglinear(model, histories, level) if histories.seen >= _FEWEST_SEEN else None
        sound = fit is not None and fit.exists and fit.se <= precision * fit.total
        return Stratum(dimension, label, tuple(members), histories, fit) if fit and sound else None

    own = {
        label: stratum(label, [label])
        for label in sorted(
            known[dimension].unique(),
            key=lambda label: (len(label), label) if dimension == "age" else (0, label),
        )
    }
    strata = [each for each in own.values() if each]
    thin = [label for label, each in own.items() if not each]
    while thin and strata:
        if pool := stratum(OTHERS, thin):
            return [*strata, pool]
        strata.remove(smallest := min(strata, key=lambda each: each.histories.seen))
        thin += smallest.members
    return strata


def raked(registered: pd.DataFrame, strata: list[Stratum], total: float) -> pd.Series:
    """True deaths in each cell of the register, by iterative proportional fitting.

    They add up to `total`, and are shared along each dimension as its strata's totals are.
    """
    estimated = registered["count"].to_numpy(float) * total / registered["count"].sum()
    margins = [
        [
            (registered[dimension].isin(each.members).to_numpy(), each.fit.total)
            for each in strata
            if each.dimension == dimension
        ]
        for dimension in DIMENSIONS
    ]
    margins = [
        [(cells, size) for cells, size in margin if estimated[cells].any()] for margin in margins
    ]
    for _ in range(50):
        for margin in filter(None, margins):
            scale = sum(estimated[cells].sum() for cells, _ in margin) / sum(
                size for _, size in margin
            )
            for cells, size in margin:
                estimated[cells] *= scale * size / estimated[cells].sum()
    return pd.Series(np.maximum(estimated, registered["count"]), registered.index)
