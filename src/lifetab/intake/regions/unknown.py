"""Counts of unknown region, shared among the regions in proportion to their own."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask, ratio
from lifetab.findings import Findings
from lifetab.geography import Geography
from lifetab.intake.meanings.totals import is_unknown
from lifetab.intake.regions.rows import COUNTS, first_row, time_of
from lifetab.phrases import say, tally, term

# Our own judgement of the share from which it matters that they may not be typical. All of them
# in a region that has a tenth of the deaths would take a year off its e0.
_WARN_FROM = 0.01
# Our own rule: a name this short that has people of its own is a code, as NS is of Nova Scotia.
_LONGEST_CODE = 3


def unknown_regions(tables: Mapping[str, pd.DataFrame], named: Collection[str]) -> frozenset[str]:
    """The names that stand for no region: those of `regions.unknown`, and words for unknown."""
    regions = {name: set(tables[name]["region"].dropna().unique()) for name in COUNTS}
    everywhere = set().union(*regions.values())
    with_people = regions["population"] | regions["census"]
    codes = {name for name in with_people if len(name) <= _LONGEST_CODE}
    unknown = {name for name in everywhere - codes if is_unknown(name)} | set(named)
    return frozenset(unknown if everywhere - unknown else ())


def _spans(rows: pd.DataFrame) -> tuple[Floats, Floats]:
    """The ages from and up to which each row reaches. Births, and unknown ages, span them all."""
    if "age" not in rows:
        return np.zeros(len(rows)), np.full(len(rows), np.inf)
    start = rows["age"].to_numpy(float, na_value=0)
    return start, start + rows["width"].to_numpy(float, na_value=np.inf)


def _additions(unplaced: pd.DataFrame, rows: pd.DataFrame, takes: Mask, count: str) -> Floats:
    """What each of one year's rows gains. Only those that `takes` marks divide the counts up."""
    counts, sexes = rows[count].to_numpy(float), rows["sex"].to_numpy(str)
    start, stop = _spans(rows)
    region_sizes = rows.groupby("region")[count].transform("sum").to_numpy(float)
    gains = np.zeros(len(rows))
    cells = zip(unplaced["sex"], *_spans(unplaced), unplaced[count], strict=True)
    for sex, youngest, oldest, amount in cells:
        alike = sexes == sex if sex in sexes else np.ones(len(rows), bool)
        of_age = alike & (start < oldest) & (stop > youngest)
        if (of_age & takes).any():
            alike = of_age
        # At an age at which no region has any, they go by the regions' sizes.
        for weights in (counts, region_sizes, np.ones(len(rows))):
            weights = np.where(alike, weights, 0)
            if weights[takes].sum() > 0:
                gains += amount * weights / weights[takes].sum()
                break
    return gains


def _report(unplaced: pd.DataFrame, table: pd.DataFrame, name: str, findings: Findings) -> None:
    count, time = COUNTS[name], time_of(table)
    amounts = unplaced.groupby(time)[count].sum()
    shares = pd.Series(
        ratio(amounts.to_numpy(), table.groupby(time)[count].sum()[amounts.index].to_numpy()),
        amounts.index,
    )
    what = "people" if count == "population" else count
    message = say(
        "unknown_region_spread",
        "{amount} {counted} of unknown region were shared among the regions, in proportion to"
        " theirs of the same sex and age (at most {share:.1%}, in {when}).",
        amount=tally(amounts.sum()),
        counted=term(what),
        share=shares.max(),
        when=shares.idxmax(),
    )
    if shares.max() < _WARN_FROM:
        findings.add("note", "unknown_region_spread", message, *first_row(unplaced))
        return
    message += say(
        "unknown_region_spread.many",
        " If most belong to a few regions, the tables of those are wrong; the total is not.",
    )
    findings.add("warning", "unknown_region_spread", message, *first_row(unplaced))


def shared_out(
    table: pd.DataFrame,
    name: str,
    unknown: Collection[str],
    sums: Mapping[str, Collection[str]],
    geography: Geography,
    findings: Findings,
) -> pd.DataFrame:
    """The table without its unknown regions, and with its total kept.

    `sums` are the regions that were found to be sums of others, with their parts. They take no
    share from the others, but grow as their parts do, unless they hold the unknown already.
    """
    is_unplaced = table["region"].isin(unknown)
    if not is_unplaced.any():
        return table
    count, time = COUNTS[name], time_of(table)
    unplaced = table[is_unplaced & (table[count] > 0)]
    placed = table[~is_unplaced].reset_index(drop=True).astype({count: float})
    is_known = placed["sex"] != "unknown"
    if "age" in placed:
        is_known &= placed["age"].notna()
    gains = np.zeros(len(placed))
    for region, own in unplaced.groupby("region"):
        receivers = [each for each in placed["region"].unique() if region not in sums.get(each, ())]
        if region in geography.parents:
            receivers = geography.within(geography.parents[region], receivers)
        eligible = placed[is_known & placed["region"].isin(receivers)]
        for when, rows in own.groupby(time):
            beside = eligible[eligible[time] == when]
            takes = ~beside["region"].isin(list(sums)).to_numpy()
            if takes.any():
                gains[beside.index] += _additions(rows, beside, takes, count)
                continue
            message = (
                f"{region} is an unknown region, but there is no region to share its {count} of"
                f" {when} among. Add the regions' rows, or leave these out with `where`."
            )
            findings.add("error", "no_population", message, *first_row(rows))
    if len(unplaced):
        _report(unplaced, table, name, findings)
    return placed.assign(**{count: placed[count] + gains})
