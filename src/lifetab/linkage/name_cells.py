"""From the cells of the names to the words of each role, however they were spread over columns.

A list with a column for each role says which words are which. In a full name they are guessed.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Ints, Mask
from lifetab.linkage.placeholders import far_too_common
from lifetab.linkage.spelling import read_cell

GIVEN, FAMILY, FATHER = ROLES = range(3)
# These limits are our own judgement.
_ODDS_OF_A_ROLE = 4  # at which a word's use in other records settles its role in a full name
_CLEARLY_BETTER = 0.1  # by which one end of the full names must tell the sex better than the other

_CHILD_OF = "[sd]/o|son of|daughter of|فرزند"
_RELATION = rf",?\s(?:{_CHILD_OF}|[wc]/o|wife of|همسر)\.?\s"

Words = tuple[str, ...]


class Divided(NamedTuple):
    parts: list[Words]  # every distinct run of words; the first has none
    of_role: Ints  # shaped (record, role): places in `parts`
    loose: Mask  # the roles were guessed
    was_placeholder: Mask


class _Parts:
    """Numbers each distinct run of words."""

    def __init__(self) -> None:
        self._numbers: dict[Words, int] = {(): 0}

    def number(self, words: Words) -> int:
        return self._numbers.setdefault(words, len(self._numbers))

    def all(self) -> list[Words]:
        return list(self._numbers)

    def read(self, column: pd.Series, *, given: bool, family: bool) -> tuple[Ints, Mask]:
        """Each cell's words, and whether it has a placeholder. Distinct cells are read once."""
        codes, texts = column.factorize()
        cells = [
            read_cell(text, may_hold_given_name=given, may_hold_family_name=family)
            for text in texts.tolist()
        ]
        numbers = np.array([self.number(cell.words) for cell in cells], np.int32)
        return numbers[codes], np.array([cell.is_placeholder for cell in cells], bool)[codes]


class _Usage:
    """How the records with a column for each name use each word."""

    def __init__(self, parts: list[Words], of_role: Ints) -> None:
        self._given: Counter[str] = Counter()
        self._family: Counter[str] = Counter()
        for role, counter in ((GIVEN, self._given), (FATHER, self._given), (FAMILY, self._family)):
            numbers, counts = np.unique(of_role[:, role], return_counts=True)
            for number, count in zip(numbers.tolist(), counts.tolist(), strict=True):
                counter.update(dict.fromkeys(parts[number], count))

    def odds_of_given(self, word: str) -> float:
        return (self._given.get(word, 0) + 0.3) / (self._family.get(word, 0) + 0.3)

    def lean(self, words: Words) -> float:
        """Above 0 if the given name seems to come first, and below if it comes last."""
        return float(np.log(self.odds_of_given(words[0]) / self.odds_of_given(words[-1])))


def _tells_the_sex(words: list[str], sexes: pd.Series) -> float:
    """How often two records with the same word are of the same sex."""
    counts = pd.DataFrame({"word": words, "sex": sexes.to_numpy()}).dropna().value_counts()
    of_word = counts.groupby("word").sum()
    return (counts * (counts - 1)).sum() / max((of_word * (of_word - 1)).sum(), 1)


def _family_comes_first(names: list[Words], sexes: pd.Series, usage: _Usage) -> bool:
    """In one list's full names. The other lists show it, or else the sexes do."""
    leans = np.sign([usage.lean(words) for words in names])
    if abs(leans.sum()) > 3 * np.sqrt(np.abs(leans).sum()):
        return bool(leans.sum() < 0)
    first, last = (_tells_the_sex([words[end] for words in names], sexes) for end in (0, -1))
    return last > first + _CLEARLY_BETTER


def _divided(
    words: Words, family_first: bool, has_father: bool, usage: _Usage
) -> tuple[Words, Words, Words]:
    """Middle words are taken for the father's name, unless others bear them as family names."""
    if len(words) == 1:
        is_family_name = usage.odds_of_given(words[0]) < 1 / _ODDS_OF_A_ROLE
        return ((), words, ()) if is_family_name else (words, (), ())
    family_first |= len(words[-1]) == 1 < len(words[0])  # as in `Smirnov Y. F.`
    lean = usage.lean(words)
    if abs(lean) > 2 * np.log(_ODDS_OF_A_ROLE):
        family_first = lean < 0
    family = [word for word in words[1:-1] if usage.odds_of_given(word) < 1 / _ODDS_OF_A_ROLE]
    rest = [word for word in words[1:-1] if word not in family]
    if family_first:
        family, rest = [words[0], *family], [*rest, words[-1]]
    else:
        family, rest = [*family, words[-1]], [words[0], *rest]
    if has_father:
        return tuple(rest), tuple(family), ()
    return tuple(rest[:1]), tuple(family), tuple(rest[1:])


