"""How much each warning may matter to e0, as far as the run's own tables can tell.

No table is rebuilt without the fault, since the truth is not known. A warning about a source of
error is given that source's margin in the interval of e0, which says how wrong e0 may be, and
not how wrong it is. Warnings about one source share its margin, so effects must not be added.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.causes import BOYS_FOR_EACH_GIRL, UNDER_FIVE, RegionNames
from lifetab.keys import TABLE
from lifetab.phrases import key_label, stored

AGES_READ = [0, 5]
NOT_MEASURED = "not_measured"

# What is measured, by the names under which the report has its words, and the checks that each
# measure serves.
MEASURES = {
    "completeness": "the margin for unregistered deaths",
    "children": "the margin for children's deaths",
    "old_ages": "the margin for old ages",
    "sampling": "the margin for chance",
    "girls": "the gain if girls under five died as much less than boys as is usual",
    "step": "the change from the year before",
    "benchmark": "the gap to another's e0",
    NOT_MEASURED: "not measured",
}
_CHECKS = {
    "completeness": (
        "not_corrected",
        "national_completeness",
        "region_below_national",
        "mortality_below_record",
        "completeness_inferred",
        "completeness_carried",
        "completeness_evidence_disagrees",
        "completeness_above_one",
        "completeness_below_half",
        "completeness_poor_line",
        "completeness_methods_disagree",
        "completeness_census_coverage",
        "completeness_internal_migration",
    ),
    "children": ("child_mortality_missing", "child_mortality_carried", "infant_deaths"),
    "old_ages": (
        "old_ages_too_low",
        "old_ages_implausible",
        "more_very_old_men",
        "sexes_reversed_at_65",
        "sexes_reversed_at_80",
        "old_age_expectancy_drifts",
    ),
    "sampling": ("pattern_borrowed",),
    "girls": ("sexes_reversed_in_infancy",),
    "step": ("partial_year", "yearly_jump", "jump_made_by_method", "registration_fell"),
    "benchmark": ("benchmark_outside",),
}
_MEASURE_OF = {check: measure for measure, checks in _CHECKS.items() for check in checks}
_MARGINS = ("completeness", "children", "old_ages", "sampling")
# Our own rounding of the age at which those who die under five do so.
_AGE_OF_CHILDREN_AT_DEATH = 1


class Effect(NamedTuple):
    years: float = np.nan
    measure: str = NOT_MEASURED
    table: str | None = None  # the region, sex and year in which it is largest


def _of_girls(tables: pd.DataFrame) -> pd.Series:
    """Each girl who is spared lives to five, and then as long as the others do."""
    by_age = tables.pivot(index=TABLE, columns="age", values=["lx", "ex"])
    risks = (
        (1 - by_age["lx", 5] / by_age["lx", 0]).unstack("sex").reindex(columns=["female", "male"])
    )
    spared = (risks["female"] - risks["male"] / BOYS_FOR_EACH_GIRL).clip(lower=0)
    spared = pd.concat({"female": spared}, names=["sex"]).reorder_levels(TABLE)
    return spared * (5 + by_age["ex", 5] - _AGE_OF_CHILDREN_AT_DEATH)


def sizes_of(life_tables: pd.DataFrame, benchmarks: pd.DataFrame | None) -> pd.DataFrame:
    """A column for each measure, and a row for each observed table of the shortest span."""
    tables = life_tables[(life_tables["kind"] == "complete") & life_tables["age"].isin(AGES_READ)]
    tables = tables[tables["span"] == tables.groupby("region")["span"].transform("min")]
    at_birth = tables[tables["age"] == 0].set_index(TABLE).sort_index()
    sizes = pd.DataFrame({name: at_birth[f"ex_margin_{name}"] for name in _MARGINS})
    sizes["girls"] = _of_girls(tables)
    sizes["step"] = at_birth["ex"].groupby(["region", "sex"]).diff().abs()
    sizes["benchmark"] = np.nan
    if benchmarks is not None and len(benchmarks):
        e0 = benchmarks[(benchmarks["measure"] == "e0") & benchmarks["outside"]].set_index(TABLE)
        sizes["benchmark"] = (e0["theirs"] - e0["ours"]).abs().groupby(TABLE).max()
    return sizes.reset_index()


def _years_named(message: str) -> set[int]:
    years: set[int] = set()
    for first, last in re.findall(r"(?<![\d,.])([12]\d{3})(?:-([12]\d{3}))?\b", message):
        years.update(range(int(first), int(last or first) + 1))
    return years


def _effect(check: str, message: str, sizes: pd.DataFrame, names: RegionNames) -> Effect:
    measure = _MEASURE_OF.get(check)
    if check == "sex_ratio" and UNDER_FIVE in message:
        measure = "girls"
    if measure is None:
        return Effect()
    named = names.in_message(message)
    # A list that is cut short may hold any region.
    if named and not re.search(r" and \d+ more\b", message):
        sizes = sizes[sizes["region"].isin(named)]
    if measure == "step":
        sizes = sizes[sizes["year"].isin(_years_named(message))]
    # A margin of 0 means that the settings rule the doubt out, and not that it is small.
    sizes = sizes[sizes[measure] > 0]
    if sizes.empty:
        return Effect()
    worst = sizes.loc[sizes[measure].idxmax()]
    return Effect(worst[measure], measure, key_label(*worst[TABLE]))


def with_effects(findings: pd.DataFrame, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Adds `e0_effect`, `effect_measure` and `effect_in`. Only warnings have any."""
    warnings = findings[findings["severity"] == "warning"]
    effects = [Effect()] * len(warnings)
    if len(warnings) and "tables/life_tables" in tables:
        sizes = sizes_of(tables["tables/life_tables"], tables.get("tables/benchmarks"))
        names = RegionNames(sizes["region"].unique())
        effects = [_effect(row.check, row.message, sizes, names) for row in warnings.itertuples()]
    types = {"e0_effect": "float64", "effect_measure": "str", "effect_in": "str"}
    measured = pd.DataFrame(effects, warnings.index, list(types)).astype(types)
    recipes = pd.array([stored(effect.table) for effect in effects], dtype="str")
    return findings.join(measured.assign(effect_in_phrase=recipes))
