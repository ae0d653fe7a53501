"""Checks within one input: ranges, repeated keys, and ages that cover life exactly once."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pandera.pandas as pa

from lifetab.ages import age_label
from lifetab.findings import Findings
from lifetab.intake.totals import drop_sums

LOWEST_OPEN_AGE = 60
LOWEST_CLOSED_END = 85


def series_name(row: pd.Series, keys: Sequence[str]) -> str:
    return ", ".join(str(row[key]) for key in keys) or "the table"


def check_ranges(table: pd.DataFrame, values: Sequence[str], findings: Findings) -> None:
    schema = pa.DataFrameSchema(
        {name: pa.Column(float, pa.Check.ge(0), nullable=True) for name in values}
    )
    try:
        schema.validate(table, lazy=True)
    except pa.errors.SchemaErrors as failures:
        for column, value, index in failures.failure_cases[
            ["column", "failure_case", "index"]
        ].to_numpy():
            message = f"{column} is {value:g}, but cannot be negative. Correct the number."
            findings.add("error", "negative_count", message, *table.loc[index, ["file", "row"]])


def drop_duplicates(table: pd.DataFrame, keys: Sequence[str], findings: Findings) -> pd.DataFrame:
    """Reports each repeated key, and returns the first rows for further checks."""
    columns = [*keys, "width"] if "age" in keys else list(keys)
    repeated = table.duplicated(columns)
    if repeated.any():
        first = table.groupby(columns, dropna=False)[["file", "row"]].transform("first")
        for row, original in zip(
            table[repeated].to_dict("records"), first[repeated].itertuples(), strict=True
        ):
            key = [
                age_label(row["age"], row["width"]) if name == "age" else str(row[name])
                for name in keys
            ]
            where = f"row {original.row}" + (
                f" of {original.file}" if original.file != row["file"] else ""
            )
            remedy = (
                "Keep one row, or pick rows with `where`"
                if original.file == row["file"]
                else "If the later file revises the earlier, give it `revises: true`"
            )
            message = f"({', '.join(key)}) is already in {where}. {remedy}."
            findings.add("error", "duplicate_key", message, row["file"], row["row"])
    return table[~repeated]


def _might_fill(unreadable: pd.DataFrame, row: pd.Series, series: Sequence[str]) -> bool:
    """Whether a gap may only be a row that was already reported as unreadable."""
    fits = pd.Series(True, index=unreadable.index)
    for key in series:
        fits &= unreadable[key].isna() | unreadable[key].eq(row[key]).fillna(False)
    return bool(fits.any())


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
    groups = [rows[key] for key in series] or np.zeros(len(rows))
    reached = (
        end.groupby(groups).cummax().groupby(groups).shift().fillna(0 if from_birth else start)
    )
    for index in rows.index[start != reached]:
        row = rows.loc[index]
        name = series_name(row, series)
        label = age_label(row["age"], row["width"])
        if start[index] < reached[index]:
            message = (
                f"age {label} overlaps another group of {name}. Remove subtotals, so that each age"
                " is counted once."
            )
            findings.add("error", "age_overlap", message, row["file"], row["row"])
        elif row.get("sex") != "unknown" and not _might_fill(unreadable, row, series):
            missing = age_label(reached[index], start[index] - reached[index])
            message = (
                f"{name} has no row for age {missing}, before {label}. Add it, with 0 if there are"
                " none."
            )
            findings.add("error", "age_gap", message, row["file"], row["row"])


def check_ends(
    table: pd.DataFrame, unreadable: pd.DataFrame, series: Sequence[str], findings: Findings
) -> None:
    """The youngest and oldest groups must be ones that a whole life table can use."""
    sexed = table[table["sex"] != "unknown"].sort_values("age")
    known = sexed.dropna(subset="age")
    firsts = sexed.drop_duplicates(series)
    for _, row in firsts[firsts["age"].isna()].iterrows():
        findings.add(
            "error",
            "no_known_age",
            f"{series_name(row, series)} has only unknown ages. Add its rows by age.",
            row["file"],
            row["row"],
        )
    for _, row in known[(known["age"] == 0) & (known["width"].fillna(999) > 5)].iterrows():
        message = (
            f"the first group, {age_label(0, row['width'])}, is too wide for a life table. Split"
            " off ages 0-4."
        )
        findings.add("error", "wide_first_group", message, row["file"], row["row"])
    lasts = known.drop_duplicates(series, keep="last")
    closed = lasts["width"].notna()
    # One series that stops early while its neighbours go on is a file cut short.
    short = closed & (
        (~closed).groupby(lasts["file"]).transform("any")
        | (lasts["age"] < lasts.groupby("file")["age"].transform("max"))
    )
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
        message = (
            f"there is no open age group: the last is {age_label(row['age'], row['width'])}, and"
            " rates above it are extrapolated. If it holds all older ages, write it as"
            f" {row['age']}+."
        )
        findings.add("warning", "no_open_group", message, file, row["row"])


def drop_both_sexes(table: pd.DataFrame, time: str, value: str, findings: Findings) -> pd.DataFrame:
    """Rows for both sexes beside those of each sex are totals: checked, then set aside."""
    period = ["region", time]
    both = table["sex"] == "both"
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
    return drop_sums(table, totals, period, value, "both sexes", findings)


def check_child_mortality(table: pd.DataFrame, findings: Findings) -> None:
    values = table[["1q0", "5q0"]]
    problems = {
        "give probabilities between 0 and 0.7, such as 0.016: not per thousand": (
            (values > 0.7) | (values == 0)
        ).any(axis=1),
        "5q0 must be above 1q0, which it includes": table["5q0"] <= table["1q0"],
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    _report_rows(table, problems, "child_mortality", findings)


def check_life_table(table: pd.DataFrame, findings: Findings) -> None:
    table = table.sort_values("age")
    series = table.groupby(["table", "sex"])
    whole = (
        table[["qx", "lx", "mx"]]
        .notna()
        .groupby([table["table"], table["sex"]])
        .transform("all")
        .any(axis=1)
    )
    problems = {
        "qx is above 1. Give probabilities, not per thousand": table["qx"] > 1,
        "mx is too high. Give deaths per person-year": (table["mx"] > 1.5) & (table["age"] < 90),
        "lx is higher than at the age before. Correct it": series["lx"].diff() > 0,
        "every row needs its age": table["age"].isna(),
        "a value is missing. Fill one of qx, lx and mx in every row": ~whole
        & (
            table[["qx", "lx", "mx"]].isna() & (series[["qx", "lx", "mx"]].transform("count") > 0)
        ).any(axis=1),
    }
    _report_rows(table, problems, "life_table", findings)


def check_completeness(table: pd.DataFrame, findings: Findings) -> None:
    shares = table[["lower", "completeness", "upper"]]
    problems = {
        "a completeness is a share above 0 and at most 1, such as 0.84": (
            (shares > 1) | (shares == 0)
        ).any(axis=1),
        "the completeness must lie between lower and upper": (
            shares["lower"] > shares["completeness"]
        )
        | (shares["completeness"] > shares["upper"]),
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    _report_rows(table, problems, "completeness", findings)


def check_migration(table: pd.DataFrame, findings: Findings) -> None:
    unknown = table["age"].isna() | (table["sex"] == "unknown")
    _report_rows(
        table,
        {"net migrants of unknown age or sex cannot be spread. Assign them": unknown},
        "migration",
        findings,
    )


def _report_rows(
    table: pd.DataFrame, problems: dict[str, pd.Series], check: str, findings: Findings
) -> None:
    for message, wrong in problems.items():
        for file, row in table.loc[wrong.fillna(False), ["file", "row"]].to_numpy():
            findings.add("error", check, f"{message}.", file, row)
