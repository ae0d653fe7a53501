"""Preston and Coale's extinct generations, for one census of a stable population."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.extinct_generations import preston_coale
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_ratios,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    ratios = preston_coale(
        data.counts.first,
        data.counts.deaths,
        ages,
        open_expectancy=data.open_expectancy,
        years_before=data.years_before,
        line=data.line,
    )
    return estimate_of_ratios("preston_coale", ratios)


METHOD = CensusMethod(censuses=1, estimate=_estimate, sibling="brass")
