"""Extinct generations, with the growth-balance intercept added to the growth rates."""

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
        data.counts, ages, "delta", open_expectancy=data.open_expectancy, line=data.line
    )
    balance = fit_growth_balance(data.counts, ages, data.line)
    mean_coverage = (balance.k1 * balance.k2) ** 0.5
    return estimate_of_ratios("seg_delta", ratios, mean_coverage, balance.k1, balance.k2)


METHOD = CensusMethod(censuses=2, estimate=_estimate, sibling="ggb")
