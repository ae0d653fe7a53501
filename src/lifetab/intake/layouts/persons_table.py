"""A file with a row for each person, as text under our column names. No message quotes a cell."""

import re

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.layouts.body import FOOTNOTE
from lifetab.intake.layouts.header import Names, column_names, lowest_titles
from lifetab.intake.layouts.hints import columns_called, no_row_has, rows_wanted
from lifetab.intake.layouts.relabelling import Relabelling, without_ignored
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import HEADERS, header_key, key
from lifetab.phrases import join, say, term

_NUMBER = re.compile(r"[-+<\d.,٫٬ /]*\d[-+\d.,٫٬ /]*")
# Our own judgement: a longer text, alone in a list of persons, is a remark and no name.
_LONGEST_LONE_NAME = 20
_MOST_ROWS_SUSPECTED = 10_000  # bounds the time
_SAMPLED_ROWS = 10_000


def _is_note(row: pd.Series, header: list[str], data_columns: list[int]) -> bool:
    texts = [tidy(cell) for cell in row if cell]
    if not texts or row.tolist() == header or FOOTNOTE.match(texts[0]):
        return True
    if any(_NUMBER.fullmatch(text) for text in texts):
        return False
    is_a_record = row[data_columns].ne("").any() and len(texts[0]) < _LONGEST_LONE_NAME
    return len(texts) == 1 and not is_a_record


def _without_notes(
    body: pd.DataFrame, titles: dict[int, str], named: dict[int, str]
) -> pd.DataFrame:
    """Drops footnotes, titles of sections, and the header where it is repeated."""
    # Only the rows that could be notes are looked at one by one, which is slow.
    nearly_empty = (body != "").to_numpy().sum(axis=1) <= 2
    first_named = min(named)
    like_the_header = (body[first_named] == titles[first_named]).to_numpy()
    first = body.index == body.index.min()
    suspects = body[nearly_empty | like_the_header | first].head(_MOST_ROWS_SUSPECTED)
    data_columns = [column for column, name in named.items() if name not in ("region", "sex")]
    header = list(titles.values())
    notes = [row for row, cells in suspects.iterrows() if _is_note(cells, header, data_columns)]
    return body.drop(index=notes) if notes else body


def _one_of_rivals(
    name: str, rivals: list[int], body: pd.DataFrame, titles: dict[int, str], account: Account
) -> int:
    """Beside a province, a country adds nothing; and a plain title beats one that resembles it."""
    sample = body.head(_SAMPLED_ROWS)
    chosen = [column for column in rivals if (sample[column] != "").any()] or rivals[:1]
    if name == "region":
        places = [c for c in chosen if not any(map(is_total, sample[c].unique()))]
        chosen = [column for column in places if body[column].nunique() > 1] or places[:1]
    if len(chosen) > 1:
        chosen = [column for column in chosen if header_key(titles[column]) in HEADERS] or chosen
    if len(chosen) > 1 and len(sample[chosen].drop_duplicates()) == sample[chosen].nunique().min():
        # A code and its label say the same.
        chosen = [max(chosen, key=lambda column: sample[column].str.len().mean())]
    if len(chosen) != 1:
        raise InputError(
            f"{listed(titles[column] for column in rivals)} could each be `{name}`. Name the right"
            f" one, as in {account.hint('columns', {name: rivals[0] + 1})}."
        )
    return chosen[0]


def persons_cells(
    head: pd.DataFrame, body: pd.DataFrame, names: Names, relabelling: Relabelling, account: Account
) -> pd.DataFrame:
    """Indexed by row number."""
    titles = lowest_titles(head)
    by_words, hinted = column_names(head, names)
    wanted = set(names.expected.names) - set(hinted.values())
    named = {column: name for column, name in by_words.items() if name in wanted} | hinted
    if not named:
        return pd.DataFrame(index=body.index)
    body = _without_notes(body, titles, named)
    for name, values in account.source.where.items():
        columns = columns_called(name, titles, names.grid.other_titles)
        columns = columns or [column for column in named if named[column] == name]
        if len(columns) != 1:
            raise InputError(
                f"`where` names the column {name}, which the header does not have exactly once."
            )
        kept = rows_wanted(body[columns[0]], values, names.grid.codes.get(columns[0], {}))
        if not kept.any():
            raise no_row_has(name, values, body[columns[0]], personal=True)
        account.say(
            "understood.where",
            "{count:,} row(s) left out by `where` on {name}",
            count=(~kept).sum(),
            name=name,
        )
        body = body[kept]

    titled = [column for column, title in titles.items() if title]
    if names.grid.separator and titled:
        spilled = (body.loc[:, body.columns > max([*titled, *named])] != "").any(axis=1)
        if spilled.any():
            raise InputError(
                f"row {spilled.idxmax()} has more cells than the header. Put quotation marks around"
                " values that hold the separator."
            )
    used = {}
    for name in dict.fromkeys(named[column] for column in sorted(named)):
        rivals = [column for column in sorted(named) if named[column] == name]
        is_alone = len(rivals) == 1
        used[rivals[0] if is_alone else _one_of_rivals(name, rivals, body, titles, account)] = name
    body = relabelling.in_labels(body, titles, used)
    body = without_ignored(body, titles, account)

    readings = [
        term(name)
        if key(titles[column]) == key(name)
        else say(
            "understood.column_as",
            "{label} as {meaning}",
            label=titles[column] or column + 1,
            meaning=term(name),
        )
        for column, name in used.items()
    ]
    account.say("understood.columns", "columns {readings}", readings=join(", ", readings))
    unused = [titles[column] for column in titled if column not in used]
    if unused:
        account.say("understood.not_used", "not used: {names}", names=listed(unused, 20, ", "))
    return body[list(used)].set_axis(list(used.values()), axis=1)
