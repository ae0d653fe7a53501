"""A dimension is a set of labels other than region, year, sex and age, such as cause or week."""

from dataclasses import dataclass

import pandas as pd

from lifetab.intake.account import Account
from lifetab.intake.columns import Columns
from lifetab.intake.meanings.vocabulary import further_column
from lifetab.phrases import say, term

# The names by which the hints know labels that have no column of their own.
HEADER, SECTION = "header", "section"
_LEAST_TELLING_FIRST = ("figures", "remark", None, "alternatives", "parts", "region")
_FEWEST_NUMBERED_ROWS = 10
# What a column is that would be a key of another input: the mother's age among births, say.
_OF_OTHER_INPUTS = {
    "age": ("parts", "mother_age"),
    "death_date": ("parts", "day"),
    "date": ("parts", "day"),
    "year": ("alternatives", "year"),
    "region": ("region", None),
    "record_id": ("remark", None),
    "figures": ("figures", None),
}


@dataclass(frozen=True)
class Dimension:
    name: str | int  # by which the hints know it: its title, or else its number
    title: str
    # parts: they add up. alternatives: one must be chosen. region: it may be the region.
    # remark: a note or a code. figures: numbers of unknown meaning. None: nothing is known.
    role: str | None = None
    subject: str | None = None
    in_header: bool = False
    is_chosen: bool = False  # `where` picks among its labels
    is_summed: bool = False  # `sum_over` names it

    @property
    def column(self) -> str:
        """Its column in a long table, which no name of ours can be taken for."""
        return f"+{self.name}"

    @property
    def shown(self) -> str:
        if isinstance(self.name, int):
            return say("column.numbered", "column {number}", number=self.name) + (
                say("column.title", " ({title})", title=self.title) if self.title else ""
            )
        if self.name != self.title:
            return say("column.other", "the {title}", title=self.title or term(self.name))
        return say("column.titled", "the column {title}", title=self.title)


def dimension_called(
    name: str | int, title: str, meaning: str | None = None, expected: Columns | None = None
) -> Dimension:
    """`meaning` is our name for the title, if it has one."""
    is_a_rival = expected is not None and meaning in expected.keys and meaning != "region"
    if meaning in _OF_OTHER_INPUTS and not is_a_rival:
        return Dimension(name, title, *_OF_OTHER_INPUTS[meaning])
    further = further_column(title) if title else None
    if further is None:
        return Dimension(name, title, subject=meaning)
    role = "remark" if further.role == "derived" else further.role
    return Dimension(name, title, role, further.subject)


Dimensions = dict[str, Dimension]  # by their columns


def labels_of(cells: pd.Series) -> list[str]:
    return [text for text in cells.unique().tolist() if text]


def combinations(cells: pd.DataFrame, columns: list[str]) -> int:
    """How many rows these columns tell apart."""
    return len(cells.drop_duplicates(columns)) if columns else 1


def needed(cells: pd.DataFrame, keys: list[str], dimensions: Dimensions) -> list[str]:
    """The dimensions without which some rows could not be told apart."""
    if not dimensions or combinations(cells, keys) == len(cells):
        return []
    sizes = {column: cells[column].nunique() for column in dimensions}
    kept = [column for column in dimensions if sizes[column] > 1]
    if keys and cells.index.is_unique and len(cells) > _FEWEST_NUMBERED_ROWS:
        # A row's own number would tell all rows apart, and explain nothing.
        kept = [column for column in kept if sizes[column] <= 0.9 * len(cells)]
    most = combinations(cells, keys + kept)

    def least_telling_first(column: str) -> tuple[int, bool, int, int]:
        is_in_words = not any(map(str.isdigit, cells[column].iloc[0]))
        role = _LEAST_TELLING_FIRST.index(dimensions[column].role)
        return role, is_in_words, -sizes[column], -kept.index(column)

    for column in sorted(kept, key=least_telling_first):
        rest = [other for other in kept if other != column]
        if combinations(cells, keys + rest) == most:
            kept = rest
    return kept


def how_to_choose(
    cells: pd.DataFrame, keys: list[str], dimension: Dimension, account: Account
) -> str:
    """The hint that keeps one label of a dimension: the one that leaves the most."""
    column = dimension.column
    series = [name for name in keys if name != "age"]
    covered = cells.drop_duplicates([*series, column])[column].value_counts(sort=False)
    choice, whole = covered.idxmax(), combinations(cells, series)
    hint = account.hint("where", {str(dimension.name): choice})
    if covered[choice] < whole:
        return f"{hint}, which has {covered[choice]:,} of its {whole:,} series"
    return hint
