"""Files whose counts are added to the others', as late registrations are.

Their rows have a number in the column `addition`, which is the same for all of one file.
"""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import bdtr

from lifetab.arrays import Floats
from lifetab.choices import Severity
from lifetab.findings import Findings, some
from lifetab.phrases import file_path, key_label, say, tally, term

# These limits are our own judgement. Two files of this many events are not alike by chance.
_FEWEST_ALIKE = 10
_NO_CHANCE = 1e-6
# Late registrations are fewer than this share of a year's; more is a part of the year, or all.
MOST_LATE = 0.5
# An addition is shared among the groups that it overlaps. For that, an open group is this wide.
_OPEN_WIDTH = 20


def _cells(rows: pd.DataFrame, keys: list[str], count: str) -> pd.Series:
    """The counts above zero, under keys that compare equal where they are null."""
    rows = rows[rows[count] > 0]
    labels = rows[keys].astype("str").fillna("")
    return rows[count].groupby([labels[name] for name in keys]).sum()


def _chance_of_being_held(smaller: pd.Series, larger: pd.Series) -> float:
    """That no cell of the smaller delivery exceeds the larger's, if the two are independent."""
    both = smaller.add(larger, fill_value=0).round().to_numpy(int)
    return float(bdtr(both // 2, both, smaller.sum() / (smaller.sum() + larger.sum())).prod())


def check_not_twice(table: pd.DataFrame, keys: list[str], count: str, findings: Findings) -> None:
    """The same late file under two names, or a later delivery that holds an earlier one."""
    files = table.groupby([table["addition"].fillna(0), "file"])
    cells = {origin: _cells(rows, keys, count) for origin, rows in files}
    for (first_origin, first), (second_origin, second) in combinations(cells.items(), 2):
        (first_number, first_file), (second_number, second_file) = first_origin, second_origin
        if not second_number or first.empty or second.empty:
            continue
        smaller, larger = sorted([first, second], key=pd.Series.sum)
        held = larger.reindex(smaller.index, fill_value=0)
        is_same = len(smaller) == len(larger) and (held == smaller).all()
        is_held = (held >= smaller).all() and (
            (held == smaller).mean() > 0.5 or _chance_of_being_held(smaller, larger) < _NO_CHANCE
        )
        if is_same and first_file == second_file:
            message = say(
                "added_twice.named_twice",
                "the settings name it twice, perhaps once by a glob, so it would be counted twice."
                " Name it once.",
            )
            findings.add("error", "added_twice", message, second_file)
        elif is_same:
            severity: Severity = "error" if smaller.sum() >= _FEWEST_ALIKE else "warning"
            message = say(
                "added_twice.same",
                "it has the very same counts as {other}, which would be counted twice. Take one of"
                " them away.",
                other=file_path(first_file),
            )
            findings.add(severity, "added_twice", message, second_file)
        elif first_number and is_held and len(smaller) >= _FEWEST_ALIKE:
            message = say(
                "added_twice.cumulative",
                "one of this file and {other} seems to hold all the counts of the other. If the"
                " deliveries are cumulative, keep only the latest.",
                other=file_path(first_file),
            )
            findings.add("warning", "added_twice", message, second_file)


def _check_size(
    base: pd.DataFrame, late: pd.DataFrame, time: str, count: str, findings: Findings
) -> None:
    """An addition is neither a whole year over again, nor all that there is of a year."""
    given = base.groupby(["region", time])[count].sum()
    usual = given.groupby("region").median()
    for (region, when), rows in late.groupby(["region", time]):
        added, file = rows[count].sum(), rows["file"].iloc[0]
        before = given.get((region, when))
        if before is None and 0 < added < MOST_LATE * usual.get(region, 0):
            message = say(
                "nothing_to_add_to",
                "it adds {added} {counted} to {region}, {when}, which no other file has. Give that"
                " {time}'s file, or leave these out with `where: {{{time}: {{not: {when}}}}}`.",
                added=tally(added, is_total=True),
                counted=term(count),
                region=region,
                when=when,
                time=term(time),
            )
            findings.add("error", "nothing_to_add_to", message, file, rows["row"].iloc[0])
        elif before and added > max(MOST_LATE * before, _FEWEST_ALIKE):
            message = say(
                "added_twice.large",
                "it adds {added} {counted} to the {before} of {region}, {when}. If it is a new"
                " edition, give it `revises: true` in place of `adds: true`. If the files are"
                " parts of one whole, give `adds: true` to them all.",
                added=tally(added),
                counted=term(count),
                before=tally(before, is_total=True),
                region=region,
                when=when,
            )
            findings.add("warning", "added_twice", message, file)


def _bounds(rows: pd.DataFrame) -> tuple[Floats, Floats]:
    """Where each age group starts and stops: NaN for unknown age, and infinity if it is open."""
    if "age" not in rows:
        return np.zeros(len(rows)), np.ones(len(rows))
    start = rows["age"].to_numpy(float, na_value=np.nan)
    return start, start + rows["width"].to_numpy(float, na_value=np.inf)


def _shares(start: float, stop: float, starts: Floats, stops: Floats, counts: Floats) -> Floats:
    """How a count of the ages from `start` to `stop` falls in the groups. All 0 if in none."""
    if np.isnan(start):
        return np.isnan(starts).astype(float)
    overlap = np.nan_to_num(np.minimum(stop, stops) - np.maximum(start, starts), posinf=_OPEN_WIDTH)
    widths = np.nan_to_num(stops - starts, nan=1, posinf=_OPEN_WIDTH)
    part_of_group = np.clip(overlap / widths, 0, 1)
    weights = part_of_group * np.abs(counts)
    if not weights.any():
        weights = part_of_group
    return weights / weights.sum() if weights.any() else weights


def _with_sexes_of(table: pd.DataFrame, late: pd.DataFrame, period: list[str]) -> pd.DataFrame:
    """Sexes are joined where the year has them together. Where it has not, `both` is unknown."""
    places = pd.MultiIndex.from_frame(late[period])
    together = places.isin(pd.MultiIndex.from_frame(table.loc[table["sex"] == "both", period]))
    apart = places.isin(pd.MultiIndex.from_frame(table[period])) & ~together
    sex = late["sex"].mask(together, "both").mask(apart & (late["sex"] == "both"), "unknown")
    return late.assign(sex=sex)


def _added(table: pd.DataFrame, late: pd.DataFrame, time: str, count: str) -> pd.DataFrame:
    """The counts of one file, in the groups that the table already has. Others get new rows."""
    series = ["region", time, "sex"]
    table = table.reset_index(drop=True)
    late = _with_sexes_of(table, late, ["region", time]).reset_index(drop=True)
    stated = table[count].fillna(0).to_numpy()
    amounts, more = late[count].fillna(0).to_numpy(), np.zeros(len(table))
    starts, stops = _bounds(table)
    late_starts, late_stops = _bounds(late)
    rows_of = table.groupby(series).indices
    new_rows: list[int] = []
    for key, late_rows in late.groupby(series).indices.items():
        if key not in rows_of:
            new_rows += list(late_rows)
            continue
        rows = rows_of[key]
        for row in late_rows:
            groups = starts[rows], stops[rows], stated[rows]
            shares = _shares(late_starts[row], late_stops[row], *groups)
            more[rows] += amounts[row] * shares
            if not shares.any():
                new_rows.append(row)
    table[count] += more
    return pd.concat([table, late.loc[new_rows]], ignore_index=True)


def with_additions(
    base: pd.DataFrame, files: list[pd.DataFrame], keys: list[str], count: str, findings: Findings
) -> pd.DataFrame:
    """One table of `base` and the files that add to it. None of them may still hold totals."""
    time = "date" if "date" in keys else "year"
    _check_size(base, pd.concat(files), time, count, findings)
    table = base
    for rows in files:
        # A tabulation of a few records has zeros for the years and regions that it does not touch.
        if len(base):
            touches = rows[count].abs().groupby([rows["region"], rows[time]]).transform("sum") > 0
            rows = rows[touches]
        if rows.empty:
            continue
        table = _added(table, rows, time, count)
        places = some(key_label(*key) for key in rows[["region", time]].drop_duplicates().values)
        message = say(
            "added",
            "its counts, {added} in all, are added to those of {places}.",
            added=tally(rows[count].sum(), is_total=True),
            places=places,
        )
        findings.add("note", "added", message, rows["file"].iloc[0])
    return table
