"""The headline of a run: e0 by sex, and the findings."""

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


def headline(observed: pd.DataFrame, forecast: pd.DataFrame, total: str | None) -> pd.DataFrame:
    """e0 in each region's last observed and last forecast year, the total first."""
    parts = []
    for status, tables in (("observed", observed), ("forecast", forecast)):
        births = tables[(tables["age"] == 0) & (tables["kind"] == "complete")]
        births = births[births["span"] == births["span"].min()]
        parts.append(
            births[births["year"] == births.groupby("region")["year"].transform("max")].assign(
                status=status
            )
        )
    rows = pd.concat(parts).assign(
        part=lambda rows: rows["region"] != total, together=lambda rows: rows["sex"] == "both"
    )
    rows = rows.sort_values(
        ["part", "region", "year", "status", "together", "sex"], ignore_index=True
    )
    return rows[["region", "year", "status", "sex", "ex", "ex_lower", "ex_upper"]]
