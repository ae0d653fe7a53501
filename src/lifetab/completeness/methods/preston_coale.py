"""Preston and Coale's extinct generations, for one census of a stable population."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.extinct_generations import fit_preston_coale
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_ratios,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    ratios = fit_preston_coale(
        data.counts, ages, data.line, data.open_expectancy, data.years_before
    )
    return estimate_of_ratios("preston_coale", ratios)


METHOD = CensusMethod(censuses=1, estimate=_estimate, sibling="brass")
