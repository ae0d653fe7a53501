"""Years lived by the children who die: a0 and 4a1."""

from typing import Literal

import numpy as np

from lifetab.arrays import Floats

InfantRule = Literal["andreev_kingkade", "coale_demeny"]
MALE_SHARE_OF_BIRTHS = 1.05 / 2.05

# Each rule is (upper limit of m0, intercept, slope), piece by piece.
_Pieces = tuple[tuple[float, float, float], ...]
_A0: dict[str, dict[str, _Pieces]] = {
    # Andreev and Kingkade (2015), Demographic Research 33(13).
    "andreev_kingkade": {
        "male": ((0.0230, 0.14929, -1.99545), (0.08307, 0.02832, 3.26021), (np.inf, 0.29915, 0)),
        "female": ((0.01724, 0.14903, -2.05527), (0.06891, 0.04667, 3.88089), (np.inf, 0.31411, 0)),
    },
    # Preston, Heuveline and Guillot (2001), Table 3.3.
    "coale_demeny": {
        "male": ((0.107, 0.045, 2.684), (np.inf, 0.330, 0)),
        "female": ((0.107, 0.053, 2.800), (np.inf, 0.350, 0)),
    },
}
_A1: dict[str, _Pieces] = {
    "male": ((0.107, 1.651, -2.816), (np.inf, 1.352, 0)),
    "female": ((0.107, 1.522, -1.518), (np.inf, 1.361, 0)),
}


def _piecewise(rules: dict[str, _Pieces], m0: Floats, sex: str) -> Floats:
    if sex == "both":
        male, female = _piecewise(rules, m0, "male"), _piecewise(rules, m0, "female")
        return MALE_SHARE_OF_BIRTHS * male + (1 - MALE_SHARE_OF_BIRTHS) * female
    limits, intercepts, slopes = np.array(rules[sex]).T
    piece = np.searchsorted(limits[:-1], m0, side="right")
    return intercepts[piece] + slopes[piece] * m0


def infant_ax(m0: Floats, sex: str, rule: InfantRule = "andreev_kingkade") -> Floats:
    return _piecewise(_A0[rule], m0, sex)


def child_ax(m0: Floats, sex: str) -> Floats:
    """4a1 by Coale and Demeny's West rule."""
    return _piecewise(_A1, m0, sex)
