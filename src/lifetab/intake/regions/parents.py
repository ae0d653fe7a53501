"""Rows for a province beside those of its districts: checked against them, and set aside."""

import pandas as pd

from lifetab.findings import Findings, some
from lifetab.geography import Geography
from lifetab.intake.meanings.vocabulary import key
from lifetab.intake.regions.rows import time_of
from lifetab.intake.sums.totals import drop_sums
from lifetab.phrases import say


def without_parents(
    table: pd.DataFrame, count: str, geography: Geography, findings: Findings
) -> pd.DataFrame:
    """A parent keeps its rows of the years or censuses in which none of its parts has any."""
    if not geography.parents:
        return table
    time = time_of(table)
    regions = table["region"].unique()
    set_aside = []
    # From the lowest level up, so that each parent meets only rows that are not sums themselves.
    for parent in reversed(geography.wholes):
        if parent == geography.total or parent not in regions:
            continue
        family = table[table["region"].isin([parent, *geography.within(parent, regions)])]
        is_parent = family["region"] == parent
        is_sum = is_parent & family[time].isin(family.loc[~is_parent, time])
        compared = Findings()
        drop_sums(
            family[is_sum | ~is_parent],
            is_sum[is_sum | ~is_parent],
            [time, "sex"],
            count,
            parent,
            compared,
        )
        findings.items += [finding for finding in compared.items if finding.severity != "note"]
        set_aside.append(family[is_sum])
        table = table.drop(index=family.index[is_sum])
    if set_aside:
        for file, rows in pd.concat(set_aside).groupby("file"):
            message = say(
                "totals_set_aside.parents",
                "{count:,} rows for {regions} were checked against their parts, and not counted"
                " again.",
                count=len(rows),
                regions=some(rows["region"]),
            )
            findings.add("note", "totals_set_aside", message, file)
    return table


def outdated_totals(rows: pd.DataFrame, is_replaced: pd.Series, geography: Geography) -> pd.Series:
    """Rows for both sexes or a sum of regions, some of whose parts a revision replaces.

    They are totals of the old figures, and would be refused for differing from the new.
    """
    time = time_of(rows)
    sums = set()
    replaced = rows.loc[is_replaced, ["region", time, "sex"]].drop_duplicates()
    for region, when, sex in replaced.dropna().itertuples(index=False):
        wholes = list(map(key, geography.wholes_of(region)))
        sums |= {(whole, when, each) for whole in wholes for each in (sex, "both")}
        if sex in ("female", "male"):
            sums.add((key(region), when, "both"))
    names = rows["region"].map({name: key(name) for name in rows["region"].dropna().unique()})
    is_sum = pd.MultiIndex.from_arrays([names, rows[time], rows["sex"]]).isin(sums)
    return pd.Series(is_sum, rows.index) & ~is_replaced
