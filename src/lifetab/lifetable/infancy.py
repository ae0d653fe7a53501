"""Years lived by the children who die: a0 and 4a1."""

from functools import cache

import numpy as np

from lifetab.arrays import Floats
from lifetab.choices import CoaleDemenyFamily, InfantRule
from lifetab.constants import coefficients

MALE_SHARE_OF_BIRTHS = 1.05 / 2.05  # 105 boys to 100 girls, as in DemoTools and MortCast

# Each rule is (upper limit of m0, intercept, slope), piece by piece.
_Pieces = tuple[tuple[float, float, float], ...]
_A0: dict[str, dict[str, _Pieces]] = {
    # Andreev and Kingkade (2015), Demographic Research 33(13).
    "andreev_kingkade": {
        "male": ((0.0230, 0.14929, -1.99545), (0.08307, 0.02832, 3.26021), (np.inf, 0.29915, 0)),
        "female": ((0.01724, 0.14903, -2.05527), (0.06891, 0.04667, 3.88089), (np.inf, 0.31411, 0)),
    },
    # Preston, Heuveline and Guillot (2001), Table 3.3.
    "coale_demeny_m0": {
        "male": ((0.107, 0.045, 2.684), (np.inf, 0.330, 0)),
        "female": ((0.107, 0.053, 2.800), (np.inf, 0.350, 0)),
    },
}
# 4a1, from the same table of Preston, Heuveline and Guillot.
_A1: dict[str, _Pieces] = {
    "male": ((0.107, 1.651, -2.816), (np.inf, 1.352, 0)),
    "female": ((0.107, 1.522, -1.518), (np.inf, 1.361, 0)),
}


@cache
def _columns_of(pieces: _Pieces) -> tuple[Floats, ...]:
    return tuple(np.array(pieces).T)


def _piecewise(pieces: _Pieces, x: Floats) -> Floats:
    limits, intercepts, slopes = _columns_of(pieces)
    piece = limits[:-1].searchsorted(x, side="right")
    return intercepts[piece] + slopes[piece] * x


@cache
def _on_q0(age: str, sex: str, family: CoaleDemenyFamily) -> _Pieces:
    """Coale, Demeny and Vaughan's (1983) own rule, which is stated on q0."""
    row = coefficients("cd1983_separation", family=family, sex=sex).iloc[0]
    return (0.1, row[f"{age}_intercept"], row[f"{age}_slope"]), (np.inf, row[f"{age}_high"], 0)


def _q0(m0: Floats, a0: Floats) -> Floats:
    return m0 / (1 + (1 - a0) * m0)


def separation_factors(
    m0: Floats, sex: str, rule: InfantRule = "andreev_kingkade", family: CoaleDemenyFamily = "west"
) -> tuple[Floats, Floats]:
    """a0 and 4a1. Andreev and Kingkade give no 4a1, so it is always Coale and Demeny's."""
    if sex == "both":
        male = np.array(separation_factors(m0, "male", rule, family))
        female = np.array(separation_factors(m0, "female", rule, family))
        a0, a1 = MALE_SHARE_OF_BIRTHS * male + (1 - MALE_SHARE_OF_BIRTHS) * female
        return a0, a1
    if rule == "coale_demeny_m0":
        return _piecewise(_A0[rule][sex], m0), _piecewise(_A1[sex], m0)
    a0 = _piecewise(_A0["andreev_kingkade"][sex], m0)
    a1 = _piecewise(_on_q0("a1", sex, family), _q0(m0, a0))
    if rule == "coale_demeny":
        # a0 and q0 depend on each other. A dozen rounds settle both.
        for _ in range(12):
            a0 = _piecewise(_on_q0("a0", sex, family), _q0(m0, a0))
    return a0, a1


def q0_from_births(deaths: float, births: float, births_before: float, separation: float) -> float:
    """`separation` is the share of the infants who died that were born the year before."""
    return deaths * ((1 - separation) / births + separation / births_before)
