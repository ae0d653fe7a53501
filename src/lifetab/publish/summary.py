"""What both the publication and the end of a run say: e0 by sex, its status, the findings."""

from collections.abc import Mapping

import pandas as pd

from lifetab.causes import one_for_each_cause
from lifetab.findings import SEVERITIES
from lifetab.geography import Geography
from lifetab.publish.effects import with_effects


def all_findings(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Every stage's findings, the gravest first, and the warnings by their effect on e0."""
    parts = [
        tables[name].assign(stage=name.removesuffix("/findings"))
        for name in tables
        if name.endswith("/findings")
    ]
    regions = []
    if "tables/life_tables" in tables:
        regions = tables["tables/life_tables"]["region"].unique()
    findings = with_effects(one_for_each_cause(pd.concat(parts), regions), tables)
    # As printed, so that the last digits of one machine's arithmetic decide no order.
    order = pd.DataFrame(
        {
            "gravity": findings["severity"].map(SEVERITIES.index),
            "effect": -findings["e0_effect"].round(2),
        }
    )
    return findings.loc[order.sort_values(["gravity", "effect"]).index].reset_index(drop=True)


def headline(tables: pd.DataFrame, geography: Geography) -> pd.DataFrame:
    """e0 in each region's last observed and last forecast year, the largest sums first."""
    rows = tables[(tables["age"] == 0) & (tables["kind"] == "complete")].reset_index(drop=True)
    rows = rows.assign(
        is_forecast=rows["basis"] == "forecast",
        level=rows["region"].map(geography.level),
        is_both_sexes=rows["sex"] == "both",
    )
    series = ["region", "is_forecast"]
    rows = rows[rows["span"] == rows.groupby(series)["span"].transform("min")]
    rows = rows[rows["year"] == rows.groupby(series)["year"].transform("max")]
    rows = rows.sort_values(["level", *series, "is_both_sexes", "sex"], ignore_index=True)
    return rows[["region", "year", "span", "basis", "sex", "ex", "ex_lower", "ex_upper"]]


def is_provisional(frame: pd.DataFrame, years: list[int]) -> pd.Series:
    """A pooled period is provisional if any of its years is. A forecast never is."""
    last_year = frame["year"]
    first_year = last_year - frame.get("span", 1) + 1
    provisional = pd.Series(False, index=frame.index)
    for year in years:
        provisional |= (first_year <= year) & (year <= last_year)
    if "basis" in frame:
        provisional &= frame["basis"] != "forecast"
    return provisional
