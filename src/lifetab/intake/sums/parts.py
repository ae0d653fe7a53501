"""Adding up a dimension, such as week or cause; or checking it against its total, which is used."""

from collections.abc import Sequence

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.layouts.dimensions import Dimension, how_to_choose
from lifetab.intake.meanings.labels import is_unknown
from lifetab.intake.sums.agreement import mismatch, tolerance, unit_of
from lifetab.intake.sums.subtotals import overlapping_causes, says_total, sums_among
from lifetab.phrases import key_label, say, tally

# These limits are our own judgement. If this share of the totals agree with their parts, the parts
# are meant to be all, and the rest are mistakes. Parts may fall short by a small share, because
# those of unknown residence or cause often have no row.
_MOSTLY = 0.8
_LARGEST_UNSTATED_SHARE = 0.1
_NEARLY_ALIKE = 0.97
_FEWEST_CAUSES = 8  # with fewer and no total, they are likely to be a selection
_MOST_REPORTED = 200
_CHECKED_APART = ("week", "month", "quarter", "day", "infancy")  # for what they cover


def _compared(rows: pd.DataFrame, is_total: pd.Series, count: str, unit: float) -> pd.DataFrame:
    """For each cell with a total and all its parts known: both, and by how much they differ."""
    parts = rows[~is_total].groupby("cell")[count].agg(["sum", "size", "count"])
    both = rows[is_total].set_index("cell")[[count, "row"]].join(parts, how="inner")
    both = both[both[count].notna() & ((both[count] > 0) | (both["sum"] > 0))]
    gap = both[count] - both["sum"]
    allowed = tolerance(both[count], both["size"], unit)
    # Where a part is withheld, or has no row, the rest cannot be expected to make up the total.
    is_short = (gap > allowed) & (both["count"] >= parts["size"].median())
    return both.assign(gap=gap, over=gap < -allowed, short=is_short)


def _check_totals(
    compared: pd.DataFrame, others: list[str], dimension: Dimension, count: str, account: Account
) -> bool:
    """Whether the parts make up their totals. The totals are used in either case."""
    if compared.empty:
        return False
    unstated = compared["short"] & (
        compared["gap"] <= _LARGEST_UNSTATED_SHARE * compared[count] + 2
    )
    wrong = compared["over"] | (compared["short"] & ~unstated)
    names = say(
        "labels_in_column", "{labels}, in {column}", labels=listed(others), column=dimension.shown
    )
    is_known = dimension.role == "parts"
    agreeing = (~wrong if is_known else ~wrong & ~unstated).mean()
    if agreeing >= _MOSTLY and (is_known or len(others) > 1):
        for cell in compared[wrong].head(_MOST_REPORTED).to_dict("records"):
            what = say("total_mismatch.labels", "the total of {labels}", labels=listed(others, 3))
            message = mismatch(what, cell[count], cell["sum"])
            account.refuse_anew("total_mismatch", message, cell["row"])
        lacking = compared.loc[unstated, "gap"].sum()
        short = (
            say("understood.lacking", ", of which they lack {count}", count=tally(lacking))
            if lacking
            else ""
        )
        account.say(
            "understood.checked",
            "{labels}, checked against their total{lacking}",
            labels=names,
            lacking=short,
        )
        return True
    if is_known and compared["over"].mean() > 0.5 and dimension.subject != "cause":
        message = say(
            "parts_exceed_total",
            "{labels} add up to more than their total, which was used. If some of them are parts"
            " of others, that is right: say so with `where`.",
            labels=names,
        )
        account.warn("parts_exceed_total", message, compared["row"].min())
    else:
        account.leave_out(
            names, say("left_out.not_the_total", "they do not make up the total, which is used")
        )
    return False


def _refuse_unknown(
    rows: pd.DataFrame, keys: Sequence[str], dimension: Dimension, count: str, account: Account
) -> None:
    texts = rows[dimension.column].unique().tolist()
    to_add, places = account.hint("sum_over", [dimension.name]), ""
    choice = how_to_choose(rows, [name for name in keys if name in rows], dimension, account)
    # A column that has only the country's name may have been taken for the region.
    has_regions = "region" in rows and rows["region"].nunique() > 1
    if not has_regions and not account.source.region and "region" not in account.source.columns:
        places = f"; if they are regions, {account.hint('columns', {'region': dimension.name})}"
    remedies = [
        f"If they are parts of the whole, add them up with {to_add}{places}.",
        f"If they are alternatives, choose one, as in {choice}.",
    ]
    side_by_side = rows[rows.duplicated("cell", keep=False)].groupby(dimension.column)[count].sum()
    if len(side_by_side) > 1 and side_by_side.min() > _NEARLY_ALIKE * side_by_side.max():
        remedies = ["Their figures are nearly alike, as two editions' are.", *reversed(remedies)]
    raise InputError(
        f"{dimension.shown} has {listed(texts, 8)}, and lifetab does not know what they are."
        f" {' '.join(remedies)}"
    )


