"""Finding the header of a grid, and which of our columns each of its cells names."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.columns import Columns
from lifetab.intake.layouts.wide import is_label_row
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.vocabulary import HEADERS, header_key, key
from lifetab.settings.inputs import Source

SEARCHED_ROWS = 50


class MissingColumn(InputError):
    """The file may still be of another layout."""


def _known_headers(expected: Columns, hints: Mapping[str, str]) -> dict[str, str]:
    if strange := set(hints) - set(expected.names):
        raise InputError(
            f"`columns` names {', '.join(sorted(strange))}; this input has"
            f" {', '.join(expected.names)}."
        )
    usual = {key(name): name for name in expected.names} | HEADERS
    wanted = {*expected.names, *["count"] * bool(expected.count)} - set(hints)
    return {text: name for text, name in usual.items() if name in wanted} | {
        header_key(theirs): ours for ours, theirs in hints.items()
    }


def _header_rows(
    cells: pd.DataFrame, names: pd.DataFrame, wanted: list[int] | None, complete: set[str]
) -> list[int]:
    """Places in `cells`: the row that names the most columns, and label rows next to it."""
    if wanted:
        if not (
            places := [
                place for place, row in enumerate(cells.index[: max(wanted) + 1]) if row in wanted
            ]
        ):
            raise InputError("the rows in `header_rows` are empty.")
        return places
    counts = names.nunique(axis=1).to_numpy()
    first = last = int(counts.argmax())
    if complete <= set(names.iloc[first]):
        return [first]
    own = names.iloc[first].notna()
    while first > 0 and is_label_row(cells.iloc[first - 1][~own]):
        first -= 1
    while (
        last + 1 < len(names)
        and ((cells.iloc[last + 1] == "") | names.iloc[last + 1].notna())[own].all()
        and is_label_row(cells.iloc[last + 1][~own])
    ):
        last += 1
    return list(range(first, last + 1))


def one_column_each(named: pd.Series, body: pd.DataFrame, expected: Columns) -> pd.Series:
    if expected.count:
        named = (
            named[named != "count"]
            if expected.count in set(named)
            else named.replace("count", expected.count)
        )
    for name in named[named.duplicated()].unique():
        # Beside a province, a country adds nothing; and an `Area` with totals is urban or rural.
        rivals = named.index[named == name]
        places = [
            column
            for column in rivals
            if name == "region" and not any(map(is_total, body[column].unique()))
        ]
        varied = [column for column in places if body[column].nunique() > 1] or places[:1]
        if len(varied) != 1:
            raise InputError(
                f"two columns could be `{name}`. Remove one, or name the right one with `columns:"
                f" {{{name}: ...}}`."
            )
        named = named.drop(rivals.difference(varied))
    return named


@dataclass(frozen=True)
class Header:
    rows: pd.DataFrame  # its cells
    named: pd.Series  # our name for each column that we know
    body: pd.DataFrame  # the cells below it

    @property
    def titles(self) -> pd.Series:
        """Each column's lowest title."""
        return self.rows.mask(self.rows == "").ffill().iloc[-1].fillna("")


def find_header(
    cells: pd.DataFrame, source: Source, expected: Columns, required: set[str]
) -> Header:
    known = _known_headers(expected, source.columns)
    head = cells.head(max([SEARCHED_ROWS, *(source.header_rows or ())]))
    meanings = {cell: known.get(header_key(cell)) for cell in set(head.to_numpy().ravel())}
    meanings |= {title: name for title, name in expected.titles.items() if title in meanings}
    if {"lx", "Lx"} <= set(meanings):
        meanings["Lx"] = None  # the years lived, which differs from lx only by its case
    names = head.map(meanings.get)
    places = _header_rows(cells, names, source.header_rows, required)
    named = names.iloc[places].ffill().iloc[-1].dropna()
    if named.empty:
        raise MissingColumn(
            f"no header was found. It should name {', '.join(sorted(required) or expected.names)};"
            " `columns` and `header_rows` help with other words."
        )
    return Header(cells.iloc[places], named, cells.iloc[places[-1] + 1 :])
