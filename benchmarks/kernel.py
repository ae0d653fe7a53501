"""10,000 complete life tables at once."""

import numpy as np
from common import best_time

from lifetab.ages import SINGLE_AGES
from lifetab.lifetable.conversion import Conversion
from lifetab.simulation.country import expected_counts

if __name__ == "__main__":
    deaths, exposure = expected_counts("male", 2010, 1e6)
    rates = deaths / exposure * np.random.default_rng(1).lognormal(0, 0.2, (10_000, len(deaths)))
    print(
        "10,000 complete tables:"
        f" {best_time(lambda: Conversion().table(SINGLE_AGES, rates, 'male')):.2f} s"
    )
