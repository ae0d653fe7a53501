"""What the header says of each column of figures: its sex, year, age, measure and unit."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from lifetab.intake.account import Account
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.age_columns import FEWEST_ALIKE
from lifetab.intake.layouts.header import KEYS, Names, is_a_unit_alone
from lifetab.intake.layouts.relabelling import IGNORE
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.headings import heading
from lifetab.intake.meanings.lexicon import meaning_of
from lifetab.intake.meanings.vocabulary import further_column
from lifetab.phrases import term


@dataclass
class ColumnLabels:
    title: str = ""  # all its header's cells, as messages show them
    keys: dict[str, str] = field(default_factory=dict)  # its sex, year and age, as text
    others: dict[int, str] = field(default_factory=dict)  # by header row: words such as Urban
    measure: str | None = None
    is_hinted: bool = False
    total: bool = False
    derived: bool = False  # a rate, a share or a median
    ignored: bool = False
    has_persons: bool = False  # a word that may mean both sexes, or merely be the unit
    scale: float | None = None
    as_of: str | None = None


def _repeating_groups(below: Mapping[int, str]) -> list[list[int]]:
    """The columns of each round of labels such as Total, Male, Female."""
    groups: list[list[int]] = []
    for column, text in below.items():
        if not groups or (text and text in (below[other] for other in groups[-1])):
            groups.append([])
        groups[-1].append(column)
    return groups


def _spanned(
    row: Mapping[int, str], lower: list[dict[int, str]], breaks: set[int]
) -> dict[int, str]:
    """An upper title holds for the blank cells beside it, as a merged cell does."""
    below = lower[0]
    groups = _repeating_groups(below)
    titles = [
        [row[column] for column in group if row[column] and below[column]] for group in groups
    ]
    if len(groups) > 1 and all(len(each) == 1 for each in titles):
        # Each round has one title, which may stand over its middle.
        return {
            column: row[column] or (each[0] if any(cells[column] for cells in lower) else "")
            for group, each in zip(groups, titles, strict=True)
            for column in group
        }
    spanned, current = {}, ""
    for column, text in row.items():
        current = text or ("" if column in breaks else current)
        spanned[column] = current
    distinct = set(row.values()) - {""}
    return dict.fromkeys(row, distinct.pop()) if _is_centred(row, below, distinct) else spanned


def _is_centred(row: Mapping[int, str], below: Mapping[int, str], distinct: set[str]) -> bool:
    """A lone year over the middle of the sexes is the year of them all."""
    is_one_round = len(_repeating_groups(below)) == 1
    return len(distinct) == 1 and is_one_round and all(map(cues.is_year, distinct))


def _with_ages_apart(row: dict[int, str]) -> list[dict[int, str]]:
    """PxWeb joins two rows into one, as in `0 Deaths` and `100 - Deaths`. They are parted again."""
    texts = [text for text in row.values() if text]
    if len(texts) < FEWEST_ALIKE or any(map(cues.is_age_label, texts)):
        return [row]
    for space in re.finditer(" ", texts[0]):
        ending = texts[0][space.start() :]
        ages = [text.removesuffix(ending) for text in texts if text.endswith(ending)]
        if len(ages) == len(texts) and all(map(cues.is_age_label, ages)) and cues.run_as_ages(ages):
            endings = {column: ending.strip() if text else "" for column, text in row.items()}
            return [endings, {column: text.removesuffix(ending) for column, text in row.items()}]
    return [row]


def _with_wrapped_ages_joined(rows: list[dict[int, str]]) -> list[dict[int, str]]:
    """A narrow column may have `5-` over `9`, and `Under` over `1`."""
    upper, lower = rows[-2:]
    are_cut = [upper[column].endswith("-") and lower[column].isdecimal() for column in upper]
    joined = {column: f"{upper[column]} {lower[column]}".strip() for column in upper}
    if sum(are_cut) < FEWEST_ALIKE or not all(
        map(cues.is_age_label, filter(None, joined.values()))
    ):
        return rows
    return [*rows[:-2], joined]


def _spanned_rows(head: pd.DataFrame) -> list[dict[int, str]]:
    rows = [dict(zip(head.columns, cells, strict=True)) for cells in head.to_numpy().tolist()]
    if len(rows) > 1:
        rows = _with_wrapped_ages_joined(rows)
    rows[-1:] = _with_ages_apart(rows[-1])
    # A last row of units may have few cells, and then the row above it is not one of spans.
    fullest = max(range(len(rows)), key=lambda place: (sum(map(bool, rows[place].values())), place))
    spanned: list[dict[int, str]] = []
    breaks: set[int] = set()
    for place, row in enumerate(rows):
        spanned.append(_spanned(row, rows[place + 1 :], breaks) if place < fullest else row)
        texts = list(spanned[-1].values())
        breaks |= {
            c for c, text, left in zip(row, texts, ["", *texts], strict=False) if text != left
        }
    return spanned


def _is_no_sex(text: str) -> bool:
    return len(text) > 1 and not text.isdigit() and labels.sex_meanings([text]) == {text: "unknown"}


def _read_cell(
    text: str, place: int, kinds: Collection[str], sexes: Mapping[str, str], found: ColumnLabels
) -> None:
    """`kinds` are the labels that the cell's row spreads over the columns."""
    if "age" in kinds and cues.is_age(text):
        found.keys["age"] = text
        return
    if cues.is_time(text):
        found.keys["year"] = text
        return
    if cues.is_number(text) and text in sexes:
        found.keys["sex"] = sexes[text]
        return
    said = heading(text)
    found.scale = said.scale or found.scale
    found.as_of = said.as_of or found.as_of
    further = further_column(text)
    if said.derived or labels.is_derived(text) or (further and further.role == "derived"):
        found.derived = True
    if said.measure and (said.measure != "count" or not found.measure):
        found.measure = said.measure
    if said.date or said.year:
        found.keys["year"] = said.date or said.year or ""
    if said.age and "age" in kinds:
        found.keys["age"] = said.age

    if "age" in kinds and said.sex and labels.is_unknown(" ".join(said.rest)):
        found.keys["age"] = "unknown"
        said = replace(said, rest=())

    is_bare = not (said.age or said.year or said.date)
    if "age" in kinds and is_bare and (labels.is_total(text) or labels.is_unknown(text)):
        found.keys["age"] = text
    elif text in sexes:
        found.keys["sex"] = sexes[text]
    elif sexes and _is_no_sex(text):
        found.keys["sex"] = "unknown"
        return
    elif said.sex and meaning_of(said.sex, "people"):
        found.has_persons = True
    elif said.sex and not said.total and not said.rest and cues.reads(labels.parse_sex, said.sex):
        found.keys["sex"] = labels.parse_sex(said.sex)
    found.total |= said.total or labels.is_total(text)
    # A small word that stands alone is a name, as the province of Van is no Dutch `of`.
    if cues.is_number(text) or (meaning_of(text, "stop") and len(text) > 2 and text not in sexes):
        found.others[place] = text
    elif said.rest and not labels.is_unknown(text):
        is_all_unknown = is_bare and not (said.sex or said.measure)
        found.others[place] = text if is_all_unknown else " ".join(said.rest)
    elif labels.is_unknown(text) and not (sexes or "age" in kinds):
        found.others[place] = text


