"""Checks within one input: repeated keys, and ages and sexes that cover everyone exactly once."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings
from lifetab.intake.columns import COUNTS
from lifetab.intake.sums.totals import drop_sums
from lifetab.phrases import file_path, key_label, say, term

# Our own judgement of how far a table must reach for the older ages to be modelled from it: an
# open group may start no lower than the first age, and closed groups must go on to the second.
LOWEST_OPEN_AGE = 60
LOWEST_CLOSED_END = 85
_MOST_LISTED = 5000  # of a file's repeated rows. Our own choice: nobody mends more one by one.


def series_name(row: pd.Series, keys: Sequence[str]) -> str:
    return ", ".join(str(row[key]) for key in keys) or "the table"


def _remedy_for_repeat(in_one_file: bool, has_counts: bool) -> str:
    """Rows with one key may be parts of a whole, so dropping one of them is never advised."""
    if in_one_file and has_counts:
        return say(
            "duplicate_key.counts",
            "If another column parts the rows, add them up with `sum_over`, or choose among"
            " alternatives with `where`. Otherwise see whether rows were pasted twice, or the"
            " settings name the file twice",
        )
    if in_one_file:
        return say(
            "duplicate_key.figures",
            "If another column tells the rows apart, choose among them with `where`",
        )
    adds = (
        say("duplicate_key.adds", "; if its counts are further ones, `adds: true`")
        if has_counts
        else ""
    )
    return say(
        "duplicate_key.two_files",
        "If this file replaces that one, give it `revises: true`{adds}. If one is a stray copy,"
        " move it away",
        adds=adds,
    )


def drop_duplicates(table: pd.DataFrame, keys: Sequence[str], findings: Findings) -> pd.DataFrame:
    """Reports each repeated key, and returns the first rows for further checks."""
    columns = [*keys, "width"] if "age" in keys else list(keys)
    repeated = table.duplicated(columns)
    if not repeated.any():
        return table
    originals = table.groupby(columns, dropna=False)[["file", "row"]].transform("first")[repeated]
    has_counts = any(name in table for name in COUNTS)
    # Two files that overlap are one fault, however many rows they share. So are thousands of
    # repeats within a file, as when a column that parts its rows was not understood.
    pairs = table.loc[repeated, "file"].groupby([table["file"], originals["file"]])
    sizes = pairs.transform("size")
    is_one_fault = (table.loc[repeated, "file"] != originals["file"]) | (sizes > _MOST_LISTED)
    shared = sizes.where(is_one_fault, 1)
    told = (shared == 1) | (pairs.cumcount() == 0)
    repeats = table[repeated][told].to_dict("records")
    for row, original, size in zip(
        repeats, originals[told].itertuples(), shared[told], strict=True
    ):
        labels = [
            term(age_label(row["age"], row["width"])) if name == "age" else row[name]
            for name in keys
        ]
        where = say("row", "row {row}", row=original.row)
        if original.file != row["file"]:
            where += say("duplicate_key.of_file", " of {other}", other=file_path(original.file))
        more = (
            say("duplicate_key.more", " So are {count:,} more of its rows.", count=size - 1)
            if size > 1
            else ""
        )
        remedy = _remedy_for_repeat(original.file == row["file"], has_counts)
        message = say(
            "duplicate_key",
            "({keys}) is already in {where}.{more} {remedy}.",
            keys=key_label(*labels),
            where=where,
            remedy=remedy,
            more=more,
        )
        findings.add("error", "duplicate_key", message, row["file"], row["row"])
    return table[~repeated]


def _might_fill(unreadable: pd.DataFrame, row: pd.Series, series: Sequence[str]) -> bool:
    """Whether a gap may only be a row that was already reported as unreadable."""
    fits = pd.Series(True, index=unreadable.index)
    for key in series:
        fits &= unreadable[key].isna() | unreadable[key].eq(row[key]).fillna(False)
    return bool(fits.any())


def _widest_over(row: pd.Series, rows: pd.DataFrame, series: Sequence[str]) -> str:
    """Of the groups that hold a row's first age, the widest is most likely the summary."""
    own = rows[(rows[list(series)] == row[list(series)]).all(axis=1)]
    widths = own["width"].astype(float).fillna(np.inf)
    holds = (own["age"] <= row["age"]) & (own["age"] + widths > row["age"])
    widest = own.iloc[widths.where(holds).argmax()]
    return age_label(widest["age"], widest["width"])


