"""Withholding small counts, so that they cannot be had by subtraction either."""

import numpy as np
import pandas as pd

from lifetab.ages import abridged_ages
from lifetab.findings import Findings
from lifetab.keys import TABLE

_CELL = [*TABLE, "age"]


def is_small(counts: pd.Series, threshold: int) -> pd.Series:
    return (counts > 0) & (counts < threshold)


def published_deaths(counts: pd.DataFrame, threshold: int) -> pd.DataFrame:
    """Registered deaths in abridged groups. No sum is published that could give a cell away."""
    counts = counts.sort_values(_CELL)
    starts = counts["age"].where(counts["age"].isin(abridged_ages(0, 100))).ffill().astype(int)
    cells = counts.assign(age=starts).groupby(_CELL, as_index=False)["registered"].sum()
    width = (cells.groupby(_CELL[:3])["age"].shift(-1) - cells["age"]).astype("Int64")
    withheld = is_small(cells["registered"], threshold)
    return cells[_CELL].assign(
        width=width,
        deaths=np.floor(cells["registered"] + 0.5).mask(withheld).astype("Int64"),
        withheld=withheld,
    )


def public_capture(
    tables: dict[str, pd.DataFrame], threshold: int, findings: Findings
) -> dict[str, pd.DataFrame]:
    """The overlaps, the estimates and the lists.

    The estimates by all the methods together determine every overlap. So if one overlap is
    small, all go, and only the chosen estimate stays.
    """
    used = tables["capture/histories"].query("used")
    overlaps = used.groupby("history", as_index=False)["count"].sum().astype({"count": "int64"})
    estimates = tables["capture/estimates"]
    lists = tables["capture/lists"]
    if is_small(overlaps["count"], threshold).any():
        overlaps = overlaps.iloc[:0]
        estimates = estimates[estimates["chosen"]].assign(g2=np.nan, aic=np.nan, bic=np.nan)
        lists = lists[lists["stratum"] == "all"]
        findings.add(
            "note",
            "overlaps_withheld",
            "The lists' overlaps, and the estimates that would reveal them, are withheld: one is"
            f" of fewer than {threshold} people.",
        )
    # One small part could be had from the whole less the other parts, so its whole dimension goes.
    dimension = lists["stratum"].str.partition("=")[0] if len(lists) else lists["stratum"]
    small = (
        (is_small(lists["size"], threshold) | is_small(lists["seen"] - lists["size"], threshold))
        .groupby(dimension)
        .transform("any")
    )
    return {
        "capture_overlaps": overlaps,
        "capture_estimates": estimates,
        "capture_lists": lists[~small.astype(bool)],
    }
