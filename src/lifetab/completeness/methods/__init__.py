"""The completeness methods.

Each name in `choices.CompletenessMethod` is a module here, whose `METHOD` is of one of the two
kinds below. A method raises `NotEstimable`, with the reason, where the data do not allow it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Literal, get_args

import numpy as np

from lifetab.choices import CompletenessMethod, LineFit
from lifetab.completeness.evidence import Case, Correction, Estimate
from lifetab.completeness.extinct_generations import ExtinctGenerations
from lifetab.completeness.growth_balance import GrowthBalance
from lifetab.completeness.intercensal import Intercensal
from lifetab.completeness.trims import Ages


@dataclass(frozen=True)
class CensusData:
    """What a census method is given. With one census, `counts.first` and `second` are both it."""

    counts: Intercensal
    line: LineFit
    open_expectancy: float | None  # the user's or an earlier method's; None to estimate it
    years_before: float = 0  # from the middle of the deaths' year to the one census


@dataclass(frozen=True)
class CensusMethod:
    """Gives one estimate for each census, or for each pair, relative to the better census."""

    censuses: Literal[1, 2]
    estimate: Callable[[CensusData, Ages], Estimate]
    # The method of the other family that makes the same assumptions. It widens the interval.
    sibling: str | None = None


@dataclass(frozen=True)
class YearlyMethod:
    """Gives a factor for every year at once."""

    correction: Callable[[Case], Correction]


@cache
def all_methods() -> dict[str, CensusMethod | YearlyMethod]:
    names = get_args(CompletenessMethod)
    return {name: import_module(f"{__name__}.{name}").METHOD for name in names}


def census_methods(censuses: int) -> dict[str, CensusMethod]:
    return {
        name: method
        for name, method in all_methods().items()
        if isinstance(method, CensusMethod) and method.censuses == censuses
    }


def sibling_of(name: str) -> str | None:
    method = all_methods()[name]
    return method.sibling if isinstance(method, CensusMethod) else None


def estimate_of_line(method: str, line: GrowthBalance) -> Estimate:
    return Estimate(
        method,
        line.completeness,
        ages=line.ages,
        k1=line.k1,
        k2=line.k2,
        r_squared=line.r_squared,
        points={"x": line.x, "y": line.y, "fitted": line.intercept + line.slope * line.x},
    )


def estimate_of_ratios(
    method: str, ratios: ExtinctGenerations, scale: float = 1, k1: float = 1, k2: float = 1
) -> Estimate:
    """`scale` is the coverage, against the better census, to which the ratios are relative."""
    completeness = ratios.completeness * scale
    groups = len(ratios.by_age)
    return Estimate(
        method,
        completeness,
        ages=ratios.ages,
        k1=k1,
        k2=k2,
        points={
            "x": 5.0 * np.arange(groups),
            "y": ratios.by_age * scale,
            "fitted": np.full(groups, completeness),
        },
        open_expectancy=ratios.open_expectancy,
    )
