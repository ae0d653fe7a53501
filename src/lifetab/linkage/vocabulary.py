"""All the words of the lists' names, numbered, and how alike any two of them are."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
import pandas as pd
from rapidfuzz.distance import OSA, JaroWinkler, Postfix, Prefix
from rapidfuzz.process import cpdist

from lifetab.arrays import Ints, Mask
from lifetab.linkage.spelling import consonants, has_no_vowels

# These limits are our own judgement.
_SIMILAR, _FAINTLY_SIMILAR = 0.87, 0.76  # by Jaro and Winkler's measure
_SHORTEST_PART = 3  # letters, of a word that begins or ends another
# With up to so many words, the likeness of each pair is kept once measured. That takes 36 MB.
_MOST_WORDS_REMEMBERED = 6000
_UNMEASURED = -1


class Likeness(IntEnum):
    """Of two words, from the least to the most."""

    NONE = 0
    FAINT = 1
    INITIAL = 2  # one is the other's first letter
    SIMILAR = 3
    PART = 4  # one begins or ends the other
    SLIP = 5  # a letter is changed, added, lost or swapped with the next
    EQUAL = 6


def _letter_sets(words: Sequence[str]) -> Ints:
    """A bit for each letter that a word has."""
    return np.array([sum({1 << (ord(letter) % 63) for letter in word}) for word in words], np.int64)


def _sounds(words: list[str], without_vowels: Mask) -> list[str]:
    """Words in Arabic letters are read in the way that finds more of them among the Latin ones."""
    readings = [[consonants(word) for word in words]]
    if without_vowels.any() and not without_vowels.all():
        readings.append([consonants(word, as_arabic=True) for word in words])

    def found(sounds: list[str]) -> float:
        series = pd.Series(sounds)
        telling = series[without_vowels & (series.str.len() > 1)].drop_duplicates()
        return telling.isin(series[~without_vowels]).sum() / max(len(telling), 1)

    return max(readings, key=found)


class Vocabulary:
    """A word is known by its place in `words`. Its sound is the number of its consonants."""

    def __init__(self, words: list[str]) -> None:
        self.words = np.array(words, object)
        self.lengths = np.array([len(word) for word in words], int)
        self.without_vowels = np.array([has_no_vowels(word) for word in words], bool)
        self._consonants = np.array(_sounds(words, self.without_vowels), object)
        self._consonant_counts = np.array([len(each) for each in self._consonants], int)
        self.sounds = pd.factorize(self._consonants)[0]
        self._letters = _letter_sets(words)
        is_small = len(words) <= _MOST_WORDS_REMEMBERED
        self._known = np.full(len(words) ** 2, _UNMEASURED, np.int8) if is_small else None

    def numbered(self, part: slice) -> Ints:
        """The same number for words that are alike in this part, such as their first letters."""
        return pd.factorize(np.array([word[part] for word in self.words], object))[0]

    def likeness(self, ones: Ints, others: Ints) -> Ints:
        """For each pair of words."""
        if self._known is None:
            return self._measured(ones, others)
        pairs = ones * np.int64(len(self.words)) + others
        likeness = self._known[pairs]
        new = np.flatnonzero(likeness == _UNMEASURED)
        # Two threads may both measure a pair, and will then store the same value.
        self._known[pairs[new]] = likeness[new] = self._measured(ones[new], others[new])
        return likeness

    def _measured(self, ones: Ints, others: Ints) -> Ints:
        """Each distinct pair is measured once."""
        likeness = np.where(ones == others, Likeness.EQUAL, Likeness.NONE).astype(np.int8)
        left, right = self._letters[ones], self._letters[others]
        # Most pairs share too few letters to be alike, and are quickly passed over.
        fewer = np.minimum(np.bitwise_count(left), np.bitwise_count(right))
        share_letters = 2 * np.bitwise_count(left & right) > fewer
        two_scripts = self.without_vowels[ones] != self.without_vowels[others]
        for chosen, measure in (
            (share_letters & ~two_scripts & (ones != others), self._by_spelling),
            (two_scripts, self._by_consonants),
        ):
            places = np.flatnonzero(chosen)
            if len(places):
                codes, pairs = pd.factorize(
                    ones[places] * np.int64(len(self.words)) + others[places]
                )
                likeness[places] = measure(*np.divmod(pairs, len(self.words)))[codes]
        return likeness

    def _by_spelling(self, ones: Ints, others: Ints) -> Ints:
        texts = self.words[ones], self.words[others]
        shorter = np.minimum(self.lengths[ones], self.lengths[others])
        slips = cpdist(*texts, scorer=OSA.distance, score_cutoff=3)
        similarity = cpdist(*texts, scorer=JaroWinkler.similarity)
        begins = cpdist(*texts, scorer=Prefix.similarity) == shorter
        ends = cpdist(*texts, scorer=Postfix.similarity) == shorter
        sound_alike = (self.sounds[ones] == self.sounds[others]) & (slips <= 3)
        sound_alike &= self._consonant_counts[ones] >= 2
        levels = {
            Likeness.SLIP: (slips == 1) & (shorter >= 2),
            Likeness.PART: (begins | ends) & (shorter >= _SHORTEST_PART),
            Likeness.INITIAL: begins & (shorter == 1),
            Likeness.SIMILAR: (similarity >= _SIMILAR)
            | ((slips == 2) & (shorter >= 6))
            | (sound_alike & (slips == 2)),
            Likeness.FAINT: (similarity >= _FAINTLY_SIMILAR)
            | ((slips == 2) & (shorter >= 4))
            | sound_alike,
        }
        return np.select(list(levels.values()), list(levels), Likeness.NONE)

    def _by_consonants(self, ones: Ints, others: Ints) -> Ints:
        texts = self._consonants[ones], self._consonants[others]
        shorter = np.minimum(self._consonant_counts[ones], self._consonant_counts[others])
        slips = cpdist(*texts, scorer=OSA.distance, score_cutoff=1)
        begins = cpdist(*texts, scorer=Prefix.similarity) == shorter
        levels = {
            Likeness.EQUAL: slips == 0,
            Likeness.SLIP: (slips == 1) & (shorter >= 3),
            Likeness.PART: begins & (shorter >= _SHORTEST_PART),
            Likeness.FAINT: (slips == 1) & (shorter == 2),
        }
        return np.select(list(levels.values()), list(levels), Likeness.NONE)
