"""Brass's growth balance, for one census of a stable population."""

from lifetab.completeness.evidence import Estimate
from lifetab.completeness.growth_balance import fit_brass
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    estimate_of_line,
)
from lifetab.completeness.trims import Ages


def _estimate(data: CensusData, ages: Ages) -> Estimate:
    line = fit_brass(data.counts, ages, data.line, data.years_before)
    return estimate_of_line("brass", line)


METHOD = CensusMethod(censuses=1, estimate=_estimate, sibling="preston_coale")
