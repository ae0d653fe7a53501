"""What becomes of each dimension: it is added up, or chosen in, or named as not used."""

from dataclasses import replace

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.dimensions import (
    Dimension,
    Dimensions,
    combinations,
    how_to_choose,
    labels_of,
    needed,
)
from lifetab.intake.layouts.periods import with_best_day
from lifetab.intake.layouts.places import with_region
from lifetab.intake.layouts.units import MOST_LABELS_READ, with_units
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.vocabulary import further_by_values
from lifetab.phrases import say

# The same people are counted again in every month, and beside every cause of death.
_PARTS_OF_EVENTS = ("week", "month", "quarter", "day", "cause", "place", "birth_order")


def _are_worded_ages(texts: list[str]) -> bool:
    if all(map(str.isdigit, texts)):
        return False
    return cues.share(cues.is_age_label, texts) > 0.9 and cues.run_as_ages(texts)


def _by_values(dimension: Dimension, cells: pd.DataFrame, expected: Columns) -> Dimension:
    """An `Area` that is Urban or Rural is no region, and an unknown title may have known labels."""
    if dimension.role not in (None, "region"):
        return dimension
    texts = labels_of(cells[dimension.column])[:MOST_LABELS_READ]
    if expected.count == "births" and _are_worded_ages(texts):
        return replace(dimension, role="parts", subject="mother_age")
    further = further_by_values(texts)
    if further is None or (dimension.role == "region" and further.subject != "residence"):
        return dimension
    return replace(dimension, role=further.role, subject=further.subject)


def _may_be_added(dimension: Dimension, expected: Columns) -> bool:
    counts_people_again = "population" in expected.values and dimension.subject in _PARTS_OF_EVENTS
    return bool(expected.adds_up) and dimension.role != "alternatives" and not counts_people_again


def _one_alternative(
    cells: pd.DataFrame, keys: list[str], dimension: Dimension, account: Account
) -> pd.DataFrame:
    """Its total, if it has one. Otherwise the user must choose."""
    texts = cells[dimension.column].unique().tolist()
    totals = [text for text in texts if is_total(text) or (dimension.in_header and not text)]
    if len(totals) == 1:
        kept = cells[dimension.column] == totals[0]
        series = [name for name in keys if name != "age"]
        if combinations(cells[kept], series) == combinations(cells, series):
            others = listed(text for text in texts if text not in totals)
            account.leave_out(
                say(
                    "labels_in_column",
                    "{labels}, in {column}",
                    labels=others,
                    column=dimension.shown,
                ),
                say("left_out.total_is_used", "their total is used"),
            )
            return cells[kept]
    raise InputError(
        f"{dimension.shown} has {listed(texts, 8)}, which cannot be added to one another. Choose"
        f" one, as in {how_to_choose(cells, keys, dimension, account)}."
    )


def _doubt_figures(
    cells: pd.DataFrame, keys: list[str], dimension: Dimension, account: Account
) -> None:
    """Numbers that merely code a key are harmless. Any others may be counts that belong."""
    for name in keys:
        distinct = cells[name].nunique()
        if combinations(cells, [name, dimension.column]) == distinct < len(cells):
            return
    hint = account.hint("labels", {dimension.title: "ignore"})
    message = say(
        "column_left_out",
        "{column} has numbers whose meaning is not known, and was left out. If that is right, say"
        " so with {hint}.",
        column=dimension.shown,
        hint=hint if dimension.title else "`use_columns`",
    )
    account.warn("column_left_out", message)


def _tell_unused(cells: pd.DataFrame, unused: list[Dimension], account: Account) -> None:
    """A dimension that has one label throughout is shown with it."""
    names = []
    for dimension in unused:
        name = dimension.title or (dimension.shown if isinstance(dimension.name, int) else "")
        texts = cells[dimension.column].unique()
        if name:
            names.append(
                say(
                    "understood.column_and_value",
                    "{name} ({value})",
                    name=name,
                    value=texts[0][:40],
                )
                if len(texts) == 1
                else name
            )
    if names:
        account.say("understood.not_used", "not used: {names}", names=listed(names, 20, ", "))


def settled(
    cells: pd.DataFrame, dimensions: Dimensions, expected: Columns, account: Account
) -> tuple[pd.DataFrame, list[Dimension]]:
    """Returns the dimensions that remain to be added up, or checked against their totals."""
    blank = [column for column in dimensions if not (cells[column] != "").any()]
    cells = cells.drop(columns=blank)
    dimensions = {
        c: _by_values(each, cells, expected) for c, each in dimensions.items() if c not in blank
    }
    for dimension in dimensions.values() if expected.adds_up else ():
        cells = with_units(cells, dimension, expected, account)
    cells, dimensions = with_region(cells, dimensions, expected, account)
    keys = [name for name in (*expected.keys, "territory") if name in cells]
    cells = with_best_day(cells, keys, account)
    telling = needed(cells, keys, dimensions)

    # A code such as 99 is no part, if the column of its label says that it is the total.
    only_totals = {
        each.subject for c, each in dimensions.items() if all(map(is_total, cells[c].unique()))
    }
    to_add, unused = [], []
    for column, dimension in dimensions.items():
        is_constant = cells[column].nunique() == 1
        # Known parts go on although they tell no rows apart: they may be only some of the whole.
        is_a_part = dimension.role == "parts" and (is_constant or not telling)
        is_a_part &= not (is_constant and dimension.subject in only_totals - {"other"})
        if _may_be_added(dimension, expected) and (column in telling or is_a_part):
            to_add.append(dimension)
        elif column not in telling:
            unused.append(dimension)
            if dimension.role == "figures" and expected.count and not is_constant:
                _doubt_figures(cells, keys, dimension, account)
        elif expected.adds_up or any(map(is_total, cells[column].unique())):
            cells = _one_alternative(cells, keys, dimension, account)
    _tell_unused(cells, unused, account)
    return cells.drop(columns=[c for c in dimensions if dimensions[c] not in to_add]), to_add
