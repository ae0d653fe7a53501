"""A table against those that insurers use, in qx and in money."""

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats, Ints, ratio
from lifetab.findings import Findings, runs
from lifetab.keys import SeriesKey
from lifetab.lifetable.values import present_values
from lifetab.settings.model import Settings
from lifetab.tables.kinds import full_table

VALUED_AGES = (20, 30, 40, 50, 60, 65, 70)
_LOWEST_END = 90


def _closed_groups(rows: pd.DataFrame) -> tuple[Ints, Floats]:
    """Edges and nqx of the groups that some survive, from qx, lx or mx in that order."""
    rows = rows.sort_values("age")
    ages = rows["age"].to_numpy(int)
    widths = rows["width"].to_numpy(float, na_value=np.nan)
    if rows["qx"].notna().all():
        qx = rows["qx"].to_numpy()
    elif rows["lx"].notna().all():
        qx = np.append(1 - ratio(rows["lx"].iloc[1:], rows["lx"].iloc[:-1]), 1)
    else:
        qx = -np.expm1(-np.nan_to_num(widths) * rows["mx"].to_numpy())
    closed = np.logical_and.accumulate((qx < 1) & (ages + widths < END))
    return np.append(ages[closed], (ages + widths)[closed][-1:]).astype(int), qx[closed]


def compare(ours: Floats, rows: pd.DataFrame, interest: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`ours` is qx at the ages 0 to 110. Returns the comparison by age, and present values."""
    edges, theirs = _closed_groups(rows)
    if not len(theirs):
        return pd.DataFrame(), pd.DataFrame()
    widths = np.diff(edges)
    grouped = 1 - np.multiply.reduceat(1 - ours[: edges[-1]], edges[:-1])
    by_age = pd.DataFrame(
        {
            "age": edges[:-1],
            "width": widths,
            "qx": grouped,
            "qx_table": theirs,
            "ratio": ratio(grouped, theirs, np.nan),
            "higher": np.where(grouped > theirs, "lifetab", "table"),
        }
    )
    if edges[-1] < _LOWEST_END:
        return by_age, pd.DataFrame()
    # Their groups take a constant force, and nobody outlives the year after their last.
    single = np.append(np.repeat(1 - (1 - theirs) ** (1 / widths), widths), 1)
    ages = np.array([age for age in VALUED_AGES if age >= edges[0]], int)
    values = {"age": ages}
    for name, own, other in zip(
        ("annuity", "assurance"),
        present_values(ours, interest),
        present_values(single, interest),
        strict=True,
    ):
        values |= {
            name: own[ages],
            f"{name}_table": other[ages - edges[0]],
            f"{name}_change": own[ages] / other[ages - edges[0]] - 1,
        }
    return by_age, pd.DataFrame(values).assign(interest_rate=interest)


def describe_comparison(by_age: pd.DataFrame, name: str, label: str, findings: Findings) -> None:
    def ages(side: str) -> str:
        rows = by_age[by_age["higher"] == side]
        return (
            runs(
                age
                for start, width in zip(rows["age"], rows["width"], strict=True)
                for age in range(start, start + width)
            )
            or "none"
        )

    findings.add(
        "note",
        "comparison",
        f"{label}: qx is above that of {name} at ages {ages('lifetab')}, and not above it at ages"
        f" {ages('table')}.",
    )


def comparison_frames(
    latest: dict[SeriesKey, tuple[int, Floats]],
    others: pd.DataFrame,
    settings: Settings,
    findings: Findings,
) -> dict[str, list[pd.DataFrame]]:
    parts: dict[str, list[pd.DataFrame]] = {"comparisons": [], "present_values": []}
    for name, rows in others.groupby("table", sort=False):
        for (region, sex), (year, rates) in latest.items():
            same = rows[rows["sex"] == (sex if sex in set(rows["sex"]) else "both")]
            by_age, values = compare(
                full_table(rates, sex, settings.tables).qx, same, settings.forecast.interest_rate
            )
            for part, frame in (("comparisons", by_age), ("present_values", values)):
                parts[part] += [frame.assign(region=region, sex=sex, year=year, table=name)] * (
                    not frame.empty
                )
            if len(by_age) and settings.regions.total in (None, region):
                describe_comparison(by_age, name, f"{region}, {sex}, {year}", findings)
            if len(by_age) and values.empty:
                findings.add(
                    "warning",
                    "comparison_too_short",
                    f"{name} ends below age 90, too early to value annuities by it.",
                )
    return parts
