"""Reasons to distrust an estimate, and what each may mean."""

from dataclasses import replace

import numpy as np

from lifetab.arrays import Floats
from lifetab.completeness.evidence import Estimate, Evidence
from lifetab.completeness.growth_balance import birthdays, fit_growth_balance
from lifetab.completeness.intercensal import Intercensal, NotEstimable
from lifetab.completeness.methods import sibling_of
from lifetab.phrases import say

# These limits are our judgement. The messages below and the manual quote them.
# Up to here, an estimate above 1 is the methods' own error around complete registration.
NEARLY_COMPLETE = 1.03
_LEAST_COMPLETENESS = 0.5
_LEAST_R_SQUARED = 0.97
_LARGEST_DISAGREEMENT = 0.1
_LEAST_COVERAGE = 0.9
# Of the estimate, when a region's migration is allowed for; and of its people aged 40-54.
_LARGEST_MOVE, _LARGEST_SETTLED_CHANGE = 0.025, 0.06
MEANINGS = {
    "above_one": say(
        "doubt.above_one",
        "is above 1, as if more deaths were registered than happened: migration, census coverage"
        " that varies with age, or exaggerated ages can cause that",
    ),
    "below_half": say(
        "doubt.below_half",
        "is below 0.5, where the registered deaths are unlikely to be typical of the rest:"
        " migration or misreported ages can also cause that",
    ),
    "poor_line": say(
        "doubt.poor_line",
        "rests on points that lie far from a line: ages are misreported, people migrate, or"
        " completeness varies with age",
    ),
    "methods_disagree": say(
        "doubt.methods_disagree",
        "is over 0.1 from the other family of methods: they react in different ways to migration"
        " and to misreported ages",
    ),
    "census_coverage": say(
        "doubt.census_coverage",
        "implies that one census missed over 10% more people than the other: a change of"
        " boundaries or heavy migration is likelier",
    ),
    "internal_migration": say(
        "doubt.internal_migration",
        "is distorted by migration between the regions, which the method takes for unregistered"
        " deaths or for too many",
    ),
}
_YOUNG_UNTIL, _SETTLED = 8, slice(8, 11)  # groups: under 40, and 40-54


def _net_migration_rates(counts: Intercensal, completeness: float) -> Floats:
    """The growth of each group under 55 that ageing, deaths and known migrants leave over."""
    entries = birthdays(counts)
    left_over = (
        (counts.second - counts.first) / counts.years
        + np.diff(entries, append=np.nan)
        + counts.deaths / completeness
        - counts.migration
    )
    return np.nan_to_num(left_over / counts.exposure)[: _SETTLED.stop]


def distorted_by_migration(
    region: Intercensal, nation: Intercensal, own: Estimate, national: Estimate
) -> bool:
    """Whether the region's young adults come or go, beyond the nation's, enough to matter.

    Taking the nation's rates away removes the heaping and the cohort waves that they share.
    """
    if min(len(region.deaths), len(nation.deaths)) <= _SETTLED.stop + 1 or own.ages is None:
        return False
    excess = _net_migration_rates(region, own.completeness) - _net_migration_rates(
        nation, national.completeness
    )
    settled = excess[_SETTLED].mean()
    migrants = np.zeros(len(region.deaths))
    migrants[1:_YOUNG_UNTIL] = (excess - settled)[1:_YOUNG_UNTIL] * region.exposure[1:_YOUNG_UNTIL]
    try:
        allowed_for = fit_growth_balance(
            replace(region, migration=region.migration + migrants), own.ages
        )
    except NotEstimable:
        return True
    move = allowed_for.completeness - fit_growth_balance(region, own.ages).completeness
    return abs(move) > _LARGEST_MOVE or abs(settled) * region.years > _LARGEST_SETTLED_CHANGE


def _doubts(estimate: Estimate, evidence: Evidence, nation: Evidence | None) -> tuple[str, ...]:
    same_dates = {each.method: each for each in evidence.estimates if each.dates == estimate.dates}
    sibling = same_dates.get(sibling_of(estimate.method) or "")
    nationals = {each.dates: each for each in nation.by("ggb")} if nation else {}
    national = nationals.get(estimate.dates)
    migrated = False
    if nation and national and "ggb" in same_dates:
        migrated = distorted_by_migration(
            evidence.intervals[estimate.dates],
            nation.intervals[estimate.dates],
            same_dates["ggb"],
            national,
        )
    checks = {
        "above_one": estimate.completeness > 1,
        "below_half": estimate.completeness < _LEAST_COMPLETENESS,
        "poor_line": estimate.r_squared < _LEAST_R_SQUARED,
        "methods_disagree": (
            sibling is not None
            and abs(sibling.completeness - estimate.completeness) > _LARGEST_DISAGREEMENT
        ),
        "census_coverage": min(estimate.k1, estimate.k2) < _LEAST_COVERAGE,
        "internal_migration": migrated,
    }
    return tuple(name for name, failed in checks.items() if failed)


def judged(evidence: Evidence, nation: Evidence | None) -> Evidence:
    return replace(
        evidence,
        estimates=[
            replace(each, doubts=_doubts(each, evidence, nation)) for each in evidence.estimates
        ],
    )


def means_complete(estimate: Estimate) -> bool:
    return estimate.doubts == ("above_one",) and estimate.completeness <= NEARLY_COMPLETE
