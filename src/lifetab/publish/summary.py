"""What both the publication and the end of a run say: e0 by sex, its status, the findings."""

from collections.abc import Mapping

import pandas as pd

from lifetab.findings import SEVERITIES


def all_findings(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Every stage's findings, the gravest first."""
    parts = [
        frame.assign(stage=name.removesuffix("/findings"))
        for name, frame in tables.items()
        if name.endswith("/findings")
    ]
    return pd.concat(parts).sort_values(
        "severity",
        key=lambda severity: severity.map(SEVERITIES.index),
        kind="stable",
        ignore_index=True,
    )


def headline(tables: pd.DataFrame, total: str | None) -> pd.DataFrame:
    """e0 in each region's last observed and last forecast year, the total first."""
    rows = tables[(tables["age"] == 0) & (tables["kind"] == "complete")].reset_index(drop=True)
    rows = rows.assign(
        is_forecast=rows["basis"] == "forecast",
        is_part=rows["region"] != total,
        is_both_sexes=rows["sex"] == "both",
    )
    series = ["region", "is_forecast"]
    rows = rows[rows["span"] == rows.groupby(series)["span"].transform("min")]
    rows = rows[rows["year"] == rows.groupby(series)["year"].transform("max")]
    rows = rows.sort_values(["is_part", *series, "is_both_sexes", "sex"], ignore_index=True)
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
