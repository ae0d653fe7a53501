"""Hill's generalized growth balance."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.growth_balance import fit_growth_balance
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_line,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    return estimate_of_line("ggb", fit_growth_balance(data.counts, ages, data.line))


METHOD = CensusMethod(censuses=2, estimate=_estimate, sibling="ggb_seg")
