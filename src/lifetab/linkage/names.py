"""Each record's name as a set of words, however it was spread over the columns.

A word has a role: it is of the given name, the family name or the father's. A list with a column
for each says which. In a full name the roles are guessed, and the record is called loose.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.frequencies import shares_of
from lifetab.linkage.placeholders import far_too_common
from lifetab.linkage.spelling import Cell, read_cell
from lifetab.linkage.vocabulary import Vocabulary

GIVEN, FAMILY, FATHER = ROLES = range(3)
NO_WORD = -1
# These limits are our own judgement.
_MOST_WORDS = 7
_TYPICAL_SHARE = 0.005  # of the people who bear a word, for lists too small to show it
# A given name is too frequent to be a slip of the pen if it has this share and number of records.
_COMMON_SHARE, _COMMON_RECORDS = 0.001, 6
_ODDS_OF_A_ROLE = 4  # at which a word's use in other records settles its role in a full name
_CLEARLY_BETTER = 0.1  # by which one end of the full names must tell the sex better than the other

Words = tuple[str, ...]


class Name(NamedTuple):
    given: Words = ()
    family: Words = ()
    father: Words = ()
    undivided: Words = ()  # of a full name


@dataclass(frozen=True)
class Names:
    """The arrays have a row for each record, and most a column for each of its words."""

    vocabulary: Vocabulary
    words: Ints
    roles: Ints
    shares: Floats  # of the records that have the word in that role
    sound_shares: Floats  # the same for all words with its consonants
    is_common: Mask
    solid: Ints  # a column for each role: its words written as one
    loose: Mask
    was_placeholder: Mask

    def has(self, role: int) -> Mask:
        return self.solid[:, role] != NO_WORD

    @property
    def is_named(self) -> Mask:
        return self.has(GIVEN) | self.has(FAMILY)


class _Reader:
    """Reads each distinct cell once."""

    def __init__(self) -> None:
        self.cells: dict[tuple[str, bool, bool], Cell] = {}

    def __call__(self, text: str, *, given: bool, family: bool) -> Cell:
        if (text, given, family) not in self.cells:
            self.cells[text, given, family] = read_cell(
                text, may_hold_given_name=given, may_hold_family_name=family
            )
        return self.cells[text, given, family]

    def name(self, given: str, family: str, father: str, full: str) -> tuple[Name, bool]:
        """The name, and whether a placeholder stood for some of it."""
        of_father = self(father, given=True, family=False).words
        if full and not (given and family):
            given, family = full, ""
        if not (given and family):
            # One filled cell may hold all of the name, perhaps as `Family, Given`.
            before, comma, after = (given or family).replace("،", ",").partition(",")
            if not (comma and before.strip() and after.strip()):
                cell = self(given or family, given=True, family=True)
                is_family_name = cell.is_placeholder or (len(cell.words) == 1 and not given)
                if is_family_name:
                    return Name((), cell.words, of_father), cell.is_placeholder
                return Name(father=of_father, undivided=cell.words), False
            family, given = before, after
        first, last = self(given, given=True, family=False), self(family, given=False, family=True)
        return Name(first.words, last.words, of_father), first.is_placeholder or last.is_placeholder


def _solid_compounds(cells: list[Cell]) -> dict[str, Words]:
    """Words that other clerks write as two, such as Mohammadreza, and their halves."""
    words = {word for cell in cells for word in cell.words}
    halves = Counter(pair for cell in cells for pair in pairwise(cell.words))
    compounds: dict[str, Words] = {}
    for pair, _ in sorted(halves.items(), key=lambda item: (item[1], item[0])):
        # A half that no other cell has is more likely a stray space within one word.
        if "".join(pair) in words and min(map(len, pair)) >= 2:
            compounds["".join(pair)] = pair
    return compounds


class _Usage:
    """How the records with a column for each name use each word."""

    def __init__(self, names: list[Name], weights: Ints) -> None:
        self._given: Counter[str] = Counter()
        self._family: Counter[str] = Counter()
        for name, weight in zip(names, weights.tolist(), strict=True):
            for word in name.given + name.father:
                self._given[word] += weight
            for word in name.family:
                self._family[word] += weight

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


def _divided(name: Name, family_first: bool, usage: _Usage) -> Name:
    """Middle words are taken for the father's name, unless others bear them as family names."""
    words = name.undivided
    if len(words) == 1:
        if usage.odds_of_given(words[0]) < 1 / _ODDS_OF_A_ROLE:
            return Name((), words, name.father)
        return Name(words, (), name.father)
    lean = usage.lean(words)
    if abs(lean) > 2 * np.log(_ODDS_OF_A_ROLE):
        family_first = lean < 0
    family = [word for word in words[1:-1] if usage.odds_of_given(word) < 1 / _ODDS_OF_A_ROLE]
    rest = [word for word in words[1:-1] if word not in family]
    if family_first:
        family, rest = [words[0], *family], [*rest, words[-1]]
    else:
        family, rest = [*family, words[-1]], [words[0], *rest]
    if name.father:
        return Name(tuple(rest), tuple(family), name.father)
    return Name(tuple(rest[:1]), tuple(family), tuple(rest[1:]))


