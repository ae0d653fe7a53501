"""Rows just under a header that are neither titles of columns nor data.

Printed tables number their columns there, and workbooks of time series describe each column.
"""

import re
from dataclasses import replace

import pandas as pd

from lifetab.intake.account import Account, listed
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.blocks import Block
from lifetab.intake.meanings.vocabulary import further_column
from lifetab.phrases import say

# These limits are our own judgement.
_ROWS_SEARCHED_FOR_SECTIONS = 3000
_FEWEST_NUMBERED_COLUMNS = 3
_MOST_DESCRIPTIONS = 12
# A spreadsheet takes (3) for a negative number.
_COLUMN_NUMBER = re.compile(r"[(\[-]?([0-9]{1,3})[)\]]?")
_COLUMN_LETTER = re.compile(r"[(\[]?[^\W\d_][)\]]?")


def _is_title_of_a_section(cells: pd.DataFrame, place: int, end_of_header: int) -> bool:
    """Whether a cell stands alone in its row, as a later section's title does in that column."""
    columns = cells.columns[(cells.iloc[place] != "").to_numpy()]
    if len(columns) != 1:
        return False
    is_filled = cells.iloc[end_of_header + 1 :].head(_ROWS_SEARCHED_FOR_SECTIONS) != ""
    stands_alone = (is_filled.sum(axis=1) == 1).to_numpy()
    in_its_column = is_filled[columns[0]].to_numpy()
    return bool((stands_alone[:-1] & in_its_column[:-1] & ~stands_alone[1:]).any())


def without_section_titles(cells: pd.DataFrame, places: list[int]) -> list[int]:
    """`Males`, centred over the first section, looks like the header's last row, or its first."""
    while len(places) > 1 and _is_title_of_a_section(cells, places[-1], places[-1]):
        places = places[:-1]
    if len(places) > 1 and _is_title_of_a_section(cells, places[0], places[-1]):
        is_a_sex = any(map(cues.sex_word, cells.iloc[places[0]]))
        return places[1:] if is_a_sex else places
    return places


def _numbers_the_columns(row: list[str], next_row: list[str]) -> bool:
    """As `(1) (2) (3)` does, or `A 1 2 3`, in which letters mark the columns of labels."""
    texts = [text for text in row if text]
    lettered = 0
    while lettered < len(texts) and _COLUMN_LETTER.fullmatch(texts[lettered]):
        lettered += 1
    matches = [_COLUMN_NUMBER.fullmatch(text) for text in texts[lettered:]]
    numbers = [int(match[1]) for match in matches if match]
    if len(texts) < _FEWEST_NUMBERED_COLUMNS or len(numbers) < max(len(matches), 2):
        return False
    if numbers[0] > 1 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        return False
    if lettered:
        # `M 1 2` may be a row of data, but no sex is called A.
        return texts[0].strip("([])").casefold() in ("a", "а")
    if not texts[0].isdigit():
        return True
    # Bare numbers may be an age and its deaths. They are not if the ages start after them.
    label = next((text for text in next_row if text), "")
    age = cues.age_of(label)
    if age is None:
        return not cues.is_number(label)
    return age[0] == 0 and (numbers[0] == 1 or not label.isdigit())


def _without_column_numbers(block: Block, account: Account) -> Block:
    rows = block.body.head(2).to_numpy().tolist()
    if len(rows) < 2 or not _numbers_the_columns(*rows):
        return block
    first = block.body.index[0]
    account.leave_out(
        say("row", "row {row}", row=first),
        say("left_out.numbers_columns", "it numbers the columns"),
        first,
    )
    # Each printed page has the row again, under its own copy of the header.
    is_the_same = (block.body == block.body.iloc[0]).all(axis=1)
    follows_titles = block.body.shift().isin(block.head.iloc[-1].tolist()).all(axis=1)
    is_numbering = is_the_same & (follows_titles | (block.body.index == first))
    return replace(block, body=block.body[~is_numbering])


def _count_of_descriptions(rows: list[list[str]]) -> int:
    """Most descriptions are words, as the last one is. A few, such as `No. Obs`, are numbers."""
    are_words = []
    for label, *cells in rows:
        is_a_key = cues.is_age_label(label) or cues.is_time(label) or cues.sex_word(label)
        if is_a_key or not label or cues.is_number(label) or not all(cells):
            break
        are_words.append(not cues.has_counts(cells))
    while are_words and not are_words[-1]:
        are_words.pop()
    if sum(are_words) < 3 or sum(are_words) <= len(are_words) / 2:
        return 0
    return len(are_words)


def _without_descriptions(block: Block, account: Account) -> Block:
    """A row that gives the columns' units joins the header, since they count."""
    count = _count_of_descriptions(block.body.head(_MOST_DESCRIPTIONS).to_numpy().tolist())
    after = block.body.iloc[count : count + 1, 0]
    if not count or not any(map(cues.is_time, after)):
        return block
    described = block.body.iloc[:count].copy()
    names = described.iloc[:, 0].tolist()
    account.leave_out(
        say("left_out.rows_labelled", "the rows {labels}", labels=listed(names)),
        say("left_out.describe_columns", "they describe the columns"),
        described.index[0],
    )
    described.iloc[:, 0] = ""
    meanings = [further_column(name) for name in names]
    are_units = [each is not None and each.subject in ("unit", "scale") for each in meanings]
    head = pd.concat([block.head, described[are_units]])
    return replace(block, head=head, body=block.body.iloc[count:])


def without_preliminaries(block: Block, account: Account) -> Block:
    if block.head.empty:
        return block
    return _without_descriptions(_without_column_numbers(block, account), account)
