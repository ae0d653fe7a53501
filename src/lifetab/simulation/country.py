"""A simulated country, by a seeded cohort-component model in steps of a quarter-year.

Every number here is invented, to resemble a middle-income country. None is fitted to data.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats, expit

STEPS = 4
_AGES = (np.arange(END * STEPS) + 0.5) / STEPS
_SHARE_OF_BIRTHS = {"female": 1 / 2.05, "male": 1.05 / 2.05}
_BURN_IN = 10  # years simulated before the first that is recorded
_MIGRATION_BY_AGE = (
    0.05 + 0.25 * np.exp(-_AGES / 8) + 0.95 * np.exp(-(np.log(_AGES / 25) ** 2) / 0.15)
)


@dataclass(frozen=True)
class Region:
    name: str
    people: float
    mortality: float  # relative to the country's
    completeness: dict[str, float]
    migration: float = 0.0  # net yearly arrivals per person, at the peak age of 25


class _Mortality(NamedTuple):
    """The sizes of the parts of one sex's hazard, in the year 2000."""

    at_birth: float
    background: float
    accidents: float  # at their peak, at age 23
    logit_at_80: float
    slope: float  # of that logit, for each year of age


_MORTALITY = {
    "female": _Mortality(0.088, 0.00022, 0.0003, -2.85, 0.108),
    "male": _Mortality(0.105, 0.00032, 0.0014, -2.55, 0.097),
}


def hazard(sex: str, year: int, level: float = 1.0) -> Floats:
    """The true force of mortality in each quarter-year of age: it falls every year."""
    own = _MORTALITY["male" if sex == "male" else "female"]
    years = year - 2000
    childhood = own.at_birth * np.exp(-7 * _AGES) + 0.006 * np.exp(-0.75 * _AGES)
    accidents = own.accidents * np.exp(-(np.log(_AGES / 23) ** 2) / 0.12)
    young = childhood * np.exp(-0.04 * years)
    adult = (own.background + accidents) * np.exp(-0.018 * years)
    ageing = expit(own.logit_at_80 + own.slope * (_AGES - 80) + np.log(level) - 0.011 * years)
    return level * (young + adult) + ageing


def _person_years(force: Floats) -> Floats:
    alive = np.exp(-np.append(0, np.cumsum(force[:-1])) / STEPS)
    return alive * -np.expm1(-force / STEPS) / force


def true_e0(sex: str, year: int, level: float = 1.0) -> float:
    return float(_person_years(hazard(sex, year, level)).sum())


def true_q5(sex: str, year: int, level: float = 1.0) -> float:
    return float(-np.expm1(-hazard(sex, year, level)[: 5 * STEPS].sum() / STEPS))


def expected_counts(
    sex: str, year: int, people: float, level: float = 1.0, growth: float = 0.01
) -> tuple[Floats, Floats]:
    """Deaths and exposure by single age in a stable population under the true hazard."""
    force = hazard(sex, year, level)
    exposure = _person_years(force) * np.exp(-growth * np.floor(_AGES))
    exposure *= people / exposure.sum()
    return _by_year_of_age(force * exposure), _by_year_of_age(exposure)


def _by_year_of_age(quarters: np.ndarray) -> np.ndarray:
    return quarters.reshape(END, STEPS).sum(axis=1)


@dataclass
class History:
    """What really happened in one region, by sex and then by year or census time."""

    deaths: dict[str, dict[int, np.ndarray]]
    births: dict[str, dict[int, int]]
    migration: dict[str, dict[int, np.ndarray]]
    population: dict[str, dict[float, np.ndarray]]  # at the start of every quarter

    def truth(self, region: Region) -> pd.DataFrame:
        rows = [
            (region.name, sex, year, region.completeness[sex], true_e0(sex, year, region.mortality))
            for sex, yearly in self.deaths.items()
            for year in yearly
        ]
        return pd.DataFrame(rows, columns=["region", "sex", "year", "completeness", "e0"])


def simulate(region: Region, years: range, rng: np.random.Generator) -> History:
    """A population with falling fertility, from ten years before `years`."""
    start = years[0] - _BURN_IN
    shape = {
        sex: share * _person_years(hazard(sex, start, region.mortality)) * np.exp(-0.016 * _AGES)
        for sex, share in _SHARE_OF_BIRTHS.items()
    }
    scale = region.people / sum(each.sum() for each in shape.values())
    alive = {sex: rng.poisson(scale * each) for sex, each in shape.items()}
    childbearing = (_AGES > 14) & (_AGES < 50)
    schedule = np.where(childbearing, np.exp(-(((_AGES - 27) / 6) ** 2) / 2), 0)
    history = History(defaultdict(dict), defaultdict(dict), defaultdict(dict), defaultdict(dict))
    for year in range(start, years[-1] + 2):
        children_per_woman = 2.0 + 1.4 * np.exp(-(year - start) / 15)
        fertility = children_per_woman * schedule / schedule.sum()
        deaths = {sex: np.zeros(len(_AGES), int) for sex in alive}
        moved = {sex: np.zeros(len(_AGES), int) for sex in alive}
        births = dict.fromkeys(alive, 0)
        for step in range(STEPS):
            expected_births = alive["female"] @ fertility
            for sex, people in alive.items():
                history.population[sex][year + step / STEPS] = _by_year_of_age(people)
                # A cohort spends half the step at its age and half at the next.
                risk = -np.expm1(-hazard(sex, year, region.mortality) / STEPS / 2)
                born = rng.poisson(expected_births * _SHARE_OF_BIRTHS[sex])
                dying_first = rng.binomial(people, risk)
                older = np.append(born, (people - dying_first)[:-1])
                dying_later = rng.binomial(older, risk)
                survivors = older - dying_later
                moving = abs(region.migration) * _MIGRATION_BY_AGE / STEPS
                movers = int(np.sign(region.migration)) * rng.binomial(survivors, moving)
                alive[sex] = survivors + movers
                moved[sex] += movers
                deaths[sex] += dying_first + dying_later
                births[sex] += born
        if year not in years:
            continue
        for sex in alive:
            history.deaths[sex][year] = _by_year_of_age(deaths[sex])
            history.migration[sex][year] = _by_year_of_age(moved[sex])
            history.births[sex][year] = births[sex]
    return history
