"""Totals and subtotals among the details: checked against them, and then set aside."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings
from lifetab.intake.account import Account, listed
from lifetab.intake.meanings.labels import TOTAL
from lifetab.intake.sums.agreement import mismatch, tolerance, unit_of
from lifetab.intake.sums.holes import NO_END, series_numbers
from lifetab.phrases import key_label, say, term

_MOST_REPORTED = 1000
# Our own judgement: regions that add up to this multiple of their total lie within one another.
_NESTED = 1.2


class _Series:
    """The rows of one region, year and sex, as arrays."""

    def __init__(self, rows: pd.DataFrame, value: str, unit: float) -> None:
        self.index, self.rows, self.unit = rows.index, rows["row"].to_numpy(), unit
        self.counts = rows[value].to_numpy()
        self.start = rows["age"].to_numpy(float, na_value=np.nan)
        width = rows["width"].to_numpy(float, na_value=np.nan)
        self.end = np.where(np.isnan(width), NO_END, self.start + width)
        self.span = self.end - self.start
        self.is_total = self.start == TOTAL

    def label(self, place: int) -> str:
        return age_label(self.start[place], None if self.end[place] == NO_END else self.span[place])

    def agrees(self, place: int, parts: np.ndarray) -> bool:
        total = self.counts[place]
        allowed = tolerance(total, int(parts.sum()), self.unit)
        return not abs(total - self.counts[parts].sum()) > allowed

    def repeats(self) -> np.ndarray:
        """The open groups and unknown ages that repeat an earlier row, count and all."""
        cells = list(zip(np.nan_to_num(self.start, nan=-2), self.end, self.counts, strict=True))
        is_repeat = np.array([cell in cells[:place] for place, cell in enumerate(cells)])
        return is_repeat & (self.end == NO_END)


def _subtotals(series: _Series, account: Account) -> np.ndarray:
    """The groups that narrower ones fill. Each is checked."""
    start, end, span, is_total = series.start, series.end, series.span, series.is_total
    # Each age group is compared once. A series whose rows repeat may have very many of them.
    _, firsts, group = np.unique(
        np.nan_to_num([start, end], nan=-2), axis=1, return_index=True, return_inverse=True
    )
    starts, ends, spans = start[firsts], end[firsts], span[firsts]
    # holds[i, j]: the ages of group i include those of the narrower group j.
    holds = (starts[:, None] <= starts) & (ends <= ends[:, None]) & (spans < spans[:, None])
    holds &= ~is_total[firsts]
    is_subtotal = holds.any(axis=1)[group] & ~is_total
    dropped = np.zeros(len(start), bool)
    if is_subtotal.any():
        # Where there are subtotals, a group that is its own subtotal is written twice.
        dropped |= series.repeats() & ~is_total
    # The narrowest come first, so that a subtotal of subtotals finds only details.
    for place in sorted(np.flatnonzero(is_subtotal & ~dropped).tolist(), key=span.__getitem__):
        parts = holds[group[place]][group] & ~dropped
        order = np.argsort(start[parts])
        edges = (
            np.append(start[parts][order], end[place]),
            np.append(start[place], end[parts][order]),
        )
        # A group that its parts do not fill is an overlap, which is dealt with later.
        if np.array_equal(*edges):
            if not series.agrees(place, parts):
                what = say("total_mismatch.age", "age {age}", age=term(series.label(place)))
                message = mismatch(what, series.counts[place], series.counts[parts].sum())
                account.refuse("total_mismatch", message, series.rows[place])
            dropped[place] = True
    return dropped


def _finest_cover(series: _Series, among: np.ndarray) -> np.ndarray | None:
    """The most groups that follow one another from the youngest age to the oldest."""
    places = sorted(np.flatnonzero(among).tolist(), key=series.start.__getitem__)
    chains: dict[float, list[int]] = {series.start[places[0]]: []}
    for place in places:
        before = chains.get(series.start[place])
        if before is not None and len(before) >= len(chains.get(series.end[place], ())):
            chains[series.end[place]] = [*before, place]
    chain = chains.get(series.end[among].max())
    return None if chain is None else np.isin(np.arange(len(among)), chain)


def _overlapping(series: _Series, dropped: np.ndarray) -> np.ndarray:
    """Groups such as 15-17 beside 15-19. They go only if the total confirms those that stay."""
    known = ~dropped & (series.start >= 0)
    none = np.zeros(len(known), bool)
    if not (series.is_total.any() and known.any()):
        return none
    cover = _finest_cover(series, known)
    if cover is None or np.array_equal(cover, known):
        return none
    # A row that is simply given twice is a mistake, which a later check reports.
    groups = list(zip(series.start[known], series.end[known], strict=True))
    details = cover | (~dropped & np.isnan(series.start))
    is_confirmed = series.agrees(int(series.is_total.argmax()), details)
    return known & ~cover if is_confirmed and len(set(groups)) == len(groups) else none


def _with_infants_apart(
    table: pd.DataFrame, series: _Series, extra: np.ndarray, value: str
) -> None:
    """From 0-4 and `of which under 1`, the table gets 0 and 1-4. `extra` loses the infants' row."""
    infants = np.flatnonzero(extra & (series.start == 0) & (series.end == 1))
    young = np.flatnonzero(~extra & (series.start == 0) & (series.end == 5))
    if len(infants) == len(young) == 1 and series.counts[infants[0]] <= series.counts[young[0]]:
        rest = series.counts[young[0]] - series.counts[infants[0]]
        table.loc[series.index[young[0]], ["age", "width", value]] = [1, 4, rest]
        series.counts = np.where(np.arange(len(extra)) == young[0], rest, series.counts)
        extra[infants[0]] = False


