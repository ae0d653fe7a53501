"""A dimension of indicators or units says which rows are our counts, and in what unit."""

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import Columns
from lifetab.intake.layouts.dimensions import Dimension, labels_of
from lifetab.intake.meanings.headings import Heading, heading
from lifetab.intake.meanings.labels import is_derived
from lifetab.phrases import say, term

MOST_LABELS_READ = 500  # bounds the time that one column's words take
_LARGEST_POWER_OF_TEN = 9


def _only_our_counts(
    cells: pd.DataFrame,
    dimension: Dimension,
    said: dict[str, Heading],
    expected: Columns,
    account: Account,
) -> pd.DataFrame:
    count = expected.values[0]
    rates = [text for text, each in said.items() if each.derived or is_derived(text)]
    measures = {text: each.measure for text, each in said.items() if text not in rates}
    unwanted = list(rates)
    if set(measures.values()) & set(expected.values):
        own = (*expected.values, "count", None)
        unwanted += [text for text, measure in measures.items() if measure not in own]
    is_unwanted = cells[dimension.column].isin(unwanted)
    if is_unwanted.all() and dimension.role == "alternatives":
        raise InputError(
            f"{dimension.shown} says {listed(rates)}, but {count} must be counts. Give the counts."
            " If that is what they are, say so with"
            f" {account.hint('labels', {rates[0]: 'number'})}."
        )
    if is_unwanted.all() or not is_unwanted.any():
        return cells
    what = say(
        "left_out.rows_saying",
        "{count:,} row(s) where {column} says {labels}",
        count=is_unwanted.sum(),
        column=dimension.shown,
        labels=listed(unwanted),
    )
    account.leave_out(
        what,
        say("left_out.not_counts_of", "they are not counts of {counted}", counted=term(count)),
        is_unwanted.idxmax(),
    )
    return cells[~is_unwanted]


def _scale_of(text: str, said: Heading, dimension: Dimension) -> float | None:
    if text.isdigit():
        # SDMX gives a power of ten. Anywhere else than under `unit`, 000 is a code.
        if dimension.subject == "scale" and 0 < int(text) <= _LARGEST_POWER_OF_TEN:
            return 10.0 ** int(text)
        return said.scale if dimension.subject == "unit" else None
    return said.scale if dimension.role or not said.rest else None


def with_units(
    cells: pd.DataFrame, dimension: Dimension, expected: Columns, account: Account
) -> pd.DataFrame:
    """Without the rows of rates and of other measures; and with `scale` and `as_of` if stated."""
    column = dimension.column
    texts = labels_of(cells[column])
    if len(texts) > MOST_LABELS_READ or dimension.role not in ("alternatives", None):
        return cells
    said = {text: heading(text) for text in texts}
    cells = _only_our_counts(cells, dimension, said, expected, account)
    scales = {text: scale for text in texts if (scale := _scale_of(text, said[text], dimension))}
    if scales:
        stated = cells[column].map(scales).astype(float)
        cells = cells.assign(scale=stated.where(stated.notna(), cells.get("scale")))
    days = {text: each.as_of for text, each in said.items() if each.as_of}
    if days:
        stated = cells[column].map(days)
        cells = cells.assign(as_of=stated.where(stated.notna(), cells.get("as_of", "")))
    return cells
