"""Totals and subtotals among the details: checked against them, and then set aside."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings
from lifetab.intake.meanings.labels import TOTAL


def _check(row: pd.Series, value: str, parts: np.ndarray, what: str, findings: Findings) -> bool:
    """Allows for each part having been rounded, and for 0.1%."""
    gap = abs(row[value] - parts.sum())
    if wrong := bool(
        gap > max(0.5 * len(parts) * (row[value] > 1000), 1e-3 * abs(row[value]), 0.051)
    ):
        message = (
            f"{what} is {row[value]:,.0f}, but its parts add up to {parts.sum():,.0f}. Correct"
            " whichever is wrong; a difference that is real belongs in a row `unknown`."
        )
        findings.add("error", "total_mismatch", message, row["file"], row["row"])
    return not wrong


def _age_totals(rows: pd.DataFrame, value: str, findings: Findings) -> tuple[list[int], bool]:
    """A series' rows that add up others, and whether a total shows that no age is missing."""
    start = rows["age"].to_numpy(float, na_value=np.nan)
    counts = rows[value].to_numpy()
    end = start + rows["width"].to_numpy(float, na_value=1000)
    total = start == TOTAL
    end[np.isnan(rows["width"].to_numpy(float, na_value=np.nan))] = 1000
    holds = (
        (start[:, None] <= start)
        & (end <= end[:, None])
        & ((end - start) < (end - start)[:, None])
        & ~total
    )
    leaf, dropped = ~holds.any(axis=1) & ~total, total.copy()
    if (holds.any(axis=1) & ~total).any():
        # Where there are subtotals, a group that is its own subtotal is written twice.
        twice = (
            rows.duplicated(["age", "width", value]).to_numpy() & rows["width"].isna().to_numpy()
        )
        leaf, dropped = leaf & ~twice, dropped | twice
    for place in np.flatnonzero(~leaf & ~dropped):
        parts = holds[place] & leaf
        if (end - start)[parts].sum() == end[place] - start[place]:
            _check(
                rows.iloc[place],
                value,
                counts[parts],
                f"age {age_label(*rows.iloc[place][['age', 'width']])}",
                findings,
            )
            dropped[place] = True
    details = counts[~dropped]
    whole = [
        _check(rows.iloc[place], value, details, "the total of all ages", findings)
        and counts[place] > 0
        for place in np.flatnonzero(total)
        if details.size
    ]
    # A total with no details at all is all that is known: its deaths have no age.
    return rows.index[dropped & bool(details.size)].tolist(), any(whole)


def drop_age_totals(
    table: pd.DataFrame, series: Sequence[str], value: str, findings: Findings
) -> pd.DataFrame:
    """Adds `whole`: a total shows that the series' groups hold everyone."""
    ordered = table.dropna(subset="age").sort_values([*series, "age"])
    groups = [ordered[name] for name in series] or np.zeros(len(ordered))
    reached = (ordered["age"] + ordered["width"].fillna(1000)).groupby(groups, dropna=False).shift()
    number = table.groupby(list(series) or np.zeros(len(table)), dropna=False).ngroup()
    suspect = number.isin(
        number[
            ordered.index[((ordered["age"] < reached) | (ordered["age"] == TOTAL)).fillna(False)]
        ]
    )
    table, dropped = table.assign(whole=False), list[int]()
    for _, rows in table[suspect & table["readable"]].groupby(number):
        totals, whole = _age_totals(rows, value, findings)
        table.loc[rows.index, "whole"], dropped = whole, dropped + totals
    table = table.drop(index=dropped)
    return table.assign(age=table["age"].mask(table["age"] == TOTAL))


def check_grand_totals(
    table: pd.DataFrame, totals: pd.DataFrame, keys: Sequence[str], value: str, findings: Findings
) -> None:
    """Checks rows marked as totals of regions or years. A blank or total key stands for all."""
    for _, row in totals.head(5000).iterrows():
        parts = table
        for name in (name for name in keys if pd.notna(row[name]) and row[name] != TOTAL):
            if name == "sex" and row[name] == "both":
                continue
            parts = parts[(parts[name] == row[name]).fillna(False)]
        if (
            "age" in keys
            and pd.notna(row["age"])
            and row["age"] != TOTAL
            and not parts["width"]
            .astype(float)
            .fillna(0)
            .eq(0 if pd.isna(row["width"]) else row["width"])
            .all()
        ):
            continue  # a subtotal of ages, which the details no longer have
        if (
            "sex" in keys
            and not (pd.notna(row["sex"]) and row["sex"] != "both")
            and (parts["sex"] != "both").any()
        ):
            parts = parts[parts["sex"] != "both"]
        if len(parts):
            _check(row, value, parts[value].to_numpy(), "this total", findings)


def drop_sums(
    table: pd.DataFrame,
    is_sum: pd.Series,
    by: Sequence[str],
    value: str,
    what: str,
    findings: Findings,
) -> pd.DataFrame:
    """For rows of both sexes, or of the whole country, that stand beside their parts."""
    parts = dict(iter(table[~is_sum].groupby(list(by))))
    for place, rows in table[is_sum].groupby(list(by)):
        if place in parts:
            _check(
                pd.Series(
                    {
                        value: rows[value].sum(),
                        "file": rows["file"].iloc[0],
                        "row": rows["row"].min(),
                    }
                ),
                value,
                parts[place][value].to_numpy(),
                f"{what} in {', '.join(map(str, place))}",
                findings,
            )
    for file, rows in table[is_sum].groupby("file"):
        findings.add(
            "note",
            "totals_set_aside",
            f"{len(rows):,} rows for {what} are totals, and were not counted again.",
            file,
        )
    return table[~is_sum]
