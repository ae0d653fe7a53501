"""Completeness by sex, age, region and year, as far as the counts allow."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.arrays import Mask
from lifetab.capture.histories import Histories
from lifetab.capture.loglinear import Model, fit_loglinear
from lifetab.capture.result import Total

DIMENSIONS = ("sex", "age", "region", "year")
OTHERS = "(others)"
# The constants here are our own choices. A part with fewer people seen gets no total of its own.
_FEWEST_SEEN = 100
# A part known on too few of a list's people would seem to be missed by that list.
_LEAST_KNOWN = 0.95
_RAKING_ROUNDS = 50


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
    rows: pd.DataFrame,
    dimension: str,
    model: Model,
    level: float,
    precision: float,
    correct: Callable[[Histories], Histories],
) -> list[Stratum]:
    """The parts whose total the model estimates to within `precision` (its relative error).

    The rest are pooled. If that pool is still too thin, it takes in the smallest sound part.
    `correct` allows for the errors in the links, which are taken to be alike in all parts.
    """
    known = rows.dropna(subset=dimension)
    if (
        known[dimension].nunique() < 2
        or (histories_of(known).sizes < _LEAST_KNOWN * histories_of(rows).sizes).any()
    ):
        return []

    def stratum(label: str, members: list[str]) -> Stratum | None:
        histories = correct(histories_of(known[known[dimension].isin(members)]))
        if histories.seen < _FEWEST_SEEN:
            return None
        fit = fit_loglinear(model, histories, level)
        if fit.exists and fit.se <= precision * fit.total:
            return Stratum(dimension, label, tuple(members), histories, fit)
        return None

    labels = sorted(known[dimension].unique())
    if dimension == "age":
        labels.sort(key=len)  # so that 5-14 comes before 15-24
    own = {label: stratum(label, [label]) for label in labels}
    strata = [each for each in own.values() if each]
    thin = [label for label, each in own.items() if not each]
    while thin and strata:
        pool = stratum(OTHERS, thin)
        if pool:
            return [*strata, pool]
        smallest = min(strata, key=lambda each: each.histories.seen)
        strata.remove(smallest)
        thin += smallest.members
    return strata


def raked(registered: pd.DataFrame, strata: list[Stratum], total: float) -> pd.Series:
    """True deaths in each cell of the register, by iterative proportional fitting.

    They add up to `total`, and are shared along each dimension as its strata's totals are.
    """
    estimated = registered["count"].to_numpy(float) * total / registered["count"].sum()
    # A margin has, for each stratum of one dimension, its cells and its total.
    margins: dict[str, list[tuple[Mask, float]]] = {dimension: [] for dimension in DIMENSIONS}
    for each in strata:
        cells = registered[each.dimension].isin(each.members).to_numpy()
        if estimated[cells].any():
            margins[each.dimension].append((cells, each.fit.total))
    for _ in range(_RAKING_ROUNDS):
        for margin in margins.values():
            if not margin:
                continue
            in_cells = sum(estimated[cells].sum() for cells, _ in margin)
            scale = in_cells / sum(size for _, size in margin)
            for cells, size in margin:
                estimated[cells] *= scale * size / estimated[cells].sum()
    return pd.Series(np.maximum(estimated, registered["count"]), registered.index)
