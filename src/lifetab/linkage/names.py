"""Each record's name as a set of words.

A word has a role: it is of the given name, the family name or the father's. A record whose roles
were guessed from a full name is called loose.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.frequencies import shares_of
from lifetab.linkage.name_cells import FAMILY, GIVEN, ROLES, Words, divided
from lifetab.linkage.vocabulary import Vocabulary

NO_WORD = -1
# These limits are our own judgement.
_MOST_WORDS, _MOST_IN_ROLE = 7, (4, 3, 2)
_TYPICAL_SHARE = 0.005  # of the people who bear a word, for lists too small to show it
# A given name is too frequent to be a slip of the pen if it has this share and number of records.
_COMMON_SHARE, _COMMON_RECORDS = 0.001, 6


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


def _halved(parts: list[Words]) -> list[Words]:
    """A word that other clerks write as two, such as Mohammadreza, becomes those two."""
    words = {word for part in parts for word in part}
    neighbours = Counter(pair for part in parts for pair in pairwise(part))
    halves: dict[str, Words] = {}
    # The commonest way to part a word comes last, and stands.
    for pair, _ in sorted(neighbours.items(), key=lambda item: (item[1], item[0])):
        if "".join(pair) in words and min(map(len, pair)) >= 2:
            halves["".join(pair)] = pair
    return [tuple(half for word in part for half in halves.get(word, (word,))) for part in parts]


def _numbered(parts: list[Words], of_role: Ints) -> tuple[list[str], Ints, Ints, Ints]:
    """The vocabulary; and for each record its words, their roles, and each role written solid."""
    numbers: dict[str, int] = {}
    longest = max(_MOST_IN_ROLE)
    of_part = np.full((len(parts), longest), NO_WORD, np.int32)
    solid = np.full(len(parts), NO_WORD, np.int32)
    for place in np.unique(of_role[of_role > 0]).tolist():
        own = [numbers.setdefault(word, len(numbers)) for word in parts[place][:longest]]
        of_part[place, : len(own)] = own
        solid[place] = numbers.setdefault("".join(parts[place]), len(numbers))
    words = np.hstack([of_part[of_role[:, role], : _MOST_IN_ROLE[role]] for role in ROLES])
    # Each name's words are moved to the left, so that the columns that none fills can go.
    width = int(np.clip((words != NO_WORD).sum(axis=1).max(), 1, _MOST_WORDS))
    order = np.argsort(words == NO_WORD, axis=1, kind="stable")[:, :width]
    words = np.take_along_axis(words, order, axis=1)
    roles = np.repeat(np.array(ROLES, np.int8), _MOST_IN_ROLE)[order]
    roles[words == NO_WORD] = -1
    return list(numbers) or ["_"], words, roles, solid[of_role]


def _shares_in_role(values: Ints, roles: Ints, bearers: Ints) -> Floats:
    shares = np.ones(values.shape, np.float32)
    for role in ROLES:
        chosen = roles == role
        shares[chosen] = shares_of(values[chosen], _TYPICAL_SHARE, bearers[role])
    return shares


def names_of(lists: pd.DataFrame) -> Names:
    parts, of_role, loose, was_placeholder = divided(lists)
    texts, words, roles, solid = _numbered(_halved(parts), of_role)
    vocabulary = Vocabulary(texts)
    bearers = (solid != NO_WORD).sum(axis=0)
    as_given = np.bincount(words[roles == GIVEN], minlength=len(texts))
    is_common = as_given[words] >= max(_COMMON_SHARE * len(lists), _COMMON_RECORDS)
    return Names(
        vocabulary,
        words,
        roles,
        _shares_in_role(words, roles, bearers),
        _shares_in_role(vocabulary.sounds[words], roles, bearers),
        is_common & (roles == GIVEN),
        solid,
        loose,
        was_placeholder,
    )