def _distinct_names(lists: pd.DataFrame) -> tuple[list[Name], Ints, Mask, Mask]:
    """Each list's distinct names; and for each record which it has, whether it is loose, and
    whether it had a placeholder."""
    columns = ["given_name", "family_name", "father_name", "full_name"]
    cells = lists[columns].fillna("")
    blanked = far_too_common(cells, lists["number"])
    cells = cells.mask(blanked, "").assign(number=lists["number"])
    which = cells.groupby([*columns, "number"], sort=False).ngroup().to_numpy()
    distinct = cells.iloc[np.unique(which, return_index=True)[1]]
    reader = _Reader()
    read = [reader.name(*row) for row in zip(*(distinct[c].tolist() for c in columns), strict=True)]
    names = [name for name, _ in read]
    loose = np.array([bool(name.undivided) for name in names])
    if loose.any():
        usage = _Usage(names, np.bincount(which))
        for number in distinct["number"].unique():
            places = np.flatnonzero(loose & (distinct["number"] == number).to_numpy())
            rows = np.flatnonzero(np.isin(which, places))
            full = [names[place].undivided for place in which[rows]]
            family_first = _family_comes_first(full, lists["sex"].iloc[rows], usage)
            for place in places:
                names[place] = _divided(names[place], family_first, usage)
    compounds = _solid_compounds(list(reader.cells.values()))
    halved: dict[Words, Words] = {}
    for name in names:
        for words in name[:3]:
            if words not in halved:
                halved[words] = tuple(h for word in words for h in compounds.get(word, (word,)))
    names = [Name(*(halved[words] for words in name[:3])) for name in names]
    was_placeholder = np.array([placeholder for _, placeholder in read])[which]
    return names, which, loose[which], was_placeholder | blanked.any(axis=1).to_numpy()


def _numbered(names: list[Name]) -> tuple[list[str], Ints, Ints, Ints]:
    """The vocabulary; and for each name its words, their roles, and each role written solid."""
    numbers: dict[str, int] = {}
    parts, solids = [], []
    for role, most in zip(ROLES, (4, 3, 2), strict=True):
        codes, cells = pd.factorize(pd.Series([name[role] for name in names], dtype=object))
        words = np.full((len(cells), most), NO_WORD, np.int32)
        solid = np.full(len(cells), NO_WORD, np.int32)
        for place, cell in enumerate(cells):
            if cell:
                words[place, : len(cell)] = [
                    numbers.setdefault(w, len(numbers)) for w in cell[:most]
                ]
                solid[place] = numbers.setdefault("".join(cell), len(numbers))
        parts.append(words[codes])
        solids.append(solid[codes])
    words = np.hstack(parts)
    roles = np.repeat(np.int8(ROLES), [part.shape[1] for part in parts])
    # Each name's words are moved to the left, so that the columns that none fills can go.
    width = int(np.clip((words != NO_WORD).sum(axis=1).max(), 1, _MOST_WORDS))
    order = np.argsort(words == NO_WORD, axis=1, kind="stable")[:, :width]
    words = np.take_along_axis(words, order, axis=1)
    return (
        list(numbers) or ["_"],
        words,
        np.where(words == NO_WORD, -1, roles[order]),
        np.column_stack(solids),
    )


def _shares_in_role(values: Ints, roles: Ints, bearers: Ints) -> Floats:
    shares = np.ones(values.shape, np.float32)
    for role in ROLES:
        chosen = roles == role
        shares[chosen] = shares_of(values[chosen], _TYPICAL_SHARE, bearers[role])
    return shares


def names_of(lists: pd.DataFrame) -> Names:
    names, which, loose, was_placeholder = _distinct_names(lists)
    texts, *arrays = _numbered(names)
    words, roles, solid = (array[which] for array in arrays)
    vocabulary = Vocabulary(texts)
    bearers = (solid != NO_WORD).sum(axis=0)
    as_given = np.bincount(words[roles == GIVEN], minlength=len(texts))
    is_common = as_given[words] >= max(_COMMON_SHARE * len(lists), _COMMON_RECORDS)
    return Names(
        vocabulary,
        words,
        roles.astype(np.int8),
        _shares_in_role(words, roles, bearers),
        _shares_in_role(vocabulary.sounds[words], roles, bearers),
        is_common & (roles == GIVEN),
        solid,
        loose,
        was_placeholder,
    )
