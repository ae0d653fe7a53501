"""Coale and Demeny's tables as printed in 1983, and the UN's fit of its components."""

import numpy as np

from lifetab.arrays import Floats, Mask, expit, logit
from lifetab.constants import coefficients
from lifetab.lifetable.kernel import Table, build
from lifetab.modeltables.families import AGES, COALE_DEMENY_INDICES, coale_demeny_qx
from lifetab.modeltables.systems import System

# For integrating survivors over an age group, by Gauss's rule.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


def coale_demeny_table(family: str, sex: str, index: Floats) -> Table:
    """With the book's separation factors, and its Gompertz law above 80.

    Every number here is from Coale, Demeny and Vaughan (1983).
    """
    qx = coale_demeny_qx(family, sex, index)
    rule = coefficients("cd1983_separation", family=family, sex=sex).iloc[0]
    ax = np.full(qx.shape, 2.6)
    for group, name in enumerate(("a0", "a1")):
        ax[:, group] = np.where(
            qx[:, 0] < 0.1,
            rule[f"{name}_intercept"] + rule[f"{name}_slope"] * qx[:, 0],
            rule[f"{name}_high"],
        )
    ax[:, 2], ax[:, -1] = 2.25, 2.5
    # The law runs through the hazards at ages 77.5 and 105, both of which follow from 5q75.
    last = qx[:, -1:]
    at_77 = last / (5 - 2.5 * last)
    at_105 = (0.613 if sex == "female" else 0.551) + 1.75 * last
    slope = np.log(at_105 / at_77) / 27.5
    scale = at_77 * np.exp(slope * (AGES[17:] - 77.5)) / slope
    old_qx = -np.expm1(-scale * np.expm1(5 * slope))
    half_groups = _NODES + 1
    surviving = np.exp(-scale[..., None] * np.expm1(slope[..., None] * 2.5 * half_groups))
    lived = surviving @ _WEIGHTS * 2.5
    young_mx = qx / (np.diff(AGES[:18]) * (1 - qx) + ax * qx)
    old_ax = (lived - 5 * (1 - old_qx)) / old_qx
    return build(AGES, np.hstack([young_mx, old_qx / lived]), np.hstack([ax, old_ax[:, :-1]]))


def classical(family: str, sex: str) -> System:
    def tables(index: Floats, _: Floats) -> tuple[Table, Mask]:
        return coale_demeny_table(family, sex, index), np.ones(len(index), bool)

    return System(family, tables, COALE_DEMENY_INDICES)


def fit_components(family: str, sex: str, qx: Floats, count: int) -> tuple[Floats, Floats]:
    """MORTPAK's BESTFT: the loadings of one to three components, and the nqx that they give.

    `qx` is at the ages 0, 1, 5, ..., 80, with NaN where it was not observed.
    """
    pattern = coefficients("un1982_patterns", family=family, sex=sex)["ybar"].to_numpy()
    components = coefficients("un1982_components", sex=sex)[["u1", "u2", "u3"][:count]].to_numpy()
    seen = (qx > 0) & (qx < 1)
    loadings = np.linalg.lstsq(components[seen], logit(qx[seen]) / 2 - pattern[seen])[0]
    return loadings, expit(2 * (pattern + components @ loadings))
