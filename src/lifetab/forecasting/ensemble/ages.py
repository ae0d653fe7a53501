"""The ages on which the ensemble works.

Data that reach the open group 100+ are carried on to 110+ by the old-age law, as the observed
tables are. Life expectancy on those ages is then that of a published table.
"""

from dataclasses import dataclass, replace

import numpy as np

from lifetab.ages import END, TOP_AGE
from lifetab.arrays import Floats, Ints
from lifetab.forecasting.surface import Surface, bounded_rates
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.infancy import separation_factors
from lifetab.lifetable.old_age import FIT_FROM, LATEST_START, law_starts
from lifetab.tables.route import closed_rates

OPEN_AGE = 100  # our choice: single ages above it have too few deaths to model
# Our choice: the old-age law comes in over this many years of age, so that there is no step.
FADE_IN_AGES = 5
_TRACE_OF_EXPOSURE = 1e-3  # person-years, so that an age which nobody reached still has a rate
# Our own choice. A change in the level of mortality reaches every age in full up to 85, and less
# and less of it the ages above, where rates have hardly moved in any country.
_REACH_OF_LEVEL = {85: 1.0, TOP_AGE: 0.3}
# Our own limits for Newton's method in `levelled`, which usually needs a few steps.
_MOST_STEPS = 30
_TOLERANCE = 1e-6  # in years of life
_NUDGE = 1e-4  # to ln m, to measure a slope
_LEAST_SENSITIVITY = 1e-3


def by_age(ages: Ints, points: dict[int, float]) -> Floats:
    """A column of values on straight lines between the points, and level beyond them."""
    known = sorted(points)
    return np.interp(ages, known, [points[age] for age in known])[:, None]


@dataclass(frozen=True)
class Ages:
    """Single ages of one sex, the last being open. Rates on them are ln m by (..., age, year)."""

    ages: Ints
    sex: str

    @classmethod
    def of(cls, surface: Surface) -> "Ages":
        if can_be_closed(surface):
            return cls(np.arange(surface.ages[0], END), surface.sex)
        return cls(surface.ages, surface.sex)

    @property
    def reach_of_level(self) -> Floats:
        return by_age(self.ages, _REACH_OF_LEVEL)

    def expectancy(self, log_rates: Floats) -> Floats:
        """At the first age, by the default rules of the published tables."""
        mx = bounded_rates(log_rates)
        ax = np.full(mx.shape, 0.5)
        if self.ages[0] == 0:
            ax[..., 0, :] = separation_factors(mx[..., 0, :], self.sex)[0]
        px = np.maximum(1 - mx / (1 + (1 - ax) * mx), 0)
        px[..., -1, :] = 0
        survivors = np.cumprod(px, axis=-2)
        deaths = -np.diff(survivors, axis=-2, prepend=1)
        return np.sum(deaths / mx, axis=-2)  # L = d / m

    def sensitivity(self, log_rates: Floats) -> Floats:
        """By year, the years of life that a rise of 1 in the level of ln m costs, at the margin."""
        nudged = self.expectancy(log_rates + _NUDGE * self.reach_of_level)
        return np.maximum((self.expectancy(log_rates) - nudged) / _NUDGE, _LEAST_SENSITIVITY)

    def levelled(self, log_rates: Floats, expectancy: Floats) -> Floats:
        """The rates, with each year's level moved so as to give this life expectancy."""
        for _ in range(_MOST_STEPS):
            too_long = self.expectancy(log_rates) - expectancy
            if np.abs(too_long).max() < _TOLERANCE:
                break
            shift = np.clip(too_long / self.sensitivity(log_rates), -1, 1)
            log_rates = log_rates + shift * self.reach_of_level
        return log_rates

    def extended(self, values: Floats) -> Floats:
        """Values by a surface's ages, with the open group's repeated to the last of these."""
        return values[np.minimum(np.arange(len(self.ages)), len(values) - 1)]

    def counts(self, counts: Floats) -> Floats:
        """Counts by a surface's ages, with the open group's all at its first age."""
        return np.pad(counts, (0, len(self.ages) - len(counts)))

    def as_observed(self, log_rates: Floats, surface: Surface) -> Floats:
        """On the surface's own ages. Its open group gets the rate that keeps its ex, 1 / ex."""
        last = len(surface.ages) - 1
        if last == len(self.ages) - 1:
            return log_rates
        oldest = Conversion().table(self.ages[last:], np.exp(log_rates[last:].T), self.sex)
        return np.vstack([log_rates[:last], -np.log(oldest.ex[:, 0])])


