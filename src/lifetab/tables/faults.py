"""What the referee's checks share: how sure a fault must be, and how its place is named."""

from statistics import NormalDist

import pandas as pd

from lifetab.findings import runs, some
from lifetab.phrases import say

# Our choice: the most often that chance alone may raise a check, however many tables a run has.
_FALSE_ALARMS = 0.002


def beyond_chance(tests: int) -> float:
    """The z that so many tests reach only by `_FALSE_ALARMS`, after Bonferroni."""
    return NormalDist().inv_cdf(1 - _FALSE_ALARMS / max(tests, 1))


def regions_and_years(faults: pd.DataFrame) -> str:
    """The regions, each with its years, the first row's first."""
    years = faults.groupby("region", sort=False)["year"]
    return some(
        say("region_and_years", "{region} ({years})", region=region, years=runs(own))
        for region, own in years
    )
