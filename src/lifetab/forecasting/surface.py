"""Deaths and exposure by age and year."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

import numpy as np

from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.choices import Law

# Our own bounds, far outside real rates, so that even a model that ran away has an e0 and a score.
_LOWEST_RATE = 1e-7
_HIGHEST_RATE = 5
# Our own limits for Newton's method in `levelled`, which usually needs a few steps.
_MOST_STEPS = 30
_NUDGE = 1e-4  # to ln m, to measure a slope
_FLATTEST_SLOPE = -1e-3


def bounded_rates(log_rates: Floats) -> Floats:
    return np.exp(np.clip(log_rates, np.log(_LOWEST_RATE), np.log(_HIGHEST_RATE)))


@dataclass(frozen=True)
class Surface:
    """Matrices with a row a single age and a column a year. Years may have gaps."""

    ages: Ints
    years: Ints
    deaths: Floats
    exposure: Floats
    sex: str = "both"
    group: "Surface | None" = None  # the larger population, for coherent models
    starts_group: Mask | None = None  # where the input's age groups start, if it had any
    law_from: Ints | None = None  # by year, where the observed tables' old-age law takes over
    law: Law = "kannisto"

    def _cut(self, ages: slice | Mask, years: slice | Mask) -> "Surface":
        return Surface(
            self.ages[ages],
            self.years[years],
            self.deaths[ages][:, years],
            self.exposure[ages][:, years],
            self.sex,
            None if self.group is None else self.group._cut(ages, years),
            None if self.starts_group is None else self.starts_group[ages][:, years],
            None if self.law_from is None else self.law_from[years],
            self.law,
        )

    @cached_property
    def fingerprint(self) -> bytes:
        """The same for two surfaces only if every model would see the same in them."""
        digest = sha256(f"{self.sex} {self.law} {self.deaths.shape}".encode())
        for part in (self.ages, self.years, self.deaths, self.exposure, self.law_from):
            if part is not None:
                digest.update(part.astype(float).tobytes())
        if self.group is not None:
            digest.update(self.group.fingerprint)
        return digest.digest()

    @property
    def whole(self) -> "Surface | None":
        """The group, if this population is a region of it."""
        if self.group is not None and self.group.sex == self.sex:
            return self.group
        return None

    @property
    def other_sex(self) -> "Surface | None":
        """The rest of the group, if the group is of both sexes."""
        if self.group is None or self.group.sex == self.sex:
            return None
        if self.group.exposure.sum() < 1.01 * self.exposure.sum():
            return None  # The data have one sex only.
        return replace(
            self,
            deaths=np.maximum(self.group.deaths - self.deaths, 0),
            exposure=np.maximum(self.group.exposure - self.exposure, 0),
            sex="male" if self.sex == "female" else "female",
        )

    def without(self, years: Collection[int]) -> "Surface":
        return self.during(~np.isin(self.years, list(years)))

    def during(self, years: slice | Mask) -> "Surface":
        return self._cut(slice(None), years)

    def at_ages(self, first: int, last: int) -> "Surface":
        """Every candidate asks for the same ages, and can then share their `log_rates`."""
        if (first, last) not in self._at_ages:
            wanted = (self.ages >= first) & (self.ages <= last)
            self._at_ages[first, last] = self._cut(wanted, slice(None))
        return self._at_ages[first, last]

    @cached_property
    def _at_ages(self) -> dict[tuple[int, int], "Surface"]:
        return {}

    def resampled(self, rng: np.random.Generator) -> "Surface":
        """A bootstrap replicate (Brouhns, Denuit and Van Keilegom 2005)."""
        return replace(self, deaths=rng.poisson(self.deaths).astype(float))

    @cached_property
    def log_rates(self) -> Floats:
        """ln m. A cell without deaths takes the mean of the nearest earlier and later rates."""
        rates = ratio(self.deaths, self.exposure)
        for age in np.flatnonzero((rates == 0).any(axis=1)):
            row = rates[age]
            known = np.flatnonzero(row)
            if known.size:
                later = np.searchsorted(known, np.arange(len(row)))
                neighbours = known[np.clip([later - 1, later], 0, len(known) - 1)]
                rates[age] = np.where(row > 0, row, row[neighbours].mean(axis=0))
            elif self.exposure[age].any():
                # Nobody of this age died in any year: half a death stands in for none.
                rates[age] = min(0.5 / self.exposure[age].sum(), 1)
            else:
                # Nobody was ever of this age: it takes the rates of the one before.
                rates[age] = rates[age - 1] if age else 1
        return np.log(rates)

    def expectancy(self, log_rates: Floats) -> Floats:
        """Life expectancy at the first age, for rates shaped (..., age, year).

        A quick form for scoring and levelling: a0 = 0.1, a = 1/2 after, and L = l / m last.
        """
        mx = bounded_rates(log_rates)
        # 1 - a: the part of the year that those who die in it do not live.
        unlived = np.where(self.ages[:-1] == 0, 0.9, 0.5)[:, None]
        qx = np.minimum(mx[..., :-1, :] / (1 + unlived * mx[..., :-1, :]), 1)
        survivors = np.cumprod(1 - qx, axis=-2)
        lx = np.concatenate([np.ones_like(survivors[..., :1, :]), survivors[..., :-1, :]], axis=-2)
        in_last_age = survivors[..., -1, :] / mx[..., -1, :]
        return (lx * (1 - unlived * qx)).sum(axis=-2) + in_last_age

    def levelled(self, log_rates: Floats, expectancy: Floats, tolerance: float = 1e-7) -> Floats:
        """The rates, shifted in each year by the constant that gives this life expectancy."""
        for _ in range(_MOST_STEPS):
            now = self.expectancy(log_rates)
            if np.abs(now - expectancy).max() < tolerance:
                break
            slope = (self.expectancy(log_rates + _NUDGE) - now) / _NUDGE
            shift = (expectancy - now) / np.minimum(slope, _FLATTEST_SLOPE)
            log_rates = log_rates + np.clip(shift, -1, 1)[..., None, :]
        return log_rates