def can_be_closed(surface: Surface) -> bool:
    return bool(surface.ages[0] <= FIT_FROM and surface.ages[-1] >= OPEN_AGE)


def _to_every_age(surface: Surface, counts: Floats) -> Floats:
    """Counts by (year, age 0 to 110+), with none in the open group, which is no single age."""
    every_age = np.zeros_like(counts.T, shape=(counts.shape[1], END))
    every_age[:, surface.ages[0] : surface.ages[-1]] = counts[:-1].T
    return every_age


def law_from(surface: Surface) -> int:
    """Where the law takes over in the last year's table. As there, the sexes share one age."""
    if surface.law_from is not None:
        return min(int(surface.law_from[-1]), LATEST_START)
    sexes = [each for each in (surface, surface.other_sex) if each is not None]
    return min(int(law_starts_of(each)[-1]) for each in sexes)


def law_starts_of(surface: Surface) -> Ints:
    """By year, where the surface's own counts become too thin to stand alone."""
    counts = _to_every_age(surface, surface.deaths), _to_every_age(surface, surface.exposure)
    return law_starts(*counts)


def with_old_age_law(surface: Surface) -> Surface:
    """The deaths of the oldest ages are those that the law expects in each year.

    The rates there are often wrong, or of a handful of people. The open group's counts for so much
    in e0 that one bad figure would bend the whole trend.
    """
    if not can_be_closed(surface):
        return surface
    first_age = law_from(surface)
    rates = closed_rates(
        _to_every_age(surface, np.where(surface.exposure > 0, surface.deaths, 0)),
        _to_every_age(surface, surface.exposure),
        np.full(len(surface.years), first_age),
        surface.law,
    )
    log_rates = np.log(np.maximum(rates.T[surface.ages[0] :], 1e-7))
    by_law = np.exp(Ages.of(surface).as_observed(log_rates, surface))
    old = surface.ages[:, None] >= first_age
    exposure = np.where(old, np.maximum(surface.exposure, _TRACE_OF_EXPOSURE), surface.exposure)
    deaths = np.where(old, exposure * by_law, surface.deaths)
    return replace(surface, deaths=deaths, exposure=exposure)


def observed_e0(surface: Surface) -> Floats:
    """By year, as in the observed tables, unless they are graduated or borrowed."""
    closed = with_old_age_law(surface)
    exposed = closed.exposure > 0
    rates = np.maximum(closed.deaths, 1e-300) / np.where(exposed, closed.exposure, 1)
    log_rates = np.where(exposed, np.log(rates), closed.log_rates)
    return Ages(surface.ages, surface.sex).expectancy(log_rates)


def closed_by_law(log_rates: Floats, surface: Surface) -> Floats:
    """A model's rates on the surface's ages, carried on to 110+ by the observed tables' law."""
    if not can_be_closed(surface):
        return log_rates
    weights = _to_every_age(surface, surface.exposure[:, -1:] + _TRACE_OF_EXPOSURE)
    # Scaled up because these rates carry no noise for the law's prior to tame.
    weights = np.repeat(weights * 1e6 / weights[0, FIT_FROM:].sum(), log_rates.shape[1], axis=0)
    expected = _to_every_age(surface, np.exp(log_rates)) * weights
    first_ages = np.full(len(weights), law_from(surface))
    rates = closed_rates(expected, weights, first_ages, surface.law, fade_in=FADE_IN_AGES)
    return np.log(rates.T[surface.ages[0] :])