def check_ages(
    table: pd.DataFrame,
    unreadable: pd.DataFrame,
    series: Sequence[str],
    findings: Findings,
    *,
    from_birth: bool = True,
) -> None:
    """Within each series, every group must start where the one before it ends."""
    rows = table[table["age"].notna()].sort_values([*series, "age", "width"])
    start = rows["age"].astype(float)
    end = start + rows["width"].astype(float).fillna(np.inf)
    groups = rows.groupby(list(series)).ngroup() if series else np.zeros(len(rows))
    # The highest age that the earlier groups of its series cover.
    reached = end.groupby(groups).cummax().groupby(groups).shift()
    reached = reached.fillna(0 if from_birth else start)
    summary = None  # sought only once, since a large file may overlap in every row
    for index in rows.index[start != reached]:
        row = rows.loc[index]
        name = series_name(row, series)
        label = age_label(row["age"], row["width"])
        if start[index] < reached[index]:
            summary = summary or _widest_over(row, rows, series)
            message = (
                f"age {label} overlaps another group of {name}. Remove subtotals, so that each age"
                " is counted once. Or leave them out by their labels in the file, as in"
                f' `labels: {{"{summary}": ignore}}`.'
            )
            findings.add("error", "age_overlap", message, row["file"], row["row"])
        elif row.get("sex") != "unknown" and not _might_fill(unreadable, row, series):
            missing = age_label(reached[index], start[index] - reached[index])
            message = (
                f"{name} has no row for age {missing}, before {label}. Add it; or, if an age"
                " without a row has none, say so with `sparse: true`."
            )
            findings.add("error", "age_gap", message, row["file"], row["row"])


def check_ends(
    table: pd.DataFrame, unreadable: pd.DataFrame, series: Sequence[str], findings: Findings
) -> None:
    """The youngest and oldest groups must be ones that a whole life table can use."""
    needed = table[[*series, "age", "width", "file", "row"]]
    sexed = needed[table["sex"] != "unknown"].sort_values("age")
    known = sexed.dropna(subset="age")
    firsts = sexed.drop_duplicates(series)
    for _, row in firsts[firsts["age"].isna()].iterrows():
        message = f"{series_name(row, series)} has only unknown ages. Add its rows by age."
        findings.add("error", "no_known_age", message, row["file"], row["row"])
    too_wide = known["width"].isna() | (known["width"] > 5)
    for _, row in known[(known["age"] == 0) & too_wide].iterrows():
        message = (
            f"the first group, {age_label(0, row['width'])}, is too wide for a life table. Split"
            " off ages 0-4."
        )
        findings.add("error", "wide_first_group", message, row["file"], row["row"])
    lasts = known.drop_duplicates(series, keep="last")
    closed = lasts["width"].notna()
    if not closed.any() and (lasts["age"] >= LOWEST_OPEN_AGE).all():
        return
    # One series that stops early while its neighbours go on is a file cut short.
    others_are_open = (~closed).groupby(lasts["file"]).transform("any")
    others_go_further = lasts["age"] < lasts.groupby("file")["age"].transform("max")
    short = closed & (others_are_open | others_go_further)
    short |= (lasts["age"] + lasts["width"] < LOWEST_CLOSED_END).fillna(False)
    for _, row in lasts[short | (lasts["age"] < LOWEST_OPEN_AGE)].iterrows():
        if not _might_fill(unreadable, row, series):
            message = (
                f"{series_name(row, series)} stops at age {age_label(row['age'], row['width'])}."
                f" Add the older ages: the last group must start at {LOWEST_OPEN_AGE} or above, and"
                " be written like 85+ if it is open."
            )
            findings.add("error", "ages_stop_early", message, row["file"], row["row"])
    for file, rows in lasts[closed & ~short].groupby("file"):
        row = rows.iloc[0]
        message = say(
            "no_open_group",
            "there is no open age group: the last is {group}, and rates above it are extrapolated."
            " If it holds all older ages, write it as {age}+.",
            group=term(age_label(row["age"], row["width"])),
            age=row["age"],
        )
        findings.add("warning", "no_open_group", message, file, row["row"])


def drop_both_sexes(table: pd.DataFrame, time: str, value: str, findings: Findings) -> pd.DataFrame:
    """Rows for both sexes beside those of each sex are totals: checked, then set aside."""
    period = ["region", time]
    both = table["sex"] == "both"
    if not both.any():
        return table
    has = {
        sex: table["sex"].eq(sex).groupby([table[key] for key in period]).transform("any")
        for sex in ("female", "male")
    }
    for _, row in table[both & (has["female"] != has["male"])].drop_duplicates(period).iterrows():
        message = (
            f"{series_name(row, period)} has both sexes together and only one apart. Add the other"
            " sex."
        )
        findings.add("error", "missing_sex", message, row["file"], row["row"])
    totals = both & has["female"] & has["male"]
    return drop_sums(table, totals, period, value, term("both sexes"), findings)
