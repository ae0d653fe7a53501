"""A printed table's one column of labels may hold two things, one indented under the other."""

import re
from dataclasses import replace

import numpy as np

from lifetab.intake.account import Account
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.blocks import ADDED_COLUMN, Block
from lifetab.intake.layouts.body import has_figures
from lifetab.intake.layouts.header import Names, column_names
from lifetab.intake.meanings import labels

# Our own limits, which bound the time that the search takes.
_COLUMNS_SEARCHED = 3
_ROWS_SEARCHED = 60
_ROWS_SEARCHED_FOR_INDENTS = 200
_ONE_SEX = ("female", "male")


def _without_indents(block: Block) -> Block:
    """Some agencies indent labels with dots, as in `..0-4`, or `.5` for age 5."""
    body = block.body.copy(deep=False)
    for column in body.columns[:_COLUMNS_SEARCHED]:
        texts = [text for text in body[column].head(_ROWS_SEARCHED_FOR_INDENTS).tolist() if text]
        indented = [text for text in texts if re.match(r"\.+\w", text)]
        # Figures such as .5 are no labels, and they have no `.85+` among them.
        if len(indented) > len(texts) / 2 and not all(map(cues.is_number, indented)):
            body[column] = body[column].str.replace(r"^\.+([^.])", r"\1", regex=True)
    return replace(block, body=body)


def _with_ages_in_one_column(block: Block, names: Names, account: Account) -> Block:
    """Groups may have one column and their single ages the next, with each row in one of them."""
    named, hinted = column_names(block.head, names)
    columns = [column for column, name in named.items() if name == "age"]
    if len(columns) != 2 or "age" in hinted.values():
        return block
    first, second = (block.body[column] for column in columns)
    if ((first != "") & (second != "")).any() or not (any(first) and any(second)):
        return block
    body, head = block.body.copy(deep=False), block.head.copy()
    body[columns[0]] = first + second
    body[columns[1]] = head[columns[1]] = ""
    account.say(
        "understood.two_age_columns",
        "the ages from columns {first} and {second} together",
        first=columns[0] + 1,
        second=columns[1] + 1,
    )
    return replace(block, head=head, body=body)


def _sexes_of_rows(texts: list[str]) -> list[str]:
    """The sex of each row that is indented. A row that heads others, or a footnote, has none."""
    meanings = labels.sex_meanings(text for text in dict.fromkeys(texts) if not cues.is_age(text))
    sexes = [meanings.get(text, "") for text in texts]
    for place, sex in enumerate(sexes):
        # `Total` and `Unknown` may also be an age or a place, which has its own rows of sexes.
        follows_a_head = place > 0 and not sexes[place - 1]
        has_sexes_under_it = place + 1 < len(sexes) and sexes[place + 1] in _ONE_SEX
        if sex not in _ONE_SEX and has_sexes_under_it and not follows_a_head:
            sexes[place] = ""
    return sexes


def _has_sexes_under_other_labels(texts: list[str], has_counts: np.ndarray) -> bool:
    sexes = _sexes_of_rows(texts)
    starts = [place for place in range(len(sexes) - 2) if not sexes[place] and sexes[place + 1]]
    if not starts or any(sexes[: starts[0]]):
        return False
    heads = {texts[place] for place in starts}
    if len(heads) < 2 or "" in heads or any(map(labels.is_derived, heads)):
        return False
    # The titles of sections have no counts, and are read elsewhere unless they are ages.
    if not has_counts[starts].all() and not cues.run_as_ages(texts[place] for place in starts):
        return False
    return all(set(_ONE_SEX) <= set(sexes[place + 1 : place + 4]) for place in starts[:-1])


def _with_sexes_apart(block: Block, names: Names, account: Account) -> Block:
    """`Males` and `Females` under each age, year or place get a column of their own."""
    if "sex" not in names.expected.keys or names.source.sex or block.head.empty:
        return block
    named, hinted = column_names(block.head, names)
    if "sex" in (*named.values(), *hinted.values()):
        return block
    for column in block.body.columns[:_COLUMNS_SEARCHED]:
        to_the_right = block.body.loc[:, block.body.columns > column]
        opening = block.body[column].head(_ROWS_SEARCHED).tolist()
        if not set(_ONE_SEX) <= set(labels.sex_meanings(filter(str.strip, opening)).values()):
            continue
        if not _has_sexes_under_other_labels(opening, has_figures(to_the_right[:_ROWS_SEARCHED])):
            continue
        body, has_counts = block.body.copy(deep=False), has_figures(to_the_right)
        sexes = np.array(_sexes_of_rows(body[column].tolist()), object)
        is_indented = sexes != ""
        body[column] = body[column].mask(is_indented).ffill().fillna("")
        # The counts beside an age or a place are those of both sexes.
        sexes[~is_indented & has_counts] = "both"
        body[ADDED_COLUMN] = sexes.astype(str)
        is_only_a_head = ~is_indented & ~has_counts & np.append(is_indented[1:], False)
        head = block.head.copy()
        head[ADDED_COLUMN] = [""] * (len(head) - 1) + ["sex"]
        account.say(
            "understood.nested_sexes",
            "the sexes from the rows under each label of column {number}",
            number=column + 1,
        )
        return replace(block, head=head, body=body[~is_only_a_head])
    return block


def unnested(block: Block, names: Names, account: Account) -> Block:
    """The block with one plain column for its ages, and one for its sexes."""
    block = _with_ages_in_one_column(_without_indents(block), names, account)
    return _with_sexes_apart(block, names, account)


def with_named_subtotals(ages: list[str]) -> list[str]:
    """A `Total` between two ages that follow one another is that of the ages since the last one.

    It gets their range as its label, and is then checked as any subtotal is.
    """
    named = list(ages)
    first = end = None  # of the run of ages so far
    subtotals: set[str] = set()
    for place, text in enumerate(ages):
        age = cues.age_of(text)
        if age is not None:
            if age[0] != end:
                first = age[0]
            end = None if age[1] is None else age[0] + (age[1] or 1)
            continue
        if labels.is_total(text) and first is not None and end is not None:
            following = cues.age_of(ages[place + 1]) if place + 1 < len(ages) else None
            goes_on = following is not None and following[0] == end
            if goes_on or (text in subtotals and first > 0):
                named[place] = f"{first}-{end - 1}"
                subtotals.add(text)
        first = end = None
    # The total of all ages may stand anywhere in a list that is sorted, but only in one place.
    ranges = {new for new, old in zip(named, ages, strict=True) if new != old}
    return named if len(ranges) > 1 else ages
