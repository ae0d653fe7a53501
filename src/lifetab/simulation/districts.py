"""Simulated districts that share one true mortality, for measuring sampling error."""

import numpy as np
import pandas as pd

from lifetab.ages import join_counts, single
from lifetab.keys import YearKey
from lifetab.simulation.country import expected_counts


def sampled_districts(
    districts: int, people: float, rng: np.random.Generator, sex: str = "male", year: int = 2010
) -> pd.DataFrame:
    """Counts by single age, with the columns of `completeness/counts`."""
    expected, exposure = expected_counts(sex, year, people)
    keys = [YearKey(f"Simulated {number}", year, sex) for number in range(districts)]
    deaths = {key: single(rng.poisson(expected).astype(float)) for key in keys}
    return join_counts(
        YearKey,
        exposure=dict.fromkeys(keys, single(exposure)),
        deaths=deaths,
        registered=deaths,
        deaths_lower=deaths,
        deaths_upper=deaths,
        children_lower=deaths,
        children_upper=deaths,
        method_lower=deaths,
        method_upper=deaths,
    )
