"""The rows under a header: which of them are data, and the labels that they leave out."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from lifetab.intake.account import Account, listed
from lifetab.intake.layouts import cues
from lifetab.intake.meanings import labels
from lifetab.phrases import say

FOOTNOTE = re.compile(r"(?i)(sources?|notes?|منبع|م[اأ]خذ|توضیح\w*) ?:|[*#†] ?\w|```")
_PLAIN_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?"


def has_figures(cells: pd.DataFrame) -> np.ndarray:
    """Which rows have a figure in one of these columns."""
    found = np.zeros(len(cells), bool)
    for column in cells:
        open_rows = np.flatnonzero(~found)
        if not open_rows.size:
            break
        texts = cells[column].iloc[open_rows]
        plain = texts.str.fullmatch(_PLAIN_NUMBER).to_numpy()
        found[open_rows[plain]] = True
        found[open_rows[~plain]] = cues.where_true(cues.is_figure, texts[~plain]).to_numpy()
    return found


def _is_label(text: str, name: str) -> bool:
    if name == "age":
        return cues.is_age(text)
    if name == "sex":
        return cues.reads(labels.parse_sex, text) and not labels.is_total(text)
    return name in ("year", "date") and cues.is_time(text)


def _lacks_its_figure(row: Mapping[int, str], keys: Mapping[int, str]) -> bool:
    """Whether a row without figures is one of data all the same, and so an error to report."""
    texts = [text for text in row.values() if text]
    if any(map(cues.is_prose, texts)) or FOOTNOTE.match(texts[0]):
        return False
    read = {name for column, name in keys.items() if _is_label(row[column], name)}
    if "age" in read:
        return True
    # A year or a sex that stands alone is the title of a section.
    return bool(read) and (len(set(texts)) > 1 or "age" not in keys.values())


def _is_closing_remark(row: Mapping[int, str], keys: Mapping[int, str]) -> bool:
    """As `Last updated: | 2023`, which has a figure but is no row of the table."""
    first = next(text for text in row.values() if text)
    is_labelled = any(_is_label(row[column], name) for column, name in keys.items())
    return not is_labelled and bool(first.endswith(":") or FOOTNOTE.match(first))


def _is_numbered_note(cells: Sequence[str]) -> bool:
    """As `1 | Provisional figures`, under a table whose ages have gone far beyond 1."""
    texts = [text for text in cells if text]
    return (
        len(texts) == 2 and bool(re.fullmatch("[1-9]", texts[0])) and not cues.is_figure(texts[1])
    )


def _years_alone(body: pd.DataFrame, keys: Mapping[int, str], figures: Sequence[int]) -> np.ndarray:
    """A year that is centred over a section's figures is its title, and no count."""
    found = np.zeros(len(body), bool)
    if len(figures) < 2 or not keys or "year" in keys.values():
        return found
    is_unlabelled = (body[list(keys)] == "").all(axis=1).to_numpy()
    for place in np.flatnonzero(is_unlabelled[:-1] & ~is_unlabelled[1:]):
        texts = [text for text in body.iloc[place] if text]
        found[place] = len(texts) == 1 and cues.is_year(texts[0])
    return found


def data_rows(body: pd.DataFrame, keys: Mapping[int, str], figures: Sequence[int]) -> np.ndarray:
    """Which rows are data. The others are titles of sections, lines of units, and footnotes."""
    is_data = has_figures(body[list(figures)]) & ~_years_alone(body, keys, figures)
    is_remark = np.zeros(len(body), bool)
    # A line of units under the header has dashes for the columns that have none, and no label.
    if len(body) and set(body.iloc[0]) == {"", "-"}:
        is_data[0] = False
    for place in np.flatnonzero(is_data)[::-1]:
        if not _is_closing_remark(body.iloc[place].to_dict(), keys):
            break
        is_data[place], is_remark[place] = False, True
    last = np.flatnonzero(is_data).max(initial=-1)
    others = np.flatnonzero(~is_data & ~is_remark)
    for place, cells in zip(others, body.iloc[others].to_numpy().tolist(), strict=True):
        row = dict(zip(body.columns, cells, strict=True))
        is_data[place] = any(cells) and _lacks_its_figure(row, keys)
        if place > last >= 0 and _is_numbered_note(cells):
            is_data[place] = False
        if place > last >= 0 and not is_data[place]:
            break  # the footnotes have begun, and they may be numbered like ages
    return is_data


def without_derived_rows(
    body: pd.DataFrame, columns: Collection[int], account: Account
) -> pd.DataFrame:
    """A median age or a sex ratio may stand among the counts."""
    for column in columns:
        derived = cues.where_true(
            lambda text: not cues.is_age_label(text) and labels.is_derived(text), body[column]
        )
        if derived.any() and not derived.all():
            what = say(
                "left_out.rows_of",
                "{count:,} row(s) of {labels}",
                count=derived.sum(),
                labels=listed(body.loc[derived, column].unique()),
            )
            account.leave_out(
                what, say("left_out.not_counts", "they are not counts"), derived.idxmax()
            )
            body = body[~derived]
    return body


def filled_down(
    body: pd.DataFrame, is_data: np.ndarray, titles: Mapping[int, str], account: Account
) -> pd.DataFrame:
    """A label that is written only at the top of its block. `titles` has the columns to try."""
    body = body.copy(deep=False)
    for column, title in titles.items():
        blank = (body[column] == "").to_numpy()
        # Blocks of two rows or more leave at least half blank. Fewer blanks are omissions.
        if not is_data.any() or blank[is_data].mean() < 0.5:
            continue
        # A label may have a row to itself, but a footnote that has one is no label.
        stands_alone = ~is_data & ~blank & np.append(is_data[1:] | ~blank[1:], False)
        stands_alone |= ~is_data & ~blank & np.append(blank[1:], False)
        filled = body[column].where(~blank & (is_data | stands_alone)).ffill()
        if filled[is_data].notna().all():
            body[column] = filled.fillna("")
            account.say("understood.carried_down", "each {name} carried down its block", name=title)
    return body
