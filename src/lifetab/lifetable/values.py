"""Present values of payments that depend on a life."""

import numpy as np

from lifetab.arrays import Floats


def present_values(qx: Floats, interest: float) -> tuple[Floats, Floats]:
    """At each single age: a whole-life annuity-due of 1 a year, and a whole-life assurance of 1.

    The assurance is paid at the end of the year of death. Nobody outlives the last age.
    """
    discount = 1 / (1 + interest)
    annuity = np.ones(len(qx))
    for age in range(len(qx) - 2, -1, -1):
        annuity[age] += discount * (1 - qx[age]) * annuity[age + 1]
    return annuity, 1 - (1 - discount) * annuity
