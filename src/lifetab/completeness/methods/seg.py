"""Synthetic extinct generations, which takes both censuses to have the same coverage."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.extinct_generations import fit_extinct_generations
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_ratios,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    ratios = fit_extinct_generations(data.counts, ages, open_expectancy=data.open_expectancy)
    return estimate_of_ratios("seg", ratios)


METHOD = CensusMethod(censuses=2, estimate=_estimate, sibling="ggb")
