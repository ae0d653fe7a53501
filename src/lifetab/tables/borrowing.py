"""The age pattern that a table with few deaths borrows from a larger population."""

from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.geography import Geography
from lifetab.keys import PeriodKey
from lifetab.lifetable.old_age import law_starts
from lifetab.modeltables.complete import single_age_rates
from lifetab.modeltables.families import family_tables
from lifetab.phrases import say
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.route import closed_rates

# Our choice, near the world's of about 2020. Only the pattern is taken, and not the level.
_TYPICAL_E0 = {"female": 77.0, "male": 72.0}


class Standards(NamedTuple):
    rates: Floats
    names: list[str]  # of the populations that they are from


def _model_standard(sex: str) -> Floats:
    if sex == "both":
        return np.sqrt(_model_standard("female") * _model_standard("male"))
    return single_age_rates(family_tables("west", sex, np.array([_TYPICAL_E0[sex]])))[0]


def _all_years(region: str, sex: str) -> PeriodKey:
    return PeriodKey(region, sex, year=0, span=0)


def _lenders(key: PeriodKey, geography: Geography) -> dict[PeriodKey, str]:
    """Those that may lend their pattern, the nearest first, with their names."""
    if geography.total is None and not geography.wholes_of(key.region):
        return {
            _all_years(key.region, key.sex): say(
                "pattern_borrowed.own_region", "their own region in all years together"
            )
        }
    lenders = {}
    for whole in geography.wholes_of(key.region) or [key.region]:
        lenders[key._replace(region=whole)] = whole
        lenders[_all_years(whole, key.sex)] = say(
            "pattern_borrowed.all_years", "{region} in all years together", region=whole
        )
    return lenders


def standards_for(
    counts: SingleAgeCounts, thin: Ints, yearly: SingleAgeCounts, geography: Geography, enough: int
) -> Standards:
    """For each thin row, the smoothed rates of the nearest population with `enough` deaths."""
    all_years = yearly.summed(yearly.rows_by(lambda key: [_all_years(key.region, key.sex)]))
    pools = counts.followed_by(all_years)
    large = {key: row for row, key in enumerate(pools.keys) if pools.all_registered[row] >= enough}
    sources: list[int | str] = []  # a row of `pools`, or the sex of a model table
    names = []
    for key in (counts.keys[row] for row in thin):
        lenders = _lenders(key, geography)
        lender = next((each for each in lenders if each in large), None)
        sources.append(large[lender] if lender else key.sex)
        names.append(
            lenders[lender] if lender else say("pattern_borrowed.west", "the West model life table")
        )

    rates: dict[int | str, Floats] = {
        sex: _model_standard(sex) for sex in set(sources) if isinstance(sex, str)
    }
    rows = sorted(row for row in set(sources) if isinstance(row, int))
    if rows:
        deaths, exposure = (each[rows] for each in pools.as_registered)
        smooth = closed_rates(deaths, exposure, law_starts(deaths, exposure), graduation="p_spline")
        # Age 0 is not smoothed, and a standard of zero there could never be scaled up.
        smooth[:, 0] = np.maximum(smooth[:, 0], smooth[:, 1])
        rates.update(zip(rows, smooth, strict=True))
    return Standards(np.array([rates[source] for source in sources]), names)
