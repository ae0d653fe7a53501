"""From nmx to nqx. Every method is a choice of nax, so the columns always agree."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifetab.arrays import Floats, Ints, Mask
from lifetab.lifetable.infancy import InfantRule, child_ax, infant_ax
from lifetab.lifetable.kernel import Table, build, probability

Method = Literal["uniform", "greville", "reed_merrell"]
GREVILLE_SLOPE = 0.095
# A group's cumulative hazard, -ln(1 - q), is held within these multiples of n m.
# Real tables lie well inside; the textbook formulas leave them at very high rates.
HAZARD_LIMITS = (0.8, 1.25)
_NEGLIGIBLE = 1e-6


def _ax_for_hazard(mx: Floats, widths: Floats, hazard: Floats, at_zero: Floats) -> Floats:
    """The nax at which a group with rate m has the given cumulative hazard."""
    usable = widths * mx > _NEGLIGIBLE
    rate, hazard = np.where(usable, mx, 1), np.where(usable, hazard, 1)
    return np.where(usable, widths + 1 / rate + widths / np.expm1(-hazard), at_zero)


def formula_ax(method: Method, mx: Floats, widths: Floats) -> Floats:
    """The nax that a textbook formula implies.

    uniform        q = 2 n m / (2 + n m)
    greville       q = m / (1/n + m (1/2 + n/12 (m - 0.095)))    Greville (1943)
    reed_merrell   q = 1 - exp(-n m - 0.008 n^3 m^2)             Reed and Merrell (1939)
    """
    half = np.broadcast_to(widths / 2, mx.shape)
    if method == "greville":
        return half - widths**2 / 12 * (mx - GREVILLE_SLOPE)
    if method == "reed_merrell":
        hazard = widths * mx + 0.008 * widths**3 * mx**2
        return _ax_for_hazard(mx, widths, hazard, half + 0.008 * widths**2)
    return half.copy()


def limit_ax(ax: Floats, mx: Floats, widths: Floats) -> tuple[Floats, Mask]:
    """A nax that gives 0 <= q < 1 and is continuous in m, and where it was changed."""
    inside = np.clip(ax, 0, widths)
    qx = probability(mx, inside, widths)
    low, high = (limit * widths * mx for limit in HAZARD_LIMITS)
    too_low, too_high = qx < -np.expm1(-low), qx > -np.expm1(-high)
    beyond = too_low | too_high
    if beyond.any():
        held = _ax_for_hazard(mx, widths, np.where(too_low, low, high), inside)
        inside = np.where(beyond, held, inside)
    return inside, beyond | (inside != ax)


@dataclass(frozen=True)
class Conversion:
    """How nax is chosen. With no `infant` rule the method also serves under age 5."""

    method: Method = "uniform"
    infant: InfantRule | None = "andreev_kingkade"

    def ax(self, ages: Ints, mx: Floats, sex: str) -> tuple[Floats, Mask]:
        """nax of the closed groups, and where the method had to be overruled."""
        widths, closed = np.diff(ages).astype(float), mx[..., :-1]
        ax = formula_ax(self.method, closed, widths)
        if self.infant and ages[:2].tolist() == [0, 1]:
            ax[..., 0] = infant_ax(mx[..., 0], sex, self.infant)
            if ages[2:3].tolist() == [5]:
                ax[..., 1] = child_ax(mx[..., 0], sex)
        return limit_ax(ax, closed, widths)

    def table(self, ages: Ints, mx: Floats, sex: str) -> Table:
        return build(ages, mx, self.ax(ages, mx, sex)[0])
