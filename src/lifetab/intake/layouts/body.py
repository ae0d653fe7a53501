"""The rows under a header: which of them are data, and the labels that they leave out."""

import re
from collections.abc import Mapping

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import key

_FOOTNOTE = re.compile(r"(?i)(sources?|notes?|منبع|م[اأ]خذ|توضیح\w*) ?:|[*#†] ?\w|```")
_NUMBER = re.compile(r"[-+<\d.,٫٬ /]*\d[-+\d.,٫٬ /]*")
# These limits are our own judgement. A column with more labels is no breakdown of the people;
# a longer text, alone in a list of persons, is a remark and no name.
_MOST_LABELS_OF_A_BREAKDOWN = 200
_LONGEST_LONE_NAME = 20
_MOST_ROWS_SUSPECTED = 10_000  # bounds the time


def filtered(
    body: pd.DataFrame, header: pd.Series, where: Mapping[str, str | list[str]]
) -> pd.DataFrame:
    for name, wanted in where.items():
        columns = header.index[header.map(key) == key(name)]
        if len(columns) != 1:
            raise InputError(
                f"`where` names the column {name}, which the header does not have exactly once."
            )
        allowed = {key(wanted)} if isinstance(wanted, str) else set(map(key, wanted))
        cells = body[columns[0]]
        body = body[cells.isin([text for text in cells.unique() if key(text) in allowed])]
        if body.empty:
            raise InputError(f"no row has that {name}. Correct `where`.")
    return body


def without_breakdowns(
    body: pd.DataFrame, others: pd.Series, understood: list[str]
) -> pd.DataFrame:
    """For a further column, such as urban or rural, whose total is there already."""
    for column, name in others[others != ""].items():
        rows_with = body[column].value_counts()
        if not 1 < len(rows_with) <= _MOST_LABELS_OF_A_BREAKDOWN:
            continue
        totals = [text for text in rows_with.index if is_total(text)]
        if len(totals) == 1 and rows_with[totals[0]] > 1:
            body = body[body[column] == totals[0]]
            understood.append(f"only the rows whose {name} is {totals[0]}")
    return body


def _is_note(row: pd.Series, header: pd.Series, data_columns: list[int], personal: bool) -> bool:
    texts = [tidy(cell) for cell in row if cell]
    if row.equals(header) or _FOOTNOTE.match(texts[0]):
        return True
    if any(_NUMBER.fullmatch(text) for text in texts):
        return False
    if personal:
        is_a_record = row[data_columns].ne("").any() and len(texts[0]) < _LONGEST_LONE_NAME
        return len(texts) == 1 and not is_a_record
    is_a_title = len(texts) <= 2
    is_a_line_of_units = not re.search(r"\d", "".join(texts))
    return is_a_title or is_a_line_of_units


def without_notes(
    body: pd.DataFrame, header: pd.Series, named: pd.Series, personal: bool
) -> pd.DataFrame:
    """Drops footnotes, section titles, lines of units, and the header where it is repeated."""
    # UNdata ends its files with a table of footnotes.
    marker = body.index[body.iloc[:, 0] == "footnoteSeqID"]
    if len(marker):
        body = body[body.index < marker[0]]
    # Only the rows that could be notes are looked at one by one, which is slow.
    nearly_empty = (body != "").to_numpy().sum(axis=1) <= 2
    like_the_header = (body[named.index[0]] == header[named.index[0]]).to_numpy()
    first = body.index == body.index.min()
    suspects = body[nearly_empty | like_the_header | first].head(_MOST_ROWS_SUSPECTED)
    data_columns = [column for column, name in named.items() if name not in ("region", "sex")]
    notes = [
        row for row, cells in suspects.iterrows() if _is_note(cells, header, data_columns, personal)
    ]
    return body.drop(index=notes) if notes else body


def filled_down(table: pd.DataFrame, understood: list[str]) -> pd.DataFrame:
    """A region, year or sex that is written only at the top of its block."""
    for name in table:
        if name not in ("region", "year", "date", "sex"):
            continue
        blank = table[name] == ""
        # Blocks of two rows or more leave at least half blank. Fewer blanks are omissions.
        if len(table) and blank.mean() >= 0.5 and not blank.iloc[0]:
            table[name] = table[name].mask(blank).ffill()
            understood.append(f"each {name} carried down its block")
    return table
