"""What both the publication and the end of a run say: e0 by sex, its status, the findings."""

from collections.abc import Mapping

import pandas as pd

from lifetab.findings import SEVERITIES


def all_findings(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    parts = [
        frame.assign(stage=name.split("/")[0])
        for name, frame in tables.items()
        if name.endswith("/findings")
    ]
    return pd.concat(parts).sort_values(
        "severity", key=lambda s: s.map(SEVERITIES.index), kind="stable", ignore_index=True
    )


def headline(tables: pd.DataFrame, total: str | None) -> pd.DataFrame:
    """e0 in each region's last observed and last forecast year, the total first."""
    births = tables[(tables["age"] == 0) & (tables["kind"] == "complete")]
    births = births.assign(
        ahead=births["basis"] == "forecast",
        part=births["region"] != total,
        together=births["sex"] == "both",
    ).reset_index(drop=True)
    for column, pick in (("span", "min"), ("year", "max")):
        births = births[
            births[column] == births.groupby(["region", "ahead"])[column].transform(pick)
        ]
    rows = births.sort_values(["part", "region", "ahead", "together", "sex"], ignore_index=True)
    return rows[["region", "year", "span", "basis", "sex", "ex", "ex_lower", "ex_upper"]]


def is_provisional(frame: pd.DataFrame, years: list[int]) -> pd.Series:
    """A pooled period is provisional if any of its years is."""
    marked = pd.Series(False, frame.index)
    for year in years:
        marked |= (frame["year"] >= year) & (frame["year"] - frame.get("span", 1) < year)
    return marked & (frame.get("basis", "") != "forecast")
