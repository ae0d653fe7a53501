"""How far two names agree. Their words are paired off, the most alike first, in any order."""

import numpy as np

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.fields import MISSING, NAME_LEVELS, Agreement, field
from lifetab.linkage.name_cells import FAMILY, FATHER, GIVEN, ROLES
from lifetab.linkage.names import NO_WORD, Names
from lifetab.linkage.vocabulary import Likeness

FIELD_OF_ROLE = {GIVEN: "given", FAMILY: "family", FATHER: "father"}


def _by_word(of_records: Ints, records: Ints) -> Ints:
    """Shaped (word, record). numpy is slow along rows as short as a name."""
    return of_records[records].T.copy()


def _scores(names: Names, left: Ints, right: Ints) -> Ints:
    """For each pair and each two of its words: twice their likeness, and 1 more for one role."""
    width = names.words.shape[1]
    words, roles = (
        [_by_word(each, left), _by_word(each, right)] for each in (names.words, names.roles)
    )
    scores = np.zeros((len(left), width, width), np.int8)
    for one in range(width):
        have = np.flatnonzero(words[0][one] != NO_WORD)
        for other in range(width):
            pairs = have[words[1][other][have] != NO_WORD]
            likeness = names.vocabulary.likeness(words[0][one][pairs], words[1][other][pairs])
            same_role = roles[0][one][pairs] == roles[1][other][pairs]
            # Among all the words of two names, some are a little alike by chance.
            counts = likeness >= np.where(same_role, Likeness.FAINT, Likeness.SIMILAR)
            scores[pairs, one, other] = np.where(counts, 2 * likeness + same_role, 0)
    return scores