def without_subtotals(
    table: pd.DataFrame, series: Sequence[str], values: Sequence[str], account: Account
) -> pd.DataFrame:
    """Leaves the finest age groups, and the totals of all ages."""
    number = series_numbers(table, series)
    # Only a series with groups that overlap is looked at closely.
    ordered = table[(table["age"] >= 0).fillna(False)].sort_values("age", kind="stable")
    ends = ordered["age"] + ordered["width"].fillna(NO_END)
    overlaps = (ordered["age"] < ends.groupby(number).shift()).fillna(False)
    suspect = number.isin(number[ordered.index[overlaps]]) & table["readable"]
    if not suspect.any():
        return table
    table, units = table.copy(), {value: unit_of(table[value]) for value in values}
    dropped: list[int] = []
    left_out: list[str] = []
    for _, rows in table[suspect].groupby(number):
        for value in values:
            one = _Series(rows, value, units[value])
            subtotals = _subtotals(one, account)
        extra = _overlapping(one, subtotals)
        if len(values) == 1:
            _with_infants_apart(table, one, extra, values[0])
        left_out += map(one.label, np.flatnonzero(extra).tolist())
        dropped += rows.index[subtotals | extra].tolist()
    if left_out:
        account.leave_out(
            say("left_out.ages", "the ages {labels}", labels=listed(map(term, left_out))),
            say("left_out.overlapping", "they overlap groups that make up the total"),
        )
    return table.drop(index=dropped)


def age_totals(table: pd.DataFrame, series: Sequence[str], value: str) -> pd.DataFrame:
    """Each total of all ages, with the `sum` of its parts, their `gap`, and what is `allowed`."""
    number = series_numbers(table, series)
    is_total = table["age"].eq(TOTAL).fillna(False)
    details = table[~is_total & table["readable"]].groupby(number)[value]
    totals = table[is_total].assign(series=number)
    totals["sum"] = totals["series"].map(details.sum(skipna=False))
    totals["parts"] = totals["series"].map(details.size())
    # A part that could not be read has been reported, and says nothing of the total.
    totals = totals[~totals["series"].isin(number[~table["readable"]]) | totals["parts"].isna()]
    allowed = tolerance(totals[value], totals["parts"], unit_of(table[value]))
    return totals.assign(gap=totals[value] - totals["sum"], allowed=allowed)


def without_age_totals(
    table: pd.DataFrame, series: Sequence[str], values: Sequence[str], account: Account
) -> pd.DataFrame:
    """Adds `whole`: a total shows that the series' groups hold everyone."""
    is_total = table["age"].eq(TOTAL).fillna(False)
    if not is_total.any():
        return table.assign(whole=False)
    number = series_numbers(table, series)
    for value in values:
        totals = age_totals(table, series, value)
        wrong = totals["gap"].abs() > totals["allowed"]
        for total, parts, row in totals.loc[wrong, [value, "sum", "row"]].to_numpy(object):
            account.refuse(
                "total_mismatch",
                mismatch(say("total_mismatch.all_ages", "the total of all ages"), total, parts),
                row,
            )
    confirmed = totals.loc[
        (totals["gap"].abs() <= totals["allowed"]) & (totals[value] > 0), "series"
    ]
    # A total with no details is all that is known: its deaths have no age.
    is_alone = is_total & is_total.groupby(number).transform("all")
    table = table.assign(whole=number.isin(confirmed), age=table["age"].mask(is_total))
    return table[~is_total | is_alone]


