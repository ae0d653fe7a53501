"""Adair and Lopez's estimate for each year of a population."""

import numpy as np

from lifetab.arrays import expit, logit
from lifetab.completeness.adair_lopez import COUNTRY_SPREAD, adair_lopez
from lifetab.completeness.children import outside_q5, registered_q5
from lifetab.completeness.evidence import Case, Correction
from lifetab.completeness.intercensal import NotEstimable
from lifetab.completeness.methods import YearlyMethod
from lifetab.lifetable.intervals import z_score
from lifetab.phrases import say


def predicted(
    case: Case, year: int, best_q5: float, registered: float | None, highest_rate: float = np.inf
) -> float:
    """Model 1 if the registered 5q0 is given beside the best estimate, and otherwise model 2."""
    if best_q5 == 0:
        raise NotEstimable(
            say(
                "obstacle.no_child_deaths",
                "no child's death was registered, and inputs.child_mortality has no 5q0",
            )
        )
    if not best_q5 < 1:
        raise NotEstimable(
            say(
                "obstacle.few_children",
                "in {year} the children are too few to give a 5q0",
                year=year,
            )
        )
    people = case.population.exposure[year].values
    deaths = case.population.deaths[year].values.sum()
    if not people[:65].any():
        raise NotEstimable(
            say("obstacle.only_the_old", "in {year} there are no people under 65", year=year)
        )
    return adair_lopez(
        min(1000 * deaths / people.sum(), highest_rate),
        people[65:].sum() / people.sum(),
        best_q5,
        year + case.calendar.offset,
        case.key.sex,
        registered_q5=None if registered is None else min(registered, best_q5),
    )


def _correction(case: Case) -> Correction:
    """The limits allow for the unknown country effect.

    Without an outside 5q0 the registered one stands in for the true one, which overstates
    completeness as far as children's deaths are missed.
    """
    years, registered = case.population.years, registered_q5(case.population)
    outside = outside_q5(case)
    if outside is None:
        basis = say(
            "reason.registered_q5", "the registered 5q0, for want of inputs.child_mortality"
        )
        values = [
            predicted(case, year, q5, None) for year, q5 in zip(years, registered, strict=True)
        ]
    else:
        basis = say("reason.outside_q5", "an outside 5q0")
        values = [predicted(case, *each) for each in zip(years, outside, registered, strict=True)]
    centre = logit(np.clip(values, 1e-3, 1 - 1e-9))
    factors = expit(centre[:, None] + z_score(case.level) * COUNTRY_SPREAD * np.array([0, -1, 1]))
    return Correction(
        "adair_lopez",
        say("reason.adair_lopez", "set by completeness.method, with {basis}", basis=basis),
        factors[:, None],
        basis="inferred",
    )


METHOD = YearlyMethod(_correction)
