"""From the raw to the published e0: what each adjustment added or took away."""

from collections.abc import Mapping
from functools import reduce

import numpy as np
import pandas as pd

from lifetab.ages import END, AgeCounts, abridged_ages, single, split_counts
from lifetab.keys import PERIOD, TABLE, TableKey
from lifetab.lifetable.conversion import Conversion

STEPS = ("raw", "unknown", "completeness", "coverage", "children", "single_ages")


def _plain_e0(
    deaths: list[AgeCounts], exposure: list[AgeCounts], edges: np.ndarray, sex: str
) -> float:
    """As a spreadsheet would have it: the groups as they are, closed by L = l / m."""
    dead, exposed = (
        sum(np.add.reduceat(each.values, np.searchsorted(each.starts, edges)) for each in parts)
        for parts in (deaths, exposure)
    )
    rates = np.asarray(dead) / np.maximum(exposed, 1e-9)
    return float(Conversion().table(edges, np.append(rates[:-1], max(rates[-1], 0.01)), sex).ex[0])


def _edges(deaths: list[AgeCounts]) -> np.ndarray:
    """The abridged groups that all share, with an open one that has some deaths."""
    edges = reduce(np.intersect1d, [abridged_ages(0, 100), *(each.starts for each in deaths)])
    beyond = [sum(each.values[each.starts >= age].sum() for each in deaths) for age in edges]
    return edges[: max(int(np.sum(np.array(beyond) >= 10)), 2)]


def e0_bridge(tables: Mapping[str, pd.DataFrame], total: str | None) -> pd.DataFrame:
    """For each region and sex in its last period. The last step ends at the published e0."""
    published = tables["tables/indicators"].query("basis != 'modelled'")
    published = published[
        (published["span"] == published["span"].min())
        & (published["year"] == published.groupby("region")["year"].transform("max"))
    ]

    def counts(table: str, column: str) -> dict[TableKey, AgeCounts]:
        rows = tables[table]
        rows = rows[rows["year"] >= published["year"].min() - published["span"].max() + 1].dropna(
            subset="age"
        )
        if "width" in rows:
            return split_counts(rows[rows["sex"] != "unknown"], TableKey, column)
        return {key: single(part[column].to_numpy()[:END]) for key, part in rows.groupby(TABLE)}

    before = counts("exposure/counts", "exposure")
    after = counts("completeness/counts", "exposure")
    corrected = counts("completeness/counts", "deaths")
    versions = [
        (counts("validate/deaths", "deaths"), before),
        (counts("exposure/counts", "deaths"), before),
        (corrected, before),
        (corrected, after),
        (counts("tables/single_ages", "deaths"), counts("tables/single_ages", "exposure")),
    ]
    rows = []
    for row in published.itertuples():
        parts = [
            key
            for key in corrected
            if row.region in (key[0], total)
            and row.sex in (key[1], "both")
            and row.year - row.span < key[2] <= row.year
        ]
        edges = _edges([corrected[key] for key in parts])
        e0 = [
            _plain_e0(
                [deaths[key] for key in parts], [exposure[key] for key in parts], edges, row.sex
            )
            for deaths, exposure in versions
        ] + [row.e0]
        rows += [
            (row.region, row.sex, row.year, row.span, *step)
            for step in zip(STEPS, e0, np.diff(e0, prepend=np.nan), strict=True)
        ]
    return pd.DataFrame(rows, columns=[*PERIOD, "step", "e0", "e0_change"])
