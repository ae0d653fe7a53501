"""The rows under a header: which of them are data, and the labels that they leave out."""

import re
from collections.abc import Mapping

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import key

_FOOTNOTE = re.compile(r"(?i)(sources?|notes?|منبع|م[اأ]خذ|توضیح\w*) ?:|[*#†] ?\w|```")


def filtered(
    body: pd.DataFrame, header: pd.Series, where: Mapping[str, str | list[str]]
) -> pd.DataFrame:
    for name, wanted in where.items():
        columns = header.index[header.map(key) == key(name)]
        if len(columns) != 1:
            raise InputError(
                f"`where` names the column {name}, which the header does not have exactly once."
            )
        allowed = {key(value) for value in ([wanted] if isinstance(wanted, str) else wanted)}
        body = body[
            body[columns[0]].isin(
                [text for text in body[columns[0]].unique() if key(text) in allowed]
            )
        ]
        if body.empty:
            raise InputError(f"no row has that {name}. Correct `where`.")
    return body


def without_breakdowns(
    body: pd.DataFrame, others: pd.Series, understood: list[str]
) -> pd.DataFrame:
    """For a further column, such as urban or rural, whose total is there already."""
    for column, name in others[others != ""].items():
        values = body[column].value_counts()
        totals = [text for text in values.index[:200] if is_total(text)]
        if len(totals) == 1 and 1 < len(values) <= 200 and values[totals[0]] > 1:
            body = body[body[column] == totals[0]]
            understood.append(f"only the rows whose {name} is {totals[0]}")
    return body


def without_notes(
    body: pd.DataFrame, header: pd.Series, named: pd.Series, personal: bool
) -> pd.DataFrame:
    """Drops footnotes, section titles, lines of units, and the header where it is repeated."""
    marker = body.index[body.iloc[:, 0] == "footnoteSeqID"]
    body = body[body.index < marker[0]] if len(marker) else body
    filled = sum((body[column] != "").to_numpy(int) for column in body)
    data = [column for column, name in named.items() if name not in ("region", "sex")]
    suspects = body[
        (filled <= 2)
        | (body[named.index[0]] == header[named.index[0]]).to_numpy()
        | (body.index == body.index.min())
    ]

    def is_note(row: pd.Series) -> bool:
        texts = [tidy(cell) for cell in row if cell]
        numbers = [text for text in texts if re.fullmatch(r"[-+<\d.,٫٬ /]*\d[-+\d.,٫٬ /]*", text)]
        if (
            row.equals(header)
            or _FOOTNOTE.match(texts[0])
            or (len(texts) > 2 and not personal and not re.search(r"\d", "".join(texts)))
        ):
            return True
        return (
            len(texts) <= (1 if personal else 2)
            and not numbers
            and not (personal and row[data].ne("").any() and len(texts[0]) < 20)
        )

    notes = [row for row, cells in suspects.head(10_000).iterrows() if is_note(cells)]
    return body.drop(index=notes) if notes else body


def filled_down(table: pd.DataFrame, understood: list[str]) -> pd.DataFrame:
    """A region, year or sex that is written only at the top of its block."""
    for name in (name for name in table if name in ("region", "year", "date", "sex")):
        blank = table[name] == ""
        if len(table) and blank.mean() >= 0.5 and not blank.iloc[0]:
            table[name] = table[name].mask(blank).ffill()
            understood.append(f"each {name} carried down its block")
    return table