def _with_relations_apart(cells: pd.DataFrame) -> pd.DataFrame:
    """`Ali Ahmadi son of Hassan` names a father. A husband's name is dropped."""
    cells = cells.copy()
    for column in ("full_name", "given_name", "family_name"):
        rows = cells.index[cells[column].str.contains(_RELATION, case=False)]
        found = cells.loc[rows, column].str.extract(f"(?i)^(.*?){_RELATION}(.*)")
        is_of_father = cells.loc[rows, column].str.contains(f"\\s(?:{_CHILD_OF})\\s", case=False)
        cells.loc[rows, column] = found[0]
        rows = rows[is_of_father & (cells.loc[rows, "father_name"] == "")]
        cells.loc[rows, "father_name"] = found.loc[rows, 1]
    return cells


def _in_columns(cells: pd.DataFrame) -> tuple[pd.Series, pd.Series, pd.Series]:
    """The given and family names of the records that have both; and the others' one cell."""
    given, family, full = cells["given_name"], cells["family_name"], cells["full_name"]
    has_both = (given != "") & (family != "")
    whole = full.where(full != "", given + family).mask(has_both, "")
    whole = whole.str.replace("،", ",")
    # `Family, Given` says which is which.
    has_comma = whole.str.fullmatch(r"[^,]*[^,\s][^,]*,.*[^,\s].*")
    family = family.where(has_both, whole.str.replace(",.*", "", regex=True).where(has_comma, ""))
    given = given.where(has_both, whole.str.replace("^[^,]*,", "", regex=True).where(has_comma, ""))
    return given, family, whole.mask(has_comma, "")


def _guess_roles(undivided: Ints, of_role: Ints, lists: pd.DataFrame, parts: _Parts) -> None:
    """Fills in `of_role` for the records whose name is one run of words."""
    runs = parts.all()
    usage = _Usage(runs, of_role)
    numbers = lists["number"].to_numpy()
    for number in np.unique(numbers[undivided > 0]):
        rows = np.flatnonzero((undivided > 0) & (numbers == number))
        full = [runs[run] for run in undivided[rows]]
        family_first = _family_comes_first(full, lists["sex"].iloc[rows], usage)
        has_father = of_role[rows, FATHER] > 0
        codes, kinds = pd.factorize(2 * undivided[rows] + has_father)
        roles = [_divided(runs[kind // 2], family_first, kind % 2, usage) for kind in kinds]
        guessed = np.array([list(map(parts.number, each)) for each in roles])[codes]
        guessed[has_father, FATHER] = of_role[rows[has_father], FATHER]
        of_role[rows] = guessed


def divided(lists: pd.DataFrame) -> Divided:
    cells = lists[["given_name", "family_name", "father_name", "full_name"]].fillna("")
    blanked = far_too_common(cells, lists["number"])
    cells = _with_relations_apart(cells.mask(blanked, ""))
    given, family, whole = _in_columns(cells)
    parts = _Parts()
    read = [
        parts.read(given, given=True, family=False),
        parts.read(family, given=False, family=True),
        parts.read(cells["father_name"], given=True, family=False),
    ]
    of_role = np.column_stack([numbers for numbers, _ in read])
    undivided, stands_in = parts.read(whole, given=True, family=True)

    # What is left of `Baby Smith` is a family name, and so is a single word in that column.
    is_one_word = np.array([len(words) == 1 for words in parts.all()])[undivided]
    in_family_column = (cells["given_name"] + cells["full_name"] == "").to_numpy()
    is_family_name = (undivided > 0) & (stands_in | (is_one_word & in_family_column))
    of_role[is_family_name, FAMILY] = undivided[is_family_name]
    undivided[is_family_name] = 0
    _guess_roles(undivided, of_role, lists, parts)
    was_placeholder = stands_in | read[GIVEN][1] | read[FAMILY][1] | blanked.any(axis=1).to_numpy()
    return Divided(parts.all(), of_role, undivided > 0, was_placeholder)
