"""Hill's (1987) generalized growth balance."""

from dataclasses import dataclass

import numpy as np

from lifetab.arrays import sum_from
from lifetab.completeness.intercensal import Interval, NotEstimable


@dataclass(frozen=True)
class GrowthBalance:
    completeness: float
    k1: float
    k2: float


def growth_balance(interval: Interval, ages: tuple[int, int]) -> GrowthBalance:
    """Above each age, the entry rate less the growth rate is the true death rate.

    Its line against the registered death rate has a slope that measures completeness, and
    an intercept that measures the coverage of one census relative to the other.
    """
    if ages[1] > interval.ages[-2]:
        raise NotEstimable(
            f"completeness.ages reaches {ages[1]}, but the common open group is"
            f" {interval.ages[-1]}+"
        )
    groups = np.arange(ages[0] // 5, ages[1] // 5 + 1)
    first, second = sum_from(interval.first)[groups], sum_from(interval.second)[groups]
    exposure = np.sqrt(first * second)
    entries = np.sqrt(interval.first[groups - 1] * interval.second[groups]) / 5
    x = sum_from(interval.deaths)[groups] / exposure
    y = (entries - (second - first) / interval.years) / exposure
    slope = y.std() / x.std()
    relative = np.exp((y.mean() - slope * x.mean()) * interval.years)
    k1, k2 = min(relative, 1), min(1 / relative, 1)
    return GrowthBalance(np.sqrt(k1 * k2) / slope, k1, k2)
