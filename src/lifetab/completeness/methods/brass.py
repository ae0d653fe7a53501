"""Brass's growth balance, for one census of a stable population."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.growth_balance import brass_growth_balance
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_line,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    people, deaths = data.counts.first, data.counts.deaths
    line = brass_growth_balance(people, deaths, ages, data.line, years_before=data.years_before)
    return estimate_of_line("brass", line)


METHOD = CensusMethod(censuses=1, estimate=_estimate, sibling="preston_coale")
