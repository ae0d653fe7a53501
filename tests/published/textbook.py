"""Life-table arithmetic as the textbooks give it. Nothing here may import lifetab."""

from statistics import NormalDist

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

RADIX = 100_000
ABRIDGED = [0, 1, *range(5, 101, 5)]
COMPLETE = list(range(101))
STARTS = {"abridged": ABRIDGED, "complete": COMPLETE}


def z_score(level):
    return NormalDist().inv_cdf((1 + level) / 2)


def infant_ax(m0, sex):
    """Andreev and Kingkade (2015). Both sexes are weighted by 105 boys to 100 girls."""
    if sex == "both":
        return (105 * infant_ax(m0, "male") + 100 * infant_ax(m0, "female")) / 205
    if sex == "male" and m0 >= 0.08307:
        return 0.29915
    if sex == "female" and m0 >= 0.06891:
        return 0.31411
    if sex == "male":
        return 0.14929 - 1.99545 * m0 if m0 < 0.0230 else 0.02832 + 3.26021 * m0
    return 0.14903 - 2.05527 * m0 if m0 < 0.01724 else 0.04667 + 3.88089 * m0


def life_table(ages, mx, ax):
    """Preston, Heuveline and Guillot (2001), Box 3.1. `ax` is of the closed groups."""
    mx, width = np.asarray(mx, float), np.diff(ages)
    qx = np.append(width * mx[:-1] / (1 + (width - ax) * mx[:-1]), 1)
    lx = RADIX * np.cumprod(np.append(1, 1 - qx[:-1]))
    dx = lx * qx
    lived = np.append(width * lx[1:] + ax * dx[:-1], lx[-1] / mx[-1])
    beyond = np.cumsum(lived[::-1])[::-1]
    columns = {"mx": mx, "qx": qx, "ax": np.append(ax, 1 / mx[-1]), "lx": lx, "dx": dx}
    return pd.DataFrame(columns | {"Lx": lived, "Tx": beyond, "ex": beyond / lx}, ages)


def single_age_table(mx, sex, first_age=0):
    ax = np.full(len(mx) - 1, 0.5)
    if first_age == 0:
        ax[0] = infant_ax(mx[0], sex)
    return life_table(first_age + np.arange(len(mx)), mx, ax)


def grouped(table, starts):
    """The same survivors and person-years in wider groups."""
    kept = table.loc[starts]
    lx, beyond = kept["lx"].to_numpy(), kept["Tx"].to_numpy()
    dx, lived = -np.diff(lx, append=0), -np.diff(beyond, append=0)
    lived_by_survivors = np.append(np.diff(starts) * lx[1:], 0)
    columns = {"mx": dx / lived, "qx": dx / lx, "ax": (lived - lived_by_survivors) / dx, "lx": lx}
    return pd.DataFrame(columns | {"dx": dx, "Lx": lived, "Tx": beyond, "ex": beyond / lx}, starts)


def plain_e0(starts, mx):
    """From the groups 0, 1-4, 5-9, ... as they are, by Greville's nax, closed by L = l / m."""
    mx, width = np.asarray(mx, float), np.diff(starts)
    ax = width / 2 - width**2 / 12 * (mx[:-1] - 0.095)
    ax[:2] = infant_ax(mx[0], "both"), 1.5
    return life_table(starts, mx, ax)["ex"][0]


def kannisto(deaths, exposure):
    """The logistic rates at ages 0 to 110 that are likeliest for the deaths from age 80."""

    def rates(parameters):
        return expit(parameters[0] + parameters[1] * (np.arange(111) - 80) / 10)

    def deviance(parameters):
        expected = (exposure * rates(parameters))[80:]
        return (expected - deaths[80:] * np.log(expected)).sum() / deaths[80:].sum()

    return rates(minimize(deviance, [-2, 1], jac="3-point", tol=1e-9).x)


def ex_variance(table, deaths, open_age):
    """Chiang's (1968) variance below `open_age`, with Silcocks' (2001) term for the rest."""
    qx, ax, lx, ex = (table[name].to_numpy() for name in ("qx", "ax", "lx", "ex"))
    closed = np.arange(open_age)
    of_qx = qx[closed] ** 2 * (1 - qx[closed]) / deaths[closed]
    terms = (lx[closed] * (1 - ax[closed] + ex[closed + 1])) ** 2 * of_qx
    open_term = (lx[open_age] * ex[open_age]) ** 2 / deaths[open_age:].sum()
    return np.array([(terms[age:].sum() + open_term) / lx[age] ** 2 for age in closed])


def arriaga(first, second):
    """Preston, Heuveline and Guillot (2001), equations 3.11 and 3.12."""
    l1, l2 = first["lx"].to_numpy(), second["lx"].to_numpy()
    direct = l1 / RADIX * (second["Lx"].to_numpy() / l2 - first["Lx"].to_numpy() / l1)
    later = second["Tx"].to_numpy()[1:] / RADIX * (l1[:-1] / l2[:-1] - l1[1:] / l2[1:])
    return direct + np.append(later, 0)


def annuity_and_assurance(qx, age, interest):
    """Sums over the years to come: 1 at the start of each alive, and 1 at the end of the last."""
    qx = np.asarray(qx)[age:]
    alive = np.cumprod(np.append(1, 1 - qx[:-1]))
    discount = (1 + interest) ** -np.arange(len(qx), dtype=float)
    return (alive * discount).sum(), (alive * qx * discount).sum() / (1 + interest)
