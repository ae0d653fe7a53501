"""The four Coale-Demeny and five United Nations families, at any e0 from 20 to 100.

Up to e0 = 70 these are the classical tables. Above it they approximate the UN's extended
tables, by a decline in ln m that this project fitted to them.
"""

from collections.abc import Callable
from typing import get_args

import numpy as np
from scipy.optimize.elementwise import find_root

from lifetab.arrays import Floats, expit, logit
from lifetab.choices import CoaleDemenyFamily, UnitedNationsFamily
from lifetab.constants import coefficients
from lifetab.lifetable.infancy import separation_factors
from lifetab.lifetable.kernel import Table, build

COALE_DEMENY = get_args(CoaleDemenyFamily)
UNITED_NATIONS = get_args(UnitedNationsFamily)
FAMILIES = COALE_DEMENY + UNITED_NATIONS
E0_RANGE = (20.0, 100.0)
AGES = np.append([0, 1], np.arange(5, 131, 5))
_WIDTHS = np.diff(AGES).astype(float)


def coale_demeny_qx(family: str, sex: str, index: Floats) -> Floats:
    """nqx at ages 0 to 75, from the linear and the logarithmic regression on e10."""
    c = coefficients("cd1983_regression", family=family, sex=sex)
    a_lin, b_lin, a_log, b_log = c[["a_lin", "b_lin", "a_log", "b_log"]].to_numpy().T
    linear = a_lin + b_lin * index[..., None]
    curved = 10 ** (a_log + b_log * index[..., None]) / 10_000
    high_mortality = b_lin / (np.log(10) * b_log * curved) < 1
    return np.where(
        linear > curved, (linear + curved) / 2, np.where(high_mortality, linear, curved)
    )


def united_nations_qx(family: str, sex: str, loading: Floats) -> Floats:
    """nqx at ages 0 to 80: the pattern, moved along the first principal component."""
    pattern = coefficients("un1982_patterns", family=family, sex=sex)["ybar"].to_numpy()
    component = coefficients("un1982_components", sex=sex)["u1"].to_numpy()
    return expit(2 * (pattern + loading[..., None] * component))


def _ax(mx: Floats, sex: str) -> Floats:
    """nax as in the UN's tables: Greville's from age 15, at least 0.97 from 45."""
    ax = np.full(mx[..., :-1].shape, 2.5)
    slope = np.log(mx[..., 5:] / mx[..., 3:-2]) / 10
    ax[..., 4:] -= 25 / 12 * (mx[..., 4:-1] - slope)
    ax = np.clip(ax, np.where(AGES[:-1] < 45, 0.5, 0.97), 4.5)
    ax[..., 0], ax[..., 1] = separation_factors(mx[..., 0], sex, "coale_demeny_m0")
    return ax


def table_of_rates(mx: Floats, sex: str) -> Table:
    return build(AGES, mx, _ax(mx, sex))


def rates_from_qx(qx: Floats, sex: str) -> Floats:
    """nmx to age 130, continued along the logit of the last two groups given."""
    given = qx.shape[-1]
    widths = _WIDTHS[:given]
    steps = np.arange(1, len(AGES) - given + 1)
    modelled = -np.log1p(-qx) / widths
    for _ in range(12):
        last = logit(np.minimum(modelled[..., -2:], 0.99))
        mx = np.concatenate(
            [modelled, expit(last[..., 1:] + np.maximum(np.diff(last), 0.1) * steps)], axis=-1
        )
        modelled = qx / (widths - (widths - _ax(mx, sex)[..., :given]) * qx)
    return np.concatenate([modelled, mx[..., given:]], axis=-1)


def _solve(gap: Callable[..., Floats], bracket: tuple[float, float], *args: np.ndarray) -> Floats:
    result = find_root(gap, bracket, args=args, tolerances={"xatol": 1e-10})
    if not result.success.all():
        raise ArithmeticError("no model table has the e0 asked for")
    return result.x


def _classic(family: str, sex: str, e0: Floats) -> Floats:
    qx, bracket = (
        (coale_demeny_qx, (18.0, 90.0))
        if family in COALE_DEMENY
        else (united_nations_qx, (-6.0, 6.0))
    )

    def rates(index: Floats) -> Floats:
        return rates_from_qx(qx(family, sex, index), sex)

    return rates(
        _solve(
            lambda index, target: table_of_rates(rates(index), sex).ex[..., 0] - target, bracket, e0
        )
    )


def family_tables(family: str, sex: str, e0: Floats) -> Table:
    """Abridged tables to age 130+, one for each life expectancy in `e0`."""
    base = np.where(e0 <= 70, e0, np.interp(e0, [70, 72.5, 75, 77.5], [70, 72, 73.5, 74]))
    mx = _classic(family, sex, base)
    if (high := np.flatnonzero(e0 > 70)).size:
        decline = coefficients("extension_decline", family=family)["b"].to_numpy()
        residual = coefficients("extension_correction", family=family, sex=sex)["r"].to_numpy()
        start = mx * np.exp(np.interp(e0, [70, 82.5], [0, 1])[:, None] * residual)

        def rates(amount: Floats, row: np.ndarray) -> Floats:
            return start[row.astype(int)] * np.exp(-amount[..., None] * decline)

        def gap(amount: Floats, row: np.ndarray) -> Floats:
            return table_of_rates(rates(amount, row), sex).ex[..., 0] - e0[row.astype(int)]

        mx[high] = rates(_solve(gap, (-2.0, 6.0), high), high)
    return table_of_rates(mx, sex)
