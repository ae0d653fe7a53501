"""From nmx to nqx. Every method is a choice of nax, so the columns always agree."""

from dataclasses import dataclass

import numpy as np

from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.choices import CoaleDemenyFamily, ConversionMethod, InfantRule
from lifetab.lifetable.infancy import separation_factors
from lifetab.lifetable.kernel import Table, build, probability

GREVILLE_SLOPE = 0.095  # the yearly rise of ln m that Greville's (1943) formula assumes
# A group's cumulative hazard, -ln(1 - q), is held within these multiples of n m.
# The limits are our own. Real tables lie well inside; the textbook formulas leave them at
# very high rates.
HAZARD_LIMITS = (0.8, 1.25)
_NEGLIGIBLE = 1e-6  # below this hazard, solving for nax would only magnify rounding errors


def _ax_for_hazard(mx: Floats, widths: Floats, hazard: Floats, at_zero: Floats) -> Floats:
    """The nax at which a group with rate m has the given cumulative hazard."""
    usable = widths * mx > _NEGLIGIBLE
    rate = np.where(usable, mx, 1)
    hazard = np.where(usable, hazard, 1)
    return np.where(usable, widths + 1 / rate + widths / np.expm1(-hazard), at_zero)


def _constant_force_ax(mx: Floats, widths: Floats) -> Floats:
    return _ax_for_hazard(mx, widths, widths * mx, widths / 2)


def _local_slope_ax(ages: Ints, mx: Floats) -> Floats:
    """Greville's nax = n/2 - n^2/12 (m - k), k being the slope of ln m over the neighbours."""
    widths = np.diff(ages).astype(float)
    middles = ages[:-1] + widths / 2
    group = np.arange(len(widths))
    before = np.maximum(group - 1, 0)
    after = np.minimum(group + 1, group[-1])
    # Beside a group without deaths there is no slope to measure, and we take none.
    growth = ratio(mx[..., after], mx[..., before])
    slope = ratio(np.log(np.where(growth > 0, growth, 1)), middles[after] - middles[before])
    ax = widths / 2 - widths**2 / 12 * (mx - slope)
    flat = _constant_force_ax(mx, widths)
    # DemoTools distrusts a nax this far from the middle of a group, from age 10.
    doubtful = (ages[:-1] >= 10) & ((ax > 0.6 * widths) | ((ax < 0.4 * widths) & (ax < flat)))
    return np.where(doubtful, flat, ax)


def formula_ax(method: ConversionMethod, ages: Ints, mx: Floats) -> Floats:
    """The nax that a textbook formula implies for the closed groups' rates.

    uniform         q = 2 n m / (2 + n m)
    greville        q = m / (1/n + m (1/2 + n/12 (m - 0.095)))    Greville (1943)
    reed_merrell    q = 1 - exp(-n m - 0.008 n^3 m^2)             Reed and Merrell (1939)
    constant_force  q = 1 - exp(-n m)
    greville_slope  Greville's nax from the local slope; mortpak keeps n/2 below age 15
    auto            uniform in single years, as in the HMD, and greville_slope in groups
    """
    widths = np.diff(ages).astype(float)
    half = np.broadcast_to(widths / 2, mx.shape)
    match method:
        case "greville":
            return half - widths**2 / 12 * (mx - GREVILLE_SLOPE)
        case "reed_merrell":
            hazard = widths * mx + 0.008 * widths**3 * mx**2
            return _ax_for_hazard(mx, widths, hazard, half + 0.008 * widths**2)
        case "constant_force":
            return _constant_force_ax(mx, widths)
        case "greville_slope":
            return _local_slope_ax(ages, mx)
        case "mortpak":
            return np.where(ages[:-1] < 15, half, _local_slope_ax(ages, mx))
        case "auto" if (widths > 1).any():
            return np.where(widths > 1, _local_slope_ax(ages, mx), half)
    return half.copy()


def limit_ax(ax: Floats, mx: Floats, widths: Floats) -> tuple[Floats, Mask]:
    """A nax that gives 0 <= q < 1 and is continuous in m, and where it was changed."""
    inside = np.clip(ax, 0, widths)
    qx = probability(mx, inside, widths)
    least, most = HAZARD_LIMITS
    low = least * widths * mx
    high = most * widths * mx
    too_low = qx < -np.expm1(-low)
    too_high = qx > -np.expm1(-high)
    beyond = too_low | too_high
    if beyond.any():
        held = _ax_for_hazard(mx, widths, np.where(too_low, low, high), inside)
        inside = np.where(beyond, held, inside)
    return inside, beyond | (inside != ax)


@dataclass(frozen=True)
class Conversion:
    """How nax is chosen. With no `infant` rule the method also serves under age 5.

    `standard` (q/m of a standard table) and `own_ax` have a value for each closed group.
    Where `own_ax` is NaN the method decides.
    """

    method: ConversionMethod = "auto"
    infant: InfantRule | None = "andreev_kingkade"
    family: CoaleDemenyFamily = "west"
    standard: Floats | None = None
    own_ax: Floats | None = None

    def ax(self, ages: Ints, mx: Floats, sex: str) -> tuple[Floats, Mask]:
        """nax of the closed groups, and where the method had to be overruled."""
        widths = np.diff(ages).astype(float)
        closed = mx[..., :-1]
        ax = formula_ax(self.method, ages, closed)
        if self.method == "standard" and self.standard is not None:
            # q = m q_s / m_s
            ax = np.where(closed > 0, widths + ratio(1 - widths / self.standard, closed), ax)
        if self.infant and ages[:2].tolist() == [0, 1]:
            ax[..., 0], child = separation_factors(mx[..., 0], sex, self.infant, self.family)
            if ages[2:3].tolist() == [5]:
                ax[..., 1] = child
        if self.own_ax is not None:
            ax = np.where(np.isnan(self.own_ax), ax, self.own_ax)
        return limit_ax(ax, closed, widths)

    def table(self, ages: Ints, mx: Floats, sex: str) -> Table:
        ax, _ = self.ax(ages, mx, sex)
        return build(ages, mx, ax)

    def rates(self, ages: Ints, qx: Floats, sex: str) -> Floats:
        """The closed groups' rates that this conversion turns into `qx`."""
        widths = np.diff(ages).astype(float)
        hazard = -np.log1p(-qx)
        mx = hazard / widths
        for _ in range(200):
            ax, _ = self.ax(ages, np.concatenate([mx, mx[..., -1:]], axis=-1), sex)
            correction = ratio(hazard, -np.log1p(-probability(mx, ax, widths)), 1)
            # Only part of the correction is taken, because nax moves with the rates too.
            mx = mx * correction**0.7
            if np.abs(correction - 1).max() < 1e-13:
                break
        return mx
