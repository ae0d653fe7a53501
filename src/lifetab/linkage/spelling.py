"""A name's words, reduced to what two clerks would agree on, in any script."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml
from anyascii import anyascii

from lifetab.intake.meanings.text import tidy

# Hebrew and Arabic letters. These scripts leave most vowels out, so their words are kept as they
# are written, and meet Latin ones only through their consonants.
_WITHOUT_VOWELS = re.compile("[\u0590-\u06ff]")
# In Chinese and Korean a character is a syllable, and no space parts the family name from the rest.
_SYLLABLE = re.compile("([\u3400-\u9fff\uac00-\ud7a3])")
# Koreans write these syllables, most of them surnames, otherwise than the official system does.
_KOREAN_BY_CUSTOM = dict(
    zip(
        "김이박최정강임권고성영현경",
        (
            "kim",
            "lee",
            "park",
            "choi",
            "jung",
            "kang",
            "lim",
            "kwon",
            "ko",
            "sung",
            "young",
            "hyun",
            "kyung",
        ),
        strict=True,
    )
)
# Letters that sound alike in Persian, and that clerks therefore mix up.
_SOUND_ALIKE = str.maketrans("آأإثصذضظطحغؤئ", "اااسسزززتهقوی", "ء")
# Written solid after Seyed, these would seem to follow a woman's Seyedeh.
_MENS_NAMES_IN_HEH = ("هادی", "هاشم", "هدایت", "همایون", "هوشنگ", "هومن", "هرمز")
_LATIN_SPELLINGS = (
    ("ph", "f"),
    ("gh", "q"),
    ("ck", "k"),
    ("ou|oo", "u"),
    ("ee|y", "i"),
    ("w", "v"),
    ("x", "ks"),
    (r"(.)\1+", r"\1"),
    ("(?<=[aeiu])h$", ""),
)
# Consonants that the systems of transcription write in different ways.
_ONE_CONSONANT = (
    ("shch|sch|sh|sz|th", "s"),
    ("dzh|zh|dj", "j"),
    ("tch|ch|cz", "C"),
    ("kh", ""),
    ("dh", "z"),
    ("[cgq]", "k"),
    ("[aeiouvwyh]|[^a-zC]", ""),  # Persian may write v and h as vowels
    (r"(.)\1+", r"\1"),
)


class Cell(NamedTuple):
    words: tuple[str, ...]
    is_placeholder: bool = False  # it stood for a name that was not known, or not yet given


def has_no_vowels(word: str) -> bool:
    return bool(_WITHOUT_VOWELS.search(word))


def _plain_words(text: str) -> list[str]:
    """In lower case and without accents; in Latin letters, unless the script has no vowels."""
    text = _SYLLABLE.sub(r" \1 ", tidy(text).replace("\u200c", " ").replace(".", " "))
    words = []
    for part in text.split():
        if has_no_vowels(part):
            marked = unicodedata.normalize("NFKD", part)
            part = "".join(letter for letter in marked if not unicodedata.combining(letter))
        elif len(part) == 1 and not _SYLLABLE.match(part):
            part = anyascii(part)[:1]  # An initial stays one letter, though Ю is written Yu.
        else:
            part = _KOREAN_BY_CUSTOM.get(part) or anyascii(part)
        # A digit within a word is a slip of the finger or of a scanner, and does not part it.
        unbroken = re.sub(r"['`\d]", "", part.lower())
        words += re.findall(r"[^\W_]+", unbroken)
    return words


@cache
def _listed() -> dict[str, frozenset[tuple[str, ...]]]:
    text = Path(__file__).with_name("words.yaml").read_text(encoding="utf-8")
    return {
        # The Chinese and Korean placeholders would be ordinary names in Latin letters.
        section: frozenset(
            (entry.strip(),) if _SYLLABLE.search(entry) else tuple(_plain_words(entry))
            for entry in entries.split(",")
        )
        for section, entries in yaml.safe_load(text).items()
    }


def _is(section: str, *words: str) -> bool:
    return words in _listed()[section]


def _length_at(section: str, words: list[str], place: int) -> int:
    """How many words from `place` on make an entry of the section; 0 if none do."""
    for length in (2, 1):
        if place + length <= len(words) and _is(section, *words[place : place + length]):
            return length
    return 0


def _without_newborn(words: list[str], may_hold_family_name: bool) -> list[str] | None:
    """What is left of `Baby of Luna Deredemu` or `Smith baby boy`; None for any other name."""
    for place in range(len(words)):
        length = _length_at("newborn", words, place)
        if not length:
            continue
        if not may_hold_family_name:
            return []
        after = [word for word in words[place + length :] if not _is("empty", word)]
        after = [word for word in after if len(word) > 1]  # as in `Twin A`
        names_the_mother = _is("of", words[place + length - 1])
        if after and _is("of", after[0]):
            names_the_mother, after = True, after[1:]
        if names_the_mother and (len(after) > 1 or place > 0):
            after = after[1:]
        return words[:place] + after
    return None


def _without_trimmings(words: list[str], *, titled: bool) -> list[str]:
    while titled and len(words) > 1 and (_is("titles", words[0]) or _is("only_titles", words[0])):
        words = words[1:]
    if len(words) > 1 and _is("endings", words[-1]):
        words = words[:-1]
    joined: list[str] = []
    for word in words:
        if joined and _is("joined_to_next", re.sub("(?<=abd)(al|el|ul)$|ال$", "", joined[-1])):
            joined[-1] += word
        else:
            joined.append(word)
    # A particle is never the last word, and so Le and Do remain family names.
    return [word for word in joined[:-1] if not _is("particles", word)] + joined[-1:]


def _without_solid_title(word: str) -> str:
    for title in ("حاجیه", "حاج", "سیده", "سید"):
        is_a_mans = title == "سیده" and word.removeprefix("سید") in _MENS_NAMES_IN_HEH
        if word.startswith(title) and len(word) >= len(title) + 3 and not is_a_mans:
            word = word.removeprefix(title)
    return word


@cache
def respelt(word: str) -> str:
    if has_no_vowels(word):
        return word.translate(_SOUND_ALIKE)
    for spelling, plain in _LATIN_SPELLINGS:
        word = re.sub(spelling, plain, word)
    return word


def read_cell(text: str, *, may_hold_given_name: bool, may_hold_family_name: bool) -> Cell:
    """The words of one cell that tell people apart."""
    words = _plain_words(text)
    says_unknown = any(_length_at("no_name", words, place) for place in range(len(words)))
    if says_unknown or _is("no_name", text.strip()) or _is("empty", *words):
        return Cell((), is_placeholder=True)
    left = _without_newborn(words, may_hold_family_name)
    if left is not None:
        words = left
    words = _without_trimmings(words, titled=may_hold_given_name)
    if may_hold_given_name and words:
        words[0] = _without_solid_title(words[0])
        if _is("only_titles", *words):
            words = []
    return Cell(tuple(filter(None, map(respelt, words))), is_placeholder=left is not None)


def consonants(word: str, *, as_arabic: bool = False) -> str:
    """What a respelt word keeps from one script, or one system of transcription, to another.

    Arabic has a d where Persian has a z (Rida, Reza), and its article is often left out.
    """
    letters = anyascii(word).lower()
    if as_arabic:
        letters = re.sub("^(?:l|[ae]l)(?=...)", "", letters).replace("z", "d").replace("j", "k")
    for spelling, plain in _ONE_CONSONANT:
        letters = re.sub(spelling, plain, letters)
    return letters or "_"
