"""Extinct generations, after growth balance has brought the first census to the second's level."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.extinct_generations import fit_extinct_generations
from lifetab.completeness.growth_balance import fit_growth_balance
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_ratios,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    ratios = fit_extinct_generations(
        data.counts, ages, "ggb", open_expectancy=data.open_expectancy, line=data.line
    )
    balance = fit_growth_balance(data.counts, ages, data.line)
    return estimate_of_ratios("ggb_seg", ratios, balance.k2, balance.k1, balance.k2)


METHOD = CensusMethod(censuses=2, estimate=_estimate, sibling="ggb")