def _sums_for(
    totals: pd.DataFrame, table: pd.DataFrame, keys: Sequence[str], value: str
) -> pd.DataFrame:
    """Each grand total with the `sum` and the `size` of its parts. A blank key stands for all."""
    stands_for_all = pd.DataFrame({name: totals[name].isna() for name in keys})
    if "age" in keys:
        stands_for_all["age"] = totals["age"].eq(TOTAL).fillna(False)
    if "sex" in keys:
        stands_for_all["sex"] |= totals["sex"] == "both"
    pieces = []
    for pattern, rows in totals.groupby([stands_for_all[name] for name in keys]):
        named = [name for name, is_all in zip(keys, pattern, strict=True) if not is_all]
        parts = table
        if "sex" in keys and "sex" not in named and (table["sex"] != "both").any():
            parts = table[table["sex"] != "both"]
        # A subtotal of ages finds no parts, because the details no longer have it.
        by = ["file", *named, *(["width"] if "age" in named else [])]
        groups = parts.groupby(by, dropna=False)[value]
        sums = pd.DataFrame({"sum": groups.sum(skipna=False), "size": groups.size()})
        pieces.append(rows.merge(sums.reset_index(), on=by))
    return pd.concat(pieces, ignore_index=True)


def check_grand_totals(
    table: pd.DataFrame, totals: pd.DataFrame, keys: Sequence[str], value: str, account: Account
) -> None:
    """Checks the rows that are marked as totals of regions or years."""
    if totals.empty or not table["readable"].all():
        return
    totals = _sums_for(totals, table, keys, value)
    allowed = tolerance(totals[value], totals["size"], unit_of(table[value]))
    wrong = totals[(totals[value] - totals["sum"]).abs() > allowed]
    remedy = ""
    if "region" in keys and wrong["region"].isna().any():
        of_regions = totals[totals["region"].isna() & (totals[value] > 0)]
        if (of_regions["sum"] > _NESTED * of_regions[value]).mean() > 0.8:
            account.leave_out(
                say("left_out.total_of_regions", "the total of the regions"),
                say("left_out.nested_regions", "some regions lie within others"),
            )
            wrong = wrong[wrong["region"].notna()]
        remedy = say(
            "total_mismatch.some_regions",
            " If the file has only some of the regions, leave out their total with `where`.",
        )
    for total, parts, row in wrong[[value, "sum", "row"]].head(_MOST_REPORTED).to_numpy(object):
        account.refuse(
            "total_mismatch",
            mismatch(say("total_mismatch.this", "this total"), total, parts) + remedy,
            row,
        )


def drop_sums(
    table: pd.DataFrame,
    is_sum: pd.Series,
    by: Sequence[str],
    value: str,
    what: str,
    findings: Findings,
) -> pd.DataFrame:
    """For rows of both sexes, or of the whole country, that stand beside their parts."""
    if not is_sum.any():
        return table
    unit = unit_of(table[value])
    parts = {place: rows[value].to_numpy() for place, rows in table[~is_sum].groupby(list(by))}
    for place, rows in table[is_sum].groupby(list(by)):
        total = rows[value].sum(skipna=False)
        if place in parts and abs(total - parts[place].sum()) > tolerance(
            total, len(parts[place]), unit
        ):
            name = say(
                "total_mismatch.sum", "{what} in {place}", what=what, place=key_label(*place)
            )
            file, row = rows["file"].iloc[0], rows["row"].min()
            findings.add(
                "error", "total_mismatch", mismatch(name, total, parts[place].sum()), file, row
            )
    for file, rows in table[is_sum].groupby("file"):
        message = say(
            "totals_set_aside",
            "{count:,} rows for {what} are totals, and were not counted again.",
            count=len(rows),
            what=what,
        )
        findings.add("note", "totals_set_aside", message, file)
    return table[~is_sum]
