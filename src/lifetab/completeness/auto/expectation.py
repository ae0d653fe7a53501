"""The completeness to expect in each year, from Adair and Lopez's regression."""

from dataclasses import dataclass, replace

import numpy as np

from lifetab.arrays import Floats, expit, logit
from lifetab.calendars import PANDEMIC
from lifetab.completeness.adair_lopez import COUNTRY_SPREAD
from lifetab.completeness.auto.experience import sudden_falls
from lifetab.completeness.children import (
    CHILD_SCATTER,
    assumed_for_children,
    child_deaths,
    outside_q5,
    registered_q5,
)
from lifetab.completeness.evidence import Case
from lifetab.completeness.methods.adair_lopez import predicted

# The regression's coefficient of ln 5q0, rounded: the logit moves by this much for each unit.
_EFFECT_OF_LOG_Q5 = 1.5
# Our choice: true child mortality changes slowly, so a year's is read from about this many
# years on either side.
_YEARS_AROUND = 3
# Per 1,000. The regression is a parabola in the crude rate, with its peak near here. Beyond it,
# more deaths registered would mean a worse register.
_HIGHEST_CRUDE_RATE = 17


@dataclass(frozen=True)
class Expectation:
    logits: Floats  # of completeness, for each year
    spread: float  # the standard deviation of one population's lasting departure from them
    falls: Floats | float = 0.0  # added to ln c in the years when registration suddenly fell


def _smoothed(values: Floats, years: Floats) -> Floats:
    weights = np.exp(-(((years[:, None] - years) / _YEARS_AROUND) ** 2) / 2)
    # In a small population no child may die for many years, which is chance.
    return np.maximum(weights @ values / weights.sum(axis=1), values.mean() / 20)


def _logits(case: Case, best_q5: Floats, registered: Floats | None = None) -> Floats:
    """Of the regression for each year. The pandemic's years take those of the years around them."""
    values = [
        predicted(
            case,
            year,
            best_q5[place],
            None if registered is None else registered[place],
            _HIGHEST_CRUDE_RATE,
        )
        for place, year in enumerate(case.population.years)
    ]
    logits = logit(np.clip(values, 1e-3, 1 - 1e-6))
    years = np.add(case.population.years, case.calendar.offset)
    # It raised the crude death rate, which the regression would take for better registration.
    ordinary = ~np.isin(years, PANDEMIC)
    return np.interp(years, years[ordinary], logits[ordinary]) if ordinary.any() else logits


def _with_outside_q5(case: Case, outside: Floats) -> Expectation:
    """The share of children's deaths registered tells much of the level, but little of the trend.

    Children's registration often changes by itself, so the trend follows the crude rate alone.
    """
    level = _logits(case, outside, registered_q5(case.population)).mean()
    trend = _logits(case, outside)
    return Expectation(level + trend - trend.mean(), COUNTRY_SPREAD)


def _with_registered_q5(case: Case) -> Expectation:
    """The regression wants the true 5q0, which is above the registered one if deaths are missed."""
    smooth = _smoothed(registered_q5(case.population), np.array(case.population.years, float))
    # Child mortality seldom rises for long. Where the registered one does, registration has
    # improved, and the earlier years' was at least as high.
    at_least = np.maximum.accumulate(smooth[::-1])[::-1]
    # It is corrected once by a first estimate. Going round again would feed on itself.
    first = expit(_logits(case, at_least)).mean(keepdims=True)
    logits = _logits(case, at_least / assumed_for_children(first))
    variance_of_log_q5 = CHILD_SCATTER**2 + 1 / child_deaths(case.population)
    spread = np.sqrt(COUNTRY_SPREAD**2 + _EFFECT_OF_LOG_Q5**2 * variance_of_log_q5)
    return Expectation(logits, float(spread))


def expectation_of(case: Case) -> Expectation:
    """Raises `NotEstimable` if no child's death is registered and there is no outside 5q0."""
    # The regression is given the deaths that there would be without the falls.
    falls = sudden_falls(case)
    restored = {
        year: deaths.times(np.exp(-fall))
        for (year, deaths), fall in zip(case.population.deaths.items(), falls, strict=True)
    }
    case = replace(case, population=replace(case.population, deaths=restored))
    outside = outside_q5(case)
    found = _with_registered_q5(case) if outside is None else _with_outside_q5(case, outside)
    return replace(found, falls=falls)