def _share_units(last_row: Mapping[int, str], found: dict[int, ColumnLabels]) -> None:
    """A unit under the titles is often written once, for all the columns of the same measure."""
    written = [column for column, text in last_row.items() if text]
    for column, each in found.items():
        # It stands at the left of its columns, or else it is centred under them.
        nearest = max((other for other in written if other <= column), default=None)
        if nearest is None and len(written) == 1:
            nearest = written[0]
        if nearest is None or not is_a_unit_alone(last_row[nearest]):
            continue
        if each.measure == found[nearest].measure and not each.scale:
            each.scale = found[nearest].scale


def with_numbered_weeks(head: pd.DataFrame, account: Account) -> pd.DataFrame:
    """For a table whose ages run down. Columns numbered from 1 to 52 or 53 are then weeks."""
    numbers = [text for text in head.iloc[-1] if text.isdecimal()] if len(head) else []
    if numbers not in ([str(week + 1) for week in range(weeks)] for weeks in (52, 53)):
        return head
    account.say("understood.weeks", "the columns 1 to {last} as weeks", last=term(numbers[-1]))
    head = head.copy()
    head.iloc[-1] = [f"week {text}" if text.isdecimal() else text for text in head.iloc[-1]]
    return head


def column_labels(head: pd.DataFrame, names: Names, *, lacks_sex: bool) -> dict[int, ColumnLabels]:
    """`head` has only the columns that do not label the rows."""
    found = {column: ColumnLabels() for column in head}
    for column in head:
        found[column].measure = names.hinted("", column)
        found[column].is_hinted = found[column].measure is not None
    if head.empty:
        return found
    top_cells = names.grid.cells[names.grid.cells.index.isin(head.index)].to_numpy().ravel()
    rows = _spanned_rows(head)
    for place, row in enumerate(rows):
        texts = list(row.values())
        is_one_text = len(set(texts) - {""}) == 1
        kinds = cues.labels_across(texts)
        sexes = cues.sexes_among(texts, top_cells)
        if lacks_sex and not sexes:
            sexes = cues.coded_sexes(texts)
        for column, text in row.items():
            if not text:
                continue
            each = found[column]
            if text != IGNORE and text not in each.title.split(" / "):
                each.title = f"{each.title} / {text}" if each.title else text
            by_hint = names.hinted(text, column, texts)
            by_words = names.of_row(pd.Series({column: text})).get(column) if text != "Lx" else None
            if text == IGNORE:
                each.ignored = True
            elif by_hint:
                each.measure, each.is_hinted = by_hint, True
                each.scale, each.as_of = heading(text).scale, heading(text).as_of
            elif is_one_text and cues.is_number(text) and is_a_unit_alone(text):
                each.scale = heading(text).scale
            elif by_words in names.expected.values and not names.expected.adds_up:
                # Rates and probabilities, whose titles the caller knows better than we do.
                each.measure = by_words
                if text not in names.expected.titles and text in sexes:
                    each.keys["sex"] = sexes[text]
            elif by_words not in KEYS or text in sexes or cues.is_age(text):
                _read_cell(text, place, kinds, sexes, each)
                is_measure = by_words is not None and by_words not in KEYS
                if is_measure and each.measure in (None, "count"):
                    each.measure = by_words
                    each.others.pop(place, None)
    if len(rows) > 1:
        _share_units(rows[-1], found)
    for each in found.values() if lacks_sex else ():
        if each.has_persons:
            each.keys.setdefault("sex", "both")
    return found
