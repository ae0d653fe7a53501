"""The rates from age 65 that go with a population's own at ages 60-69.

With h the mean of ln m(60-64) and ln m(65-69), each five-year group has ln m = alpha + beta h.
The coefficients are least squares on the 412 HMD tables of each sex from 1950 to 2007.
"""

from typing import NamedTuple

import numpy as np

from lifetab.ages import SINGLE_AGES
from lifetab.arrays import Floats
from lifetab.constants import coefficients
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import collapse

FIRST_AGE = 65
_GROUPS = np.arange(60, 101, 5)
_TELLING = np.isin(_GROUPS[1:], (80, 85, 90))  # old enough to show a fault, and still well counted
# A rate of exactly zero has no logarithm, and no real one at these ages is near this.
_LEAST_RATE = 1e-4


class AgainstTheLine(NamedTuple):
    """A row for each table. The first two have a column for each single age, and are 0 below 65."""

    shortfall: Floats  # ln of the line's rate over the table's own
    scatter: Floats  # the standard deviation of real tables about the line
    z: Floats  # the mean standardised residual at ages 80-94; negative below the line


def _coefficients(sex: str) -> Floats:
    if sex == "both":
        return (_coefficients("female") + _coefficients("male")) / 2
    return coefficients("old_age_line", sex=sex)[["alpha", "beta", "sd"]].to_numpy().T


def _by_single_age(by_group: Floats) -> Floats:
    """Straight lines between the middles of the groups, so that an adjustment makes no steps."""
    middles = _GROUPS[1:] + 2
    weights = np.array([np.interp(SINGLE_AGES, middles, unit) for unit in np.eye(len(middles))])
    return np.where(SINGLE_AGES >= FIRST_AGE, by_group @ weights, 0)


def against_the_line(mx: Floats, sex: str) -> AgainstTheLine:
    """`mx` has a row for each table, at the ages 0 to 110+."""
    old = np.maximum(mx[:, _GROUPS[0] :], _LEAST_RATE)
    table = Conversion().table(SINGLE_AGES[_GROUPS[0] :], old, sex)
    log_rates = np.log(collapse(table, _GROUPS).mx)
    h = log_rates[:, :2].mean(axis=1, keepdims=True)
    alpha, beta, sd = _coefficients(sex)
    residuals = log_rates[:, 1:] - (alpha + beta * h)
    return AgainstTheLine(
        shortfall=_by_single_age(-residuals),
        scatter=_by_single_age(np.broadcast_to(sd, residuals.shape)),
        z=(residuals / sd)[:, _TELLING].mean(axis=1),
    )
