"""Adair and Lopez's estimate for each year of a population."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts
from lifetab.arrays import Floats, expit, logit, ratio
from lifetab.completeness.adair_lopez import COUNTRY_SPREAD, adair_lopez
from lifetab.completeness.intercensal import NotEstimable
from lifetab.lifetable.intervals import z_score


def _registered_q5(deaths: AgeCounts, exposure: Floats) -> float:
    young = deaths.starts < 5
    exposed = np.add.reduceat(exposure[: deaths.edges[young.sum()]], deaths.starts[young])
    widths = np.diff(np.minimum(deaths.edges, 5))[young]
    return float(-np.expm1(-ratio(deaths.values[young], exposed) @ widths))


def yearly_adair_lopez(
    deaths: Mapping[int, AgeCounts],
    exposure: Mapping[int, AgeCounts],
    outside: pd.DataFrame,
    sex: str,
    year_offset: int,
    level: float,
) -> Floats:
    """(estimate, lower, upper) for each year. The limits allow for the unknown country effect.

    With an outside 5q0 it is model 1. Without, the registered 5q0 stands in for the true one
    in model 2, which overstates completeness as far as children's deaths are missed.
    """
    outside = outside.dropna(subset="5q0").sort_values("year")
    values = []
    for year, dead in deaths.items():
        people = exposure[year].values
        registered = _registered_q5(dead, people)
        best = (
            float(np.exp(np.interp(year, outside["year"], np.log(outside["5q0"]))))
            if len(outside)
            else registered
        )
        if best == 0:
            raise NotEstimable(
                "no child's death was registered, and inputs.child_mortality has no 5q0"
            )
        crude = 1000 * dead.values.sum() / people.sum()
        values.append(
            adair_lopez(
                crude,
                people[65:].sum() / people.sum(),
                best,
                year + year_offset,
                sex,
                registered_q5=min(registered, best) if len(outside) else None,
            )
        )
    centre = logit(np.clip(values, 1e-3, 1 - 1e-9))
    return expit(centre[:, None] + z_score(level) * COUNTRY_SPREAD * np.array([0, -1, 1]))
