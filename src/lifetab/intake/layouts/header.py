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

SEARCHED_ROWS = 50  # for a header: more than any banner that we have met


class MissingColumn(InputError):
    """The file may still be of another layout."""


def _known_headers(expected: Columns, hints: Mapping[str, str]) -> dict[str, str]:
    """Our name for each header that we could meet, by its key."""
    strange = set(hints) - set(expected.names)
    if strange:
        raise InputError(
            f"`columns` names {', '.join(sorted(strange))}; this input has"
            f" {', '.join(expected.names)}."
        )
    wanted = set(expected.names) - set(hints)
    if expected.count:
        wanted.add("count")
    usual = {key(name): name for name in expected.names} | HEADERS
    known = {text: name for text, name in usual.items() if name in wanted}
    return known | {header_key(theirs): ours for ours, theirs in hints.items()}


def _hinted_rows(cells: pd.DataFrame, wanted: list[int]) -> list[int]:
    """Places in `cells`, which has no blank rows, of these rows of the file."""
    places = [place for place, row in enumerate(cells.index[: max(wanted) + 1]) if row in wanted]
    if not places:
        raise InputError("the rows in `header_rows` are empty.")
    return places


def _likeliest_rows(cells: pd.DataFrame, names: pd.DataFrame, required: set[str]) -> list[int]:
    """Places in `cells`: the row that names the most columns, and label rows next to it."""
    first = last = int(names.nunique(axis=1).to_numpy().argmax())
    if required <= set(names.iloc[first]):
        return [first]
    named = names.iloc[first].notna()
    while first > 0 and is_label_row(cells.iloc[first - 1][~named]):
        first -= 1
    while last + 1 < len(names):
        below = cells.iloc[last + 1]
        has_no_data = ((below == "") | names.iloc[last + 1].notna())[named].all()
        if not (has_no_data and is_label_row(below[~named])):
            break
        last += 1
    return list(range(first, last + 1))


def _region_columns(rivals: pd.Index, body: pd.DataFrame) -> list[int]:
    """Beside a province, a country adds nothing; and an `Area` with totals is urban or rural."""
    places = [column for column in rivals if not any(map(is_total, body[column].unique()))]
    varied = [column for column in places if body[column].nunique() > 1]
    return varied or places[:1]


def one_column_each(named: pd.Series, body: pd.DataFrame, expected: Columns) -> pd.Series:
    """`named` without the columns that repeat another's name. A bare `count` is the input's own."""
    if expected.count in set(named):
        named = named[named != "count"]
    elif expected.count:
        named = named.replace("count", expected.count)
    for name in named[named.duplicated()].unique():
        rivals = named.index[named == name]
        chosen = _region_columns(rivals, body) if name == "region" else []
        if len(chosen) != 1:
            raise InputError(
                f"two columns could be `{name}`. Remove one, or name the right one with `columns:"
                f" {{{name}: ...}}`."
            )
        named = named.drop(rivals.difference(chosen))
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
    if source.header_rows:
        places = _hinted_rows(cells, source.header_rows)
    else:
        places = _likeliest_rows(cells, names, required)
    named = names.iloc[places].ffill().iloc[-1].dropna()
    if named.empty:
        raise MissingColumn(
            f"no header was found. It should name {', '.join(sorted(required) or expected.names)};"
            " `columns` and `header_rows` help with other words."
        )
    return Header(cells.iloc[places], named, cells.iloc[places[-1] + 1 :])