class _Pairing:
    """What the words that are paired off say of each role. Most arrays are shaped (pair, role)."""

    def __init__(self, names: Names, left: Ints, right: Ints) -> None:
        self.names, self.sides = names, (left, right)
        shape = (len(left), len(ROLES))
        self.has = [names.solid[side] != NO_WORD for side in self.sides]
        self.unpaired = [_by_word(names.roles, side) for side in self.sides]  # -1 once it is paired
        self.best = np.zeros(shape, np.int8)
        self.worst = np.full(shape, Likeness.EQUAL, np.int8)
        self.rarest = np.ones(shape, np.float32)
        self.product = np.ones(shape, np.float32)
        self.are_rivals = np.zeros(len(left), bool)
        self.crossed = np.zeros(len(left), bool)
        first_words = (names.words[side, 0] for side in self.sides)
        self.two_scripts = np.not_equal(*(names.vocabulary.without_vowels[w] for w in first_words))

        scores = _scores(names, left, right)
        width = scores.shape[1]
        pairs = np.arange(len(left))
        while len(pairs):
            flat = scores.reshape(len(pairs), -1)
            places = flat.argmax(axis=1)
            best = flat[np.arange(len(pairs)), places]
            pairs, scores, places, best = (each[best > 0] for each in (pairs, scores, places, best))
            one, other = np.divmod(places, width)
            self._take(pairs, one, other, best // 2)
            scores[np.arange(len(pairs)), one, :] = 0
            scores[np.arange(len(pairs)), :, other] = 0

    def _role_of(self, pairs: Ints, ones: Ints, others: Ints) -> Ints:
        """Where two words' roles differ, a column is believed before a guess.

        So is a column that the other record lacks: its father's name then stands among its given
        names, as in an Arabic chain.
        """
        loose = [self.names.loose[side[pairs]] for side in self.sides]
        left_lacks, right_lacks = ~self.has[0][pairs, others], ~self.has[1][pairs, ones]
        is_rights = np.where(loose[0] != loose[1], loose[0], left_lacks & ~right_lacks)
        is_plain = (ones == others) | loose[0] | loose[1] | left_lacks | right_lacks
        self.crossed[pairs[~is_plain]] = True
        return np.where(is_rights, others, ones)

    def _take(self, pairs: Ints, one: Ints, other: Ints, likeness: Ints) -> None:
        names = self.names
        left, right = (self.sides[0][pairs], one), (self.sides[1][pairs], other)
        cell = pairs, self._role_of(pairs, names.roles[left], names.roles[right])
        self.unpaired[0][one, pairs] = self.unpaired[1][other, pairs] = -1
        # Of a word and its misspelling, it is the word whose frequency counts.
        share = np.where(
            self.two_scripts[pairs],
            np.maximum(names.sound_shares[left], names.sound_shares[right]),
            np.maximum(names.shares[left], names.shares[right]),
        )
        share = np.where(likeness >= Likeness.SIMILAR, share, 1)
        self.best[cell] = np.maximum(self.best[cell], likeness)
        self.worst[cell] = np.minimum(self.worst[cell], likeness)
        self.rarest[cell] = np.minimum(self.rarest[cell], share)
        self.product[cell] *= share
        both_common = names.is_common[left] & names.is_common[right]
        self.are_rivals[pairs] |= (
            both_common & (likeness < Likeness.EQUAL) & (likeness != Likeness.INITIAL)
        )

    def _can_disagree(self, role: int) -> Mask:
        """Whether both records have a word that could be of this role."""
        can = np.ones(len(self.crossed), bool)
        for side, has, unpaired in zip(self.sides, self.has, self.unpaired, strict=True):
            # The guessed roles of a full name are not to be relied on, but its father's may as
            # well be a second given name.
            spare = (unpaired == role).any(axis=0)
            if role == GIVEN:
                spare |= (unpaired >= 0).any(axis=0) & has[:, GIVEN]
            can &= np.where(self.names.loose[side], spare, has[:, role])
        return can

    def agreement(self, role: int) -> Agreement:
        names = self.names
        best, worst = self.best[:, role], self.worst[:, role]
        spare = [(unpaired == role).any(axis=0) for unpaired in self.unpaired]
        solids = [names.solid[side, role] for side in self.sides]
        both = self.has[0][:, role] & self.has[1][:, role]
        # Written as one word, two names can be alike though their words are not.
        as_one = np.zeros(len(best), np.int8)
        asked = both & ((worst < Likeness.SLIP) | spare[0] | spare[1])
        as_one[asked] = names.vocabulary.likeness(solids[0][asked], solids[1][asked])

        found = best >= Likeness.SIMILAR
        # Mohammad Reza and Mohammad Ali are brothers; Garcia Lopez and Garcia Perez may be one.
        conflict = (spare[0] & spare[1]) | (worst == Likeness.FAINT)
        if role == GIVEN:
            found &= ~conflict
        uneven = spare[0] | spare[1] | (worst == Likeness.INITIAL)
        conditions = {
            "another common name": self.are_rivals & (role == GIVEN) & (as_one < Likeness.EQUAL),
            "equal": (found & ~uneven & (worst == Likeness.EQUAL)) | (as_one == Likeness.EQUAL),
            "slip": (found & ~uneven & (worst == Likeness.SLIP)) | (as_one == Likeness.SLIP),
            "other words too": found & conflict,
            "fewer words": found & uneven & (best >= Likeness.SLIP),
            "part": (found & (worst >= Likeness.PART)) | (as_one == Likeness.PART),
            "similar": found,
            "initial": (best == Likeness.INITIAL) & ~conflict,
            "faint": (best == Likeness.FAINT) | ((best == 0) & (as_one >= Likeness.SIMILAR)),
            "different": np.ones(len(best), bool),
        }
        compared = field(FIELD_OF_ROLE[role])
        levels = compared.first_of(conditions, (best > 0) | self._can_disagree(role))
        by_value = (levels != MISSING) & (levels <= compared.code("other words too"))
        rarity = np.where(by_value, self._rarity(role), 1)
        levels[(levels != MISSING) & self.two_scripts] += NAME_LEVELS
        return Agreement(levels, rarity.astype(np.float32))

    def _rarity(self, role: int) -> Floats:
        # The words of one name go together, so those after the rarest count by half.
        rarity = np.sqrt(self.rarest[:, role] * self.product[:, role])
        # Where no words were paired, the names agree only when written as one.
        unpaired = np.flatnonzero(rarity == 1)
        first_shares = []
        for side in self.sides:
            records = side[unpaired]
            first = (self.names.roles[records] == role).argmax(axis=1)
            first_shares.append(self.names.sound_shares[records, first])
        rarity[unpaired] = np.maximum(*first_shares)
        return rarity


def name_agreements(names: Names, left: Ints, right: Ints) -> dict[str, Agreement]:
    pairing = _Pairing(names, left, right)
    agreements = {FIELD_OF_ROLE[role]: pairing.agreement(role) for role in ROLES}
    any_paired = pairing.best.any(axis=1)
    crossed = np.where(any_paired, pairing.crossed, MISSING).astype(np.int8)
    return agreements | {"columns": Agreement(crossed, np.ones(len(left), np.float32))}