def _doubt_parts(
    parts: pd.DataFrame, series: list[str], texts: list[str], dimension: Dimension, account: Account
) -> None:
    """Warns where parts without a total may not be all. `texts` are the labels of all parts."""
    if dimension.is_chosen or dimension.subject in _CHECKED_APART:
        return
    known = [text for text in texts if not is_unknown(text)]
    fewest = _FEWEST_CAUSES if dimension.subject == "cause" else 2
    if 0 < len(known) < fewest and not dimension.is_summed:
        problem = say(
            "only_a_part.column",
            "{column} has only {labels}",
            column=dimension.shown,
            labels=listed(texts),
        )
    elif dimension.subject == "residence" and {"year", "date"} & set(series):
        # A city has no rural rows in any year. A year that lacks what the others have is in doubt.
        by_time = [name for name in series if name != "sex"]
        has = parts.groupby(by_time)[dimension.column].nunique().rename("parts").reset_index()
        most = has.groupby("region")["parts"].transform("max") if "region" in has else len(known)
        lacking = has[(has["parts"] == 1) & (has["parts"] < most)]
        if lacking.empty:
            return
        place = key_label(*lacking.iloc[0][by_time])
        problem = say(
            "only_a_part.place",
            "{place} has only one of {labels}",
            place=place,
            labels=listed(known),
        )
    else:
        return
    hint = account.hint("where", {str(dimension.name): texts[:20]})
    message = say(
        "only_a_part",
        "{problem}, and no total, so it may not hold everyone. If that is meant, say so with"
        " {hint}.",
        problem=problem,
        hint=hint,
    )
    account.warn("only_a_part", message, parts["row"].min())


def _totals_marked(
    rows: pd.DataFrame, dimension: Dimension, count: str, account: Account
) -> tuple[pd.DataFrame, pd.Series]:
    """The rows without subtotals, and which of them are the total of their cell."""
    column = dimension.column
    totals = [text for text in rows[column].unique() if says_total(text, dimension)]
    counts = rows.loc[~rows[column].isin(totals), ["cell", column, count]]
    found, subtotals = sums_among(counts.set_axis(["cell", "label", "count"], axis=1), dimension)
    if totals:
        subtotals += found
    elif found:
        account.say(
            "understood.as_total",
            "{labels}, in {column}, as the total",
            labels=listed(found),
            column=dimension.shown,
        )
        totals = found
    if subtotals:
        account.say(
            "understood.as_subtotals",
            "{labels}, in {column}, checked as subtotals",
            labels=listed(subtotals),
            column=dimension.shown,
        )
        rows = rows[~rows[column].isin(subtotals)]
    is_total = rows[column].isin(totals)
    # Of two labels that say total, the smaller is the total of a group; and a blank total is none.
    ranked = rows[is_total].sort_values(count, ascending=False, kind="stable")
    has_parts = rows["cell"].isin(rows.loc[~is_total, "cell"])
    useless = ranked.duplicated("cell") | (ranked[count].isna() & has_parts[ranked.index])
    return rows.drop(index=ranked.index[useless]), is_total.drop(index=ranked.index[useless])


def _without_dimension(
    rows: pd.DataFrame,
    keys: Sequence[str],
    dimension: Dimension,
    values: Sequence[str],
    account: Account,
) -> tuple[pd.DataFrame, bool]:
    """Also whether any parts were added. `cell` numbers the sets of the other labels."""
    column, count = dimension.column, values[0]
    rows, is_total = _totals_marked(rows, dimension, count, account)
    others = rows.loc[~is_total, column].unique().tolist()
    compared = _compared(rows, is_total, count, unit_of(rows[count]))
    do_add_up = _check_totals(compared, others, dimension, count, account)
    parts = rows[~rows["cell"].isin(rows.loc[is_total, "cell"])]
    if parts.empty:
        return rows[is_total], False
    if dimension.role != "parts" and not do_add_up:
        _refuse_unknown(rows, keys, dimension, count, account)
    nested = overlapping_causes(others) if dimension.subject == "cause" else []
    if nested:
        hint = account.hint("where", {str(dimension.name): {"not": nested}})
        raise InputError(
            f"{listed(nested)}, in {dimension.shown}, hold other causes of the file, so their"
            f" deaths would be counted twice. Leave out one level of causes, as in {hint}."
        )
    series = [name for name in keys if name in rows and name != "age"]
    _doubt_parts(parts, series, others, dimension, account)
    added = parts.drop_duplicates("cell").set_index("cell")
    by_cell = parts.groupby("cell")
    added[list(values)] = by_cell[list(values)].sum(skipna=False)
    if "absent" in parts:
        # A part without a figure leaves the sum without one, and its row is the one to name.
        lacking = parts.dropna(subset="absent").drop_duplicates("cell").set_index("cell")
        added.loc[lacking.index, ["absent", "row"]] = lacking[["absent", "row"]]
    if len(others) > 1:
        account.say(
            "understood.added_up",
            "{count:,} parts added up in {column} ({labels})",
            count=len(others),
            column=dimension.shown,
            labels=listed(others, 3),
        )
    added.index = parts.index[~parts["cell"].duplicated()]
    return pd.concat([rows[is_total], added]).sort_index(), len(others) > 1


def added_up(
    table: pd.DataFrame,
    keys: Sequence[str],
    dimensions: Sequence[Dimension],
    values: Sequence[str],
    account: Account,
) -> tuple[pd.DataFrame, bool]:
    """One row for each set of keys, and whether any parts were added to make it."""
    if not dimensions:
        return table, False
    columns = [dimension.column for dimension in dimensions]
    unreadable, table = table[~table["readable"]], table[table["readable"]]
    labels = [name for name in (*keys, "width", "summed") if name in table]
    # A row that is given twice must stay two rows, for a later check to report.
    table = table.assign(repeat=table.groupby(labels + columns, dropna=False).cumcount())
    any_added = False
    for place, dimension in enumerate(dimensions):
        others = [*labels, "repeat", *columns[place + 1 :]]
        table["cell"] = table.groupby(others, dropna=False, sort=False).ngroup()
        table, added = _without_dimension(table, keys, dimension, values, account)
        any_added |= added and dimension.subject != "infancy"
    table = pd.concat([table.drop(columns=["cell", "repeat"], errors="ignore"), unreadable])
    return table.drop(columns=columns), any_added
