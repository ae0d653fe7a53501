"""Every estimate that one population's censuses allow, each with its interval and its doubts."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from lifetab.ages import AgeCounts
from lifetab.arrays import Floats
from lifetab.calendars import Calendar
from lifetab.completeness.extinct_generations import (
    Adjustment,
    ExtinctGenerations,
    extinct_generations,
    preston_coale,
)
from lifetab.completeness.growth_balance import GrowthBalance, brass_growth_balance, growth_balance
from lifetab.completeness.intercensal import (
    Intercensal,
    NotEstimable,
    between,
    five_year_edges,
    in_groups,
)
from lifetab.completeness.trims import Ages, Trim, runs_of_groups
from lifetab.settings.stages import Completeness

# GGB-SEG comes before the other SEG methods, which take its open-age life expectancy.
TWO_CENSUS = ("ggb", "ggb_seg", "seg_delta", "seg")
ONE_CENSUS = ("brass", "preston_coale")
_ADJUSTMENTS: dict[str, Adjustment] = {"seg": "none", "seg_delta": "delta", "ggb_seg": "ggb"}
# The method of the other family that makes the same assumptions.
SIBLING = {
    "ggb": "ggb_seg",
    "seg": "ggb",
    "seg_delta": "ggb",
    "ggb_seg": "ggb",
    "brass": "preston_coale",
    "preston_coale": "brass",
}


@dataclass(frozen=True)
class Estimate:
    method: str
    completeness: float
    lower: float = np.nan
    upper: float = np.nan
    dates: tuple[str, ...] = ()  # of its censuses
    ages: Trim | None = None
    k1: float = 1.0
    k2: float = 1.0
    r_squared: float = np.nan
    doubts: tuple[str, ...] = ()
    points: dict[str, Floats] | None = field(default=None, compare=False)


@dataclass
class Evidence:
    """What one region and sex has to go by."""

    estimates: list[Estimate] = field(default_factory=list)
    intervals: dict[tuple[str, ...], Intercensal] = field(default_factory=dict)
    obstacles: dict[str, str] = field(default_factory=dict)  # why a method gave nothing
    interpolated: list[int] = field(default_factory=list)

    def by(self, method: str) -> list[Estimate]:
        return [estimate for estimate in self.estimates if estimate.method == method]


def _of_line(method: str, line: GrowthBalance) -> Estimate:
    points = {"x": line.x, "y": line.y, "fitted": line.intercept + line.slope * line.x}
    return Estimate(
        method,
        line.completeness,
        ages=line.ages,
        k1=line.k1,
        k2=line.k2,
        r_squared=line.r_squared,
        points=points,
    )


def _of_ratios(
    method: str, ratios: ExtinctGenerations, scale: float = 1, k1: float = 1, k2: float = 1
) -> Estimate:
    fitted = np.full(len(ratios.by_age), ratios.completeness * scale)
    points = {"x": 5.0 * np.arange(len(fitted)), "y": ratios.by_age * scale, "fitted": fitted}
    return Estimate(
        method, ratios.completeness * scale, ages=ratios.ages, k1=k1, k2=k2, points=points
    )


@dataclass
class _Estimator:
    """One method on one set of counts, at any trim. Results are relative to the better census."""

    method: str
    counts: Intercensal
    settings: Completeness
    years_before: float = 0
    expectancy: float | None = None  # at the open age; estimated once if not given

    def __call__(self, ages: Ages) -> Estimate:
        counts, line = self.counts, self.settings.line
        expectancy = self.expectancy
        if self.method == "ggb":
            return _of_line("ggb", growth_balance(counts, ages, line))
        if self.method == "brass":
            return _of_line(
                "brass",
                brass_growth_balance(
                    counts.first, counts.deaths, ages, line, years_before=self.years_before
                ),
            )
        if self.method == "preston_coale":
            ratios = preston_coale(
                counts.first,
                counts.deaths,
                ages,
                open_expectancy=expectancy,
                years_before=self.years_before,
            )
        else:
            ratios = extinct_generations(
                counts, ages, _ADJUSTMENTS[self.method], open_expectancy=expectancy
            )
        self.expectancy = ratios.open_expectancy
        if self.method in ("seg", "preston_coale"):
            return _of_ratios(self.method, ratios)
        balance = growth_balance(counts, ages)
        scale = balance.k2 if self.method == "ggb_seg" else (balance.k1 * balance.k2) ** 0.5
        return _of_ratios(self.method, ratios, scale, balance.k1, balance.k2)


def _estimates(
    methods: tuple[str, ...],
    counts: Intercensal,
    dates: tuple[str, ...],
    settings: Completeness,
    level: float,
    evidence: Evidence,
    years_before: float = 0,
) -> None:
    """An interval spans the central results over all trims, by the method and its sibling."""
    found, spread, expectancy = [], {}, settings.open_expectancy
    for method in methods:
        estimator = _Estimator(method, counts, settings, years_before, expectancy)
        values = []
        try:
            found.append(estimator(settings.ages))
        except NotEstimable as error:
            evidence.obstacles[method] = str(error)
            continue
        # The one-census methods swing so widely with the trim that a few trims show it.
        for trim in runs_of_groups(int(counts.ages[-1]), youngest=5)[
            :: 1 if len(dates) == 2 else 5
        ]:
            with suppress(NotEstimable):
                values.append(estimator(trim).completeness)
        spread[method], expectancy = values, estimator.expectancy
    for estimate in found:
        values = [
            estimate.completeness,
            *spread[estimate.method],
            *spread.get(SIBLING[estimate.method], []),
        ]
        lower, upper = np.quantile(values, [(1 - level) / 2, (1 + level) / 2])
        if estimate.completeness > 0:
            evidence.estimates.append(
                replace(
                    estimate,
                    dates=dates,
                    lower=np.clip(lower, 0.01, max(values[0], 0.01)),
                    upper=max(upper, values[0]),
                )
            )


def gather(
    censuses: Mapping[str, AgeCounts],
    deaths: Mapping[int, AgeCounts],
    migration: Mapping[int, AgeCounts],
    settings: Completeness,
    calendar: Calendar,
    level: float,
) -> Evidence:
    evidence = Evidence()
    evidence.obstacles |= dict.fromkeys(
        TWO_CENSUS, f"there is {'only one' if censuses else 'no'} census, and it takes two"
    )
    evidence.obstacles |= dict.fromkeys(ONE_CENSUS, "no census is within a year of the deaths")
    for dates in pairwise(sorted(censuses)):
        try:
            counts, missing = between(
                {date: censuses[date] for date in dates}, deaths, migration, calendar
            )
        except NotEstimable as error:
            evidence.obstacles |= dict.fromkeys(TWO_CENSUS, str(error))
            continue
        evidence.intervals[dates] = counts
        evidence.interpolated += missing
        _estimates(TWO_CENSUS, counts, dates, settings, level, evidence)
    for date, census in censuses.items():
        time = calendar.time(date)
        year = min(deaths, key=lambda year: abs(time - year - 0.5))
        if abs(time - year - 0.5) <= 1:
            try:
                edges = five_year_edges([census, deaths[year]])
                counts = Intercensal(
                    in_groups(census, edges),
                    in_groups(census, edges),
                    in_groups(deaths[year], edges),
                    1,
                )
            except NotEstimable as error:
                evidence.obstacles |= dict.fromkeys(ONE_CENSUS, str(error))
                continue
            _estimates(ONE_CENSUS, counts, (date,), settings, level, evidence, time - year - 0.5)
    return evidence
