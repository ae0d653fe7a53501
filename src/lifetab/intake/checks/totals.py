"""Totals and subtotals among the details: checked against them, and then set aside."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings
from lifetab.intake.meanings.labels import TOTAL

# These tolerances are our own judgement. A total may differ from its parts by the largest of: a
# share of it; half a person for each part, if it is large enough to have been estimated and
# rounded; and the rounding of a figure with one decimal.
_TOLERATED_SHARE = 1e-3
_LARGEST_EXACT_TOTAL = 1000
_ROUNDING_TO_ONE_DECIMAL = 0.051
_MOST_GRAND_TOTALS = 5000  # bounds the time
_NO_END = 1000  # stands for the end of the open age group


def _adds_up(
    total: float, parts: np.ndarray, what: str, file: str, row: int, findings: Findings
) -> bool:
    """Reports a total that its parts do not add up to."""
    rounding = 0.5 * len(parts) if total > _LARGEST_EXACT_TOTAL else 0
    tolerance = max(rounding, _TOLERATED_SHARE * abs(total), _ROUNDING_TO_ONE_DECIMAL)
    if abs(total - parts.sum()) > tolerance:
        message = (
            f"{what} is {total:,.0f}, but its parts add up to {parts.sum():,.0f}. Correct"
            " whichever is wrong; a difference that is real belongs in a row `unknown`."
        )
        findings.add("error", "total_mismatch", message, file, row)
        return False
    return True


def _age_totals(rows: pd.DataFrame, value: str, findings: Findings) -> tuple[list[int], bool]:
    """A series' rows that add up others, and whether a total shows that no age is missing."""
    counts = rows[value].to_numpy()
    start = rows["age"].to_numpy(float, na_value=np.nan)
    is_open = rows["width"].isna().to_numpy()
    end = np.where(is_open, _NO_END, start + rows["width"].to_numpy(float, na_value=np.nan))
    span = end - start
    is_total = start == TOTAL
    # holds[i, j]: the ages of row i include those of the narrower row j.
    holds = (start[:, None] <= start) & (end <= end[:, None]) & (span < span[:, None]) & ~is_total
    is_subtotal = holds.any(axis=1) & ~is_total
    is_detail = ~is_subtotal & ~is_total
    dropped = is_total.copy()
    if is_subtotal.any():
        # Where there are subtotals, a group that is its own subtotal is written twice.
        twice = rows.duplicated(["age", "width", value]).to_numpy() & is_open
        is_detail &= ~twice
        dropped |= twice

    for place in np.flatnonzero(is_subtotal & ~dropped):
        parts = holds[place] & is_detail
        # A group that its parts do not fill is an overlap, which is reported later.
        if span[parts].sum() == span[place]:
            row = rows.iloc[place]
            what = f"age {age_label(row['age'], row['width'])}"
            _adds_up(row[value], counts[parts], what, row["file"], row["row"], findings)
            dropped[place] = True

    details = counts[~dropped]
    if not details.size:
        return [], False  # a total with no details is all that is known: its deaths have no age
    whole = False
    for _, row in rows[is_total].iterrows():
        what = "the total of all ages"
        agrees = _adds_up(row[value], details, what, row["file"], row["row"], findings)
        if agrees and row[value] > 0:
            whole = True
    return rows.index[dropped].tolist(), whole


def drop_age_totals(
    table: pd.DataFrame, series: Sequence[str], value: str, findings: Findings
) -> pd.DataFrame:
    """Adds `whole`: a total shows that the series' groups hold everyone."""
    number = table.groupby(list(series) or np.zeros(len(table)), dropna=False).ngroup()
    # Only a series with a total, or with groups that overlap, is looked at closely.
    ordered = table.dropna(subset="age").sort_values([*series, "age"])
    ends = ordered["age"] + ordered["width"].fillna(_NO_END)
    overlaps = ordered["age"] < ends.groupby(number).shift()
    telltale = (overlaps | (ordered["age"] == TOTAL)).fillna(False)
    suspect = number.isin(number[ordered.index[telltale]])

    table = table.assign(whole=False)
    dropped: list[int] = []
    for _, rows in table[suspect & table["readable"]].groupby(number):
        totals, whole = _age_totals(rows, value, findings)
        table.loc[rows.index, "whole"] = whole
        dropped += totals
    table = table.drop(index=dropped)
    return table.assign(age=table["age"].mask(table["age"] == TOTAL))


def _parts_of(total: pd.Series, table: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """The rows that a grand total should add up. A blank or total key stands for all."""
    named = [name for name in keys if pd.notna(total[name]) and total[name] != TOTAL]
    if "sex" in named and total["sex"] == "both":
        named.remove("sex")
    parts = table
    for name in named:
        parts = parts[(parts[name] == total[name]).fillna(False)]
    if "age" in named:
        width = 0 if pd.isna(total["width"]) else total["width"]
        if (parts["width"].fillna(0) != width).any():
            return parts.iloc[:0]  # a subtotal of ages, which the details no longer have
    if "sex" in keys and "sex" not in named and (parts["sex"] != "both").any():
        parts = parts[parts["sex"] != "both"]
    return parts


def check_grand_totals(
    table: pd.DataFrame, totals: pd.DataFrame, keys: Sequence[str], value: str, findings: Findings
) -> None:
    """Checks the rows that are marked as totals of regions or years."""
    for _, row in totals.head(_MOST_GRAND_TOTALS).iterrows():
        parts = _parts_of(row, table, keys)[value].to_numpy()
        if parts.size:
            _adds_up(row[value], parts, "this total", row["file"], row["row"], findings)


def drop_sums(
    table: pd.DataFrame,
    is_sum: pd.Series,
    by: Sequence[str],
    value: str,
    what: str,
    findings: Findings,
) -> pd.DataFrame:
    """For rows of both sexes, or of the whole country, that stand beside their parts."""
    parts = {place: rows[value].to_numpy() for place, rows in table[~is_sum].groupby(list(by))}
    for place, rows in table[is_sum].groupby(list(by)):
        if place in parts:
            name = f"{what} in {', '.join(map(str, place))}"
            file, row = rows["file"].iloc[0], rows["row"].min()
            _adds_up(rows[value].sum(), parts[place], name, file, row, findings)
    for file, rows in table[is_sum].groupby("file"):
        message = f"{len(rows):,} rows for {what} are totals, and were not counted again."
        findings.add("note", "totals_set_aside", message, file)
    return table[~is_sum]
