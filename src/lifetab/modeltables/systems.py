"""Model life table systems behind one interface: parameters in, abridged tables out."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask
from lifetab.constants import coefficients
from lifetab.lifetable.infancy import separation_factors
from lifetab.lifetable.kernel import RADIX, Table
from lifetab.modeltables.brass import brass_logit, survivors_of
from lifetab.modeltables.families import (
    AGES,
    E0_RANGE,
    family_tables,
    rates_from_qx,
    table_of_rates,
)

LOGIT_AGES = AGES[1:19]  # 1 to 85
AT_5, AT_60 = 1, 12  # the places of those ages among them
_HIGHEST_QX = 0.995  # our own bound: a closed group beyond it leaves next to nobody alive
# Murray and others' footnote to Table 5b: the 25th percentile, for males aged 65 to 85.
_ALTERNATIVE = {
    "gamma": [-0.2466, -0.5744, -0.9952, -1.5372, -2.2597],
    "theta": [0.1148, 0.2544, 0.4099, 0.5862, 0.7939],
}


@dataclass(frozen=True)
class System:
    """`tables(level, shape)` gives tables to age 130+, and whether each one's lx falls.

    Life expectancy moves one way with the level. A shape of 0 is the system's usual one;
    a system with no `shapes` has only that. `levels` and `shapes` are the ranges searched,
    which we chose to be wider than any real population needs.
    """

    name: str
    tables: Callable[[Floats, Floats], tuple[Table, Mask]]
    levels: tuple[float, float]
    shapes: tuple[float, float] | None = None


def from_qx(qx: Floats, sex: str) -> tuple[Table, Mask]:
    """The tables, and whether each one's qx were possible as they were given."""
    mx = rates_from_qx(np.clip(qx, 1e-10, _HIGHEST_QX), sex)
    possible = np.all((qx > 0) & (qx < _HIGHEST_QX), axis=-1)
    return table_of_rates(mx, sex), np.asarray(possible)


def family(name: str, sex: str) -> System:
    """One of the nine families. Its level is e0."""

    def tables(e0: Floats, _: Floats) -> tuple[Table, Mask]:
        return family_tables(name, sex, e0), np.ones(len(e0), bool)

    return System(name, tables, E0_RANGE)


def murray_coefficients(sex: str, alternative: bool = False) -> pd.DataFrame:
    table = coefficients("murray2003_modified_logit", sex=sex).copy()
    if alternative and sex == "male":
        for name, values in _ALTERNATIVE.items():
            table.loc[table["age"] >= 65, name] = values
    return table


def logit_corrections(logits: Floats, standard: Floats) -> Floats:
    """How far child and adult mortality are from the standard's: what gamma and theta multiply."""
    return 1 - logits[..., [AT_5, AT_60]] / standard[[AT_5, AT_60]]


def modified_logit_lx(table: pd.DataFrame, alpha: Floats, beta: Floats) -> Floats:
    """l at ages 1 to 85. The corrections are subtracted: equation 4 misprints their sign."""
    standard = brass_logit(table["lx_standard"].to_numpy() / RADIX)
    line = alpha[..., None] + beta[..., None] * standard
    if "gamma" not in table:
        return survivors_of(line)
    return survivors_of(
        line - logit_corrections(line, standard) @ table[["gamma", "theta"]].to_numpy().T
    )


def logit_system(name: str, table: pd.DataFrame, sex: str) -> System:
    """Murray's modified logit; or Brass's, without gamma and theta. The shape is ln beta."""

    def tables(alpha: Floats, shape: Floats) -> tuple[Table, Mask]:
        survivors = np.maximum(modified_logit_lx(table, alpha, np.exp(shape)), 1e-300)
        at_start = np.column_stack([np.ones(len(alpha)), survivors[:, :-1]])
        return from_qx(1 - survivors / at_start, sex)

    return System(name, tables, (-2.5, 2.5), (-1.2, 1.2))


def log_quad(sex: str) -> System:
    """Wilmoth and others (2012): ln m = a + b h + c h^2 + v k, with h = ln 5q0."""
    a, b, c, v = coefficients("wilmoth2012_logquad", sex=sex)[["ax", "bx", "cx", "vx"]].to_numpy().T

    def tables(h: Floats, k: Floats) -> tuple[Table, Mask]:
        rates = np.exp(a + b * h[:, None] + c * h[:, None] ** 2 + v * k[:, None])
        # The model has no rate for ages 1-4: they take what age 0 leaves of 5q0.
        a0, a1 = separation_factors(rates[:, 0], sex, "coale_demeny_m0")
        q1 = 1 - (1 - np.exp(h)) * (1 + (1 - a0) * rates[:, 0]) / (1 - a0 * rates[:, 0])
        rates = np.insert(rates, 1, np.maximum(q1, 1e-10) / (4 - (4 - a1) * q1), axis=1)
        to_age_130 = np.pad(rates, ((0, 0), (0, len(AGES) - rates.shape[1])), "edge")
        return table_of_rates(to_age_130, sex), q1 > 0

    return System("log_quad", tables, (np.log(8e-4), np.log(0.65)), (-8, 8))


def ledermann(table: pd.DataFrame, sex: str) -> System:
    """Ledermann's (1969) form: ln nqx = intercept + the slopes times the logs of the entries.

    `table` has the ages 0 to 80, and a column for each entry, of one or two.
    """
    slopes = (
        table.drop(columns=["sex", "age", "intercept"], errors="ignore").dropna(axis=1).to_numpy()
    )
    intercept = table["intercept"].to_numpy()
    # Re-expressed so that the level moves every age, and the shape only tilts the curve.
    typical = np.log(family_tables("west", sex, np.array([65.0])).qx[0, : len(table)])
    centre = intercept + slopes @ np.linalg.lstsq(slopes, typical - intercept)[0]
    level = slopes @ np.linalg.lstsq(slopes, -typical / 4)[0]
    if slopes.shape[1] > 1:
        tilt = slopes[:, -1] - level * (level @ slopes[:, -1]) / (level @ level)
        tilt = tilt / max(np.abs(tilt).max(), 1e-9)
        shapes = (-4, 4)
    else:
        tilt = np.zeros(len(table))
        shapes = None

    def tables(height: Floats, shape: Floats) -> tuple[Table, Mask]:
        return from_qx(np.exp(centre + height[:, None] * level + shape[:, None] * tilt), sex)

    return System("ledermann", tables, (-4, 3), shapes)
