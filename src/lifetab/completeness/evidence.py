"""What a completeness method is given, and what it finds."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats
from lifetab.calendars import Calendar
from lifetab.completeness.intercensal import Intercensal
from lifetab.completeness.populations import Population
from lifetab.completeness.trims import Trim
from lifetab.keys import SeriesKey
from lifetab.settings.stages import Completeness

if TYPE_CHECKING:
    from lifetab.completeness.auto.weighing import Weighed

# How a factor is known. `measured` is by censuses or death lists, and `inferred` from crude rates
# or from the nation. `uncorrected` deaths stand as registered, though some may be missing.
Basis = Literal[
    "declared_complete", "found_complete", "measured", "given", "inferred", "uncorrected"
]
COMPLETE_BASES = ("declared_complete", "found_complete")


@dataclass(frozen=True)
class Case:
    """One region and sex, with all that a method may go by."""

    key: SeriesKey
    population: Population
    settings: Completeness = field(default_factory=Completeness)
    calendar: Calendar = field(default_factory=Calendar)
    level: float = 0.95  # of the intervals
    regions: Collection[str] = ()  # all those with deaths of their own, and so not their sums
    child_mortality: pd.DataFrame | None = None  # the outside estimates, of all regions
    list_cells: pd.DataFrame | None = None  # from the capture stage
    lists_by_one_model: bool = False  # their limits take the links and one model as given


@dataclass(frozen=True)
class Estimate:
    """One method's share of deaths registered, for a census, a pair of them, or all the years."""

    method: str
    completeness: float
    lower: float = np.nan
    upper: float = np.nan
    dates: tuple[str, ...] = ()  # of its censuses
    ages: Trim | None = None
    k1: float = 1.0  # the coverage of the first census, against the better of the two
    k2: float = 1.0
    r_squared: float = np.nan
    spread: float = field(default=np.nan, compare=False)  # of its logarithm, over the trims
    doubts: tuple[str, ...] = ()
    points: dict[str, Floats] | None = field(default=None, compare=False)  # for the report's plot
    open_expectancy: float | None = field(default=None, compare=False)  # if the method needed one


@dataclass(frozen=True)
class Correction:
    """What the deaths of one region and sex are divided by, and why."""

    method: str
    reason: str
    # Shaped (year, age, 3) for the estimate and its lower and upper limit. The ages are the
    # single ones, or else there is one for all.
    factors: Floats
    # What completeness.csv shows of it. For a yearly method that gives none, the factors' mean.
    applied: list[Estimate] = field(default_factory=list)
    coverage: dict[str, float] = field(default_factory=dict)  # of each census, by date
    carried: set[int] = field(default_factory=set)  # years beyond those estimated or given
    basis: Basis = field(kw_only=True)
    # The lowest and highest completeness that other methods allow, shaped (year, 2).
    method_limits: Floats | None = None
    # The same for ages 0-4, beyond the limits in `factors`.
    child_limits: Floats | None = None
    weighed: "Weighed | None" = None  # the evidence, if that is what this rests on

    @property
    def is_complete(self) -> bool:
        return self.basis in COMPLETE_BASES

    @property
    def by_age(self) -> Floats:
        """The factors, with a row for every single age."""
        return np.broadcast_to(self.factors, (len(self.factors), END, 3))

    @property
    def of_adults(self) -> Floats:
        """Shaped (year, 3): the mean over the ages 5 to 84."""
        return (
            self.factors[:, 0] if self.factors.shape[1] == 1 else self.factors[:, 5:85].mean(axis=1)
        )


@dataclass
class Evidence:
    """All that the methods found for one region and sex."""

    estimates: list[Estimate] = field(default_factory=list)
    yearly: dict[str, Correction] = field(default_factory=dict)  # of the methods without censuses
    intervals: dict[tuple[str, ...], Intercensal] = field(default_factory=dict)
    obstacles: dict[str, str] = field(default_factory=dict)  # why a method gave nothing
    interpolated: list[int] = field(default_factory=list)  # years whose deaths were missing

    def by(self, method: str) -> list[Estimate]:
        return [estimate for estimate in self.estimates if estimate.method == method]
