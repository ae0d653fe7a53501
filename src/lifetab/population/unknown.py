"""Counts of unknown age or sex, spread in proportion to the known."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts, split_rows
from lifetab.arrays import Floats, Mask
from lifetab.findings import Findings
from lifetab.keys import YEARLY, CensusKey, YearKey
from lifetab.phrases import say, tally, term

Timed = TypeVar("Timed", YearKey, CensusKey)
_Rows = list[Floats]  # age, width, count


def _add_pro_rata(amount: float, targets: list[tuple[AgeCounts, Mask]]) -> None:
    """Add `amount` to the chosen groups of the counts: equally, if all are zero."""
    known = sum(counts.values[groups].sum() for counts, groups in targets)
    places = sum(groups.sum() for _, groups in targets)
    for counts, groups in targets:
        shares = counts.values[groups] / known if known else 1 / places
        counts.values[groups] += amount * shares


def _groups_overlapping(counts: AgeCounts, start: float, width: float) -> Mask:
    """Ages beyond the last group count as in it."""
    stop = np.inf if np.isnan(width) else start + width
    return (counts.edges[1:] > min(start, counts.starts[-1])) & (counts.starts < stop)


def _spread_period(by_sex: dict[str, _Rows]) -> dict[str, AgeCounts]:
    """One region at one time: sex within each age first, then age within each sex."""
    unsexed = by_sex.pop("unknown", [np.empty(0)] * 3)
    counts = {}
    ageless = {}
    for sex, (age, width, values) in by_sex.items():
        known = ~np.isnan(age)
        counts[sex] = AgeCounts.from_groups(age[known].astype(int), width[known], values[known])
        ageless[sex] = values[~known].sum()
    neither = 0.0
    for start, length, amount in zip(*unsexed, strict=True):
        if np.isnan(start):
            neither += amount
        else:
            targets = [(each, _groups_overlapping(each, start, length)) for each in counts.values()]
            _add_pro_rata(amount, targets)
    all_ages = {sex: (each, np.ones(len(each.values), bool)) for sex, each in counts.items()}
    for sex, amount in ageless.items():
        _add_pro_rata(amount, [all_ages[sex]])
    _add_pro_rata(neither, list(all_ages.values()))
    return counts


def spread_unknown(
    table: pd.DataFrame, key: type[Timed], column: str, name: str, findings: Findings
) -> dict[Timed, AgeCounts]:
    """Counts by (region, time, sex) with nothing unknown and every total kept."""
    _, time, _ = key._fields
    periods: dict[tuple[str, Any], dict[str, _Rows]] = {}
    parts = split_rows(table, key, ["age", "width", column])
    for (region, when, sex), rows in parts.items():
        periods.setdefault((region, when), {})[sex] = rows
    for what, unknown in (("age", table["age"].isna()), ("sex", table["sex"] == "unknown")):
        amount = table.loc[unknown, column].sum()
        if amount:
            totals = table.groupby(["region", time])[column].sum()
            share = table[unknown].groupby(["region", time])[column].sum() / totals
            region, when = share.idxmax()
            findings.add(
                "note",
                f"unknown_{what}_spread",
                say(
                    "unknown_spread",
                    "{counted}: {amount} of unknown {what} were spread pro rata (at most"
                    " {share:.1%}, in {region}, {when}).",
                    counted=term(name),
                    amount=tally(amount),
                    what=term(what),
                    share=share.max(),
                    region=region,
                    when=when,
                ),
            )
    return {
        key(region, when, sex): counts
        for (region, when), by_sex in periods.items()
        for sex, counts in _spread_period(by_sex).items()
    }


def births_by_sex(births: pd.DataFrame) -> dict[YearKey, float]:
    """Births by (region, year, sex), those of unknown sex spread pro rata."""
    known = births[births["sex"] != "unknown"].set_index(YEARLY)["births"]
    period = ["region", "year"]
    scale = births.groupby(period)["births"].sum() / known.groupby(period).sum()
    births_in_all = known * scale.reindex(known.index.droplevel("sex")).fillna(1).to_numpy()
    return {YearKey(*key): count for key, count in births_in_all.items()}
