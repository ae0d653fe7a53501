"""A table against those that insurers use, in qx and in money."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats, Ints, ratio
from lifetab.findings import Findings, runs
from lifetab.keys import SeriesKey
from lifetab.lifetable.values import present_values
from lifetab.phrases import say, term
from lifetab.settings.model import Settings
from lifetab.tables.kinds import full_table

# Our choice: a spread of working ages, and the usual ages of retirement.
VALUED_AGES = (20, 30, 40, 50, 60, 65, 70)
# Our judgement: a table that ends below this age leaves out too much of an annuity to value it.
_LOWEST_END = 90


class YearOfRates(NamedTuple):
    """One year's mx at the ages 0 to 110+."""

    year: int
    mx: Floats


def _closed_groups(rows: pd.DataFrame) -> tuple[Ints, Floats]:
    """Edges and nqx of the groups that some survive, from qx, lx or mx in that order."""
    rows = rows.sort_values("age")
    starts = rows["age"].to_numpy(int)
    widths = rows["width"].to_numpy(float, na_value=np.nan)
    ends = starts + widths
    if rows["qx"].notna().all():
        qx = rows["qx"].to_numpy()
    elif rows["lx"].notna().all():
        qx = np.append(1 - ratio(rows["lx"].iloc[1:], rows["lx"].iloc[:-1]), 1)
    else:
        qx = -np.expm1(-np.nan_to_num(widths) * rows["mx"].to_numpy())
    closed = np.logical_and.accumulate((qx < 1) & (ends < END))
    edges = np.append(starts[closed], ends[closed][-1:]).astype(int)
    return edges, qx[closed]


def _compare_qx(ours: Floats, edges: Ints, theirs: Floats) -> pd.DataFrame:
    """`ours` is qx at the ages 0 to 110. It is compared in the other table's age groups."""
    grouped = 1 - np.multiply.reduceat(1 - ours[: edges[-1]], edges[:-1])
    return pd.DataFrame(
        {
            "age": edges[:-1],
            "width": np.diff(edges),
            "qx": grouped,
            "qx_table": theirs,
            "ratio": ratio(grouped, theirs, np.nan),
            "higher": np.where(grouped > theirs, "lifetab", "table"),
        }
    )


def _compare_values(ours: Floats, edges: Ints, theirs: Floats, interest: float) -> pd.DataFrame:
    """An annuity and an assurance, valued by each table. Empty if the other one ends too early."""
    if edges[-1] < _LOWEST_END:
        return pd.DataFrame()
    widths = np.diff(edges)
    # Their groups take a constant force, and nobody outlives the year after their last.
    their_single_ages = np.append(np.repeat(1 - (1 - theirs) ** (1 / widths), widths), 1)
    ages = np.array([age for age in VALUED_AGES if age >= edges[0]], int)
    columns = {"age": ages}
    for name, by_ours, by_theirs in zip(
        ("annuity", "assurance"),
        present_values(ours, interest),
        present_values(their_single_ages, interest),
        strict=True,
    ):
        columns[name] = by_ours[ages]
        columns[f"{name}_table"] = by_theirs[ages - edges[0]]
        columns[f"{name}_change"] = columns[name] / columns[f"{name}_table"] - 1
    return pd.DataFrame(columns).assign(interest_rate=interest)


def _ages_where_higher(by_age: pd.DataFrame, side: str) -> str:
    ages: list[int] = []
    for group in by_age[by_age["higher"] == side].itertuples():
        ages.extend(range(group.age, group.age + group.width))
    return runs(ages) or term("none")


def comparison_frames(
    latest: dict[SeriesKey, YearOfRates],
    others: pd.DataFrame,
    settings: Settings,
    findings: Findings,
) -> dict[str, list[pd.DataFrame]]:
    """Each population's latest rates against each of the `others`."""
    comparisons = []
    valuations = []
    for name, rows in others.groupby("table", sort=False):
        for (region, sex), (year, mx) in latest.items():
            their_sex = sex if sex in set(rows["sex"]) else "both"
            edges, theirs = _closed_groups(rows[rows["sex"] == their_sex])
            if len(theirs) == 0:
                continue
            ours = full_table(mx, sex, settings.tables).qx
            labels = {"region": region, "sex": sex, "year": year, "table": name}

            by_age = _compare_qx(ours, edges, theirs)
            comparisons.append(by_age.assign(**labels))
            if not settings.regions.geography.wholes_of(region):
                findings.add(
                    "note",
                    "comparison",
                    say(
                        "comparison",
                        "{region}, {sex}, {year}: qx is above that of {table} at ages {higher},"
                        " and not above it at ages {not_higher}.",
                        region=region,
                        sex=sex,
                        year=year,
                        table=name,
                        higher=_ages_where_higher(by_age, "lifetab"),
                        not_higher=_ages_where_higher(by_age, "table"),
                    ),
                )

            values = _compare_values(ours, edges, theirs, settings.forecast.interest_rate)
            if values.empty:
                findings.add(
                    "warning",
                    "comparison_too_short",
                    say(
                        "comparison_too_short",
                        "{table} ends below age {age}, too early to value annuities by it.",
                        table=name,
                        age=_LOWEST_END,
                    ),
                )
            else:
                valuations.append(values.assign(**labels))
    return {"comparisons": comparisons, "present_values": valuations}
