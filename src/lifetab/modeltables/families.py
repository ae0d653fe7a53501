"""The four Coale-Demeny and five United Nations families, at any e0 from 20 to 100.

Up to e0 = 70 these are the classical tables. Above it they approximate the UN's extended
tables, by a decline in ln m that this project fitted to them.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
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
# Ranges for the root finder, wide enough to hold every e0 that is asked of each.
COALE_DEMENY_INDICES = (18.0, 90.0)
_UNITED_NATIONS_LOADINGS = (-6.0, 6.0)
_DECLINES = (-2.0, 6.0)
# From our fit to the UN's extended tables. Above e0 = 70 a table starts from the classical one
# of a lower e0, and takes on a correction that is complete at e0 = 82.5.
_CLASSICAL_UP_TO = 70
_TARGET_E0, _STARTING_E0 = [70, 72.5, 75, 77.5], [70, 72, 73.5, 74]
_FULLY_CORRECTED_FROM = 82.5
# Our own floor for the rise of logit m from one old group to the next, so that rates never fall.
_LEAST_RISE = 0.1
_LEAST_AX = np.where(AGES[:-1] < 45, 0.5, 0.97)


@cache
def _regressions(family: str, sex: str) -> Floats:
    """Kept, because a search for one table asks for them hundreds of times."""
    regression = coefficients("cd1983_regression", family=family, sex=sex)
    return regression[["a_lin", "b_lin", "a_log", "b_log"]].to_numpy().T


def coale_demeny_qx(family: str, sex: str, index: Floats) -> Floats:
    """nqx at ages 0 to 75, from the linear and the logarithmic regression on e10."""
    a_lin, b_lin, a_log, b_log = _regressions(family, sex)
    linear = a_lin + b_lin * index[..., None]
    curved = 10 ** (a_log + b_log * index[..., None]) / 10_000
    # The two cross twice. The line holds on the side of high mortality, the curve on the other
    # side, and their mean in between.
    high_mortality = b_lin / (np.log(10) * b_log * curved) < 1
    outside = np.where(high_mortality, linear, curved)
    return np.where(linear > curved, (linear + curved) / 2, outside)


@cache
def _pattern_and_component(family: str, sex: str) -> tuple[Floats, Floats]:
    pattern = coefficients("un1982_patterns", family=family, sex=sex)["ybar"].to_numpy()
    return pattern, coefficients("un1982_components", sex=sex)["u1"].to_numpy()


def united_nations_qx(family: str, sex: str, loading: Floats) -> Floats:
    """nqx at ages 0 to 80: the pattern, moved along the first principal component."""
    pattern, component = _pattern_and_component(family, sex)
    return expit(2 * (pattern + loading[..., None] * component))


def _ax(mx: Floats, sex: str) -> Floats:
    """nax as in the UN's tables: Greville's from age 15, at least 0.97 from 45."""
    ax = np.full(mx[..., :-1].shape, 2.5)
    slope = np.log(mx[..., 5:] / mx[..., 3:-2]) / 10
    ax[..., 4:] -= 25 / 12 * (mx[..., 4:-1] - slope)
    ax = np.minimum(np.maximum(ax, _LEAST_AX[: mx.shape[-1] - 1]), 4.5)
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
    # The rates and nax depend on each other. A dozen rounds settle both.
    for _ in range(12):
        last = logit(np.minimum(modelled[..., -2:], 0.99))
        rise = np.maximum(last[..., 1:] - last[..., :1], _LEAST_RISE)
        # A group's nax depends on no rate beyond the next group's.
        mx = np.concatenate([modelled, expit(last[..., 1:] + rise)], axis=-1)
        modelled = qx / (widths - (widths - _ax(mx, sex)) * qx)
    return np.concatenate([modelled, expit(last[..., 1:] + rise * steps)], axis=-1)


def _solve(gap: Callable[..., Floats], bracket: tuple[float, float], *args: np.ndarray) -> Floats:
    result = find_root(gap, bracket, args=args, tolerances={"xatol": 1e-10})
    if not result.success.all():
        raise ArithmeticError("no model table has the e0 asked for")
    return result.x


@lru_cache(maxsize=32)  # Every table of a high e0 starts from the same classical one.
def _classical_rates(families: tuple[str, ...], sex: str, e0: tuple[float, ...]) -> Floats:
    """Shaped (family, e0, age)."""
    is_coale_demeny = families[0] in COALE_DEMENY
    qx_of = coale_demeny_qx if is_coale_demeny else united_nations_qx

    # The root finder hands back only the rows that are still unsolved.
    def rates(index: Floats, which: np.ndarray) -> Floats:
        rows = [np.flatnonzero(which == place) for place in range(len(families))]
        qx = [qx_of(family, sex, index[own]) for family, own in zip(families, rows, strict=True)]
        return rates_from_qx(np.concatenate(qx)[np.argsort(np.concatenate(rows))], sex)

    def gap(index: Floats, which: np.ndarray, target: Floats) -> Floats:
        return table_of_rates(rates(index, which), sex).ex[..., 0] - target

    bracket = COALE_DEMENY_INDICES if is_coale_demeny else _UNITED_NATIONS_LOADINGS
    which = np.repeat(np.arange(len(families)), len(e0))
    indices = _solve(gap, bracket, which, np.tile(e0, len(families)))
    return rates(indices, which).reshape(len(families), len(e0), len(AGES))


def _tables_of_one_system(families: Sequence[str], sex: str, e0: Floats) -> Table:
    """The first family's table for each e0, then the next family's, and so on."""
    starting_e0 = np.where(e0 <= _CLASSICAL_UP_TO, e0, np.interp(e0, _TARGET_E0, _STARTING_E0))
    distinct, places = np.unique(starting_e0, return_inverse=True)
    classical = _classical_rates(tuple(families), sex, tuple(distinct))
    mx = classical[:, places].reshape(-1, len(AGES))  # a copy, which is ours to change
    which, e0 = np.repeat(np.arange(len(families)), len(e0)), np.tile(e0, len(families))
    high = np.flatnonzero(e0 > _CLASSICAL_UP_TO)
    if high.size:
        declines = np.array(
            [coefficients("extension_decline", family=name)["b"] for name in families]
        )
        corrections = np.array(
            [coefficients("extension_correction", family=name, sex=sex)["r"] for name in families]
        )
        share = np.interp(e0, [_CLASSICAL_UP_TO, _FULLY_CORRECTED_FROM], [0, 1])
        start = mx * np.exp(share[:, None] * corrections[which])

        # The root finder hands back the numbers of the unsolved rows as floats.
        def rates(amount: Floats, row: np.ndarray) -> Floats:
            rows = row.astype(int)
            return start[rows] * np.exp(-amount[..., None] * declines[which[rows]])

        def gap(amount: Floats, row: np.ndarray) -> Floats:
            return table_of_rates(rates(amount, row), sex).ex[..., 0] - e0[row.astype(int)]

        mx[high] = rates(_solve(gap, _DECLINES, high), high)
    return table_of_rates(mx, sex)


def family_tables(family: str, sex: str, e0: Floats) -> Table:
    """Abridged tables to age 130+, one for each life expectancy in `e0`."""
    return _tables_of_one_system([family], sex, e0)


def tables_of_all_families(sex: str, e0: Floats) -> dict[str, Table]:
    """`family_tables` of each. A system's families are solved together, which is quicker."""
    tables = {}
    for families in (COALE_DEMENY, UNITED_NATIONS):
        together = _tables_of_one_system(families, sex, e0)
        for place, family in enumerate(families):
            tables[family] = together.rows(place * len(e0) + np.arange(len(e0)))
    return tables
