"""Names reduced to what two clerks would agree on, in Persian or Latin script."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

import pandas as pd

from lifetab.intake.meanings.text import tidy

_PERSIAN_LETTER = re.compile("[\u0600-\u06ff]")
# Letters that sound alike in Persian.
_SOUND_ALIKE = str.maketrans("آأإثصذضظطحغؤئ", "اااسسزززتهقوی", "ء")
_PERSIAN_TITLES = "حاج حاجی حاجیه سید سیده مرحوم مرحومه دکتر کربلایی مشهدی شادروان خانم"
_LATIN_TITLES = """
haj hajj haji hajieh hajiyeh seyed seyyed sayed sayyed seyedeh seyyedeh syed sayyid
mr mrs ms miss dr prof sir late
"""
_TITLES = frozenset(f"{_PERSIAN_TITLES} {_LATIN_TITLES}".split())
_ENDINGS = frozenset(["سادات", "خانم", "sadat", "jr", "sr"])
_NO_NAME = ("", "unknown", "نامشخص", "نامعلوم", "ناشناس", "na", "null", "none", "nan")
# These two are our own judgement. A script with a smaller share of the names is a few strays, not
# worth comparing consonants for; and two names are put the other way round only at these odds.
_LEAST_SHARE_OF_A_SCRIPT = 0.02
_ODDS_OF_A_SWAP = 4
_LATIN_SPELLINGS = (
    ("ph", "f"),
    ("gh", "q"),
    ("ck", "k"),
    ("ou|oo|o", "u"),
    ("ee|y", "i"),
    ("w", "v"),
    (r"(.)\1+", r"\1"),
    ("(?<=[aeiu])h$", ""),
)
_CONSONANTS = dict(zip("بپتجچخدرزژسشفقکگلمن", "bptjcxdrzjs$fqkglmn", strict=True))
_DIGRAPHS = (("kh", "x"), ("sh", "$"), ("ch", "C"), ("zh", "j"), ("c", "k"), ("C", "c"))


def _without_solid_title(name: str, female: bool) -> str:
    # A man's Seyed + Hadi, written solid, starts like a woman's Seyedeh.
    titles = ("حاجیه", "حاج", "سیده", "سید") if female else ("حاج", "سید")
    for title in titles:
        if name.startswith(title) and len(name) >= len(title) + 3:
            name = name.removeprefix(title)
    return name


@cache
def clean_name(text: str, *, given: bool, female: bool = False) -> str | None:
    marked = unicodedata.normalize("NFKD", tidy(text).casefold())
    unmarked = "".join(c for c in marked if not unicodedata.combining(c) and c not in "'’")
    words = re.findall(r"[^\W\d_]+", unmarked)
    while given and len(words) > 1 and words[0] in _TITLES:
        words = words[1:]
    if len(words) > 1 and words[-1] in _ENDINGS:
        words = words[:-1]
    name = "".join(words)
    if name in _NO_NAME:
        return None
    if _PERSIAN_LETTER.search(name):
        if given:
            name = _without_solid_title(name, female)
        return name.translate(_SOUND_ALIKE)
    for spelling, plain in _LATIN_SPELLINGS:
        name = re.sub(spelling, plain, name)
    return name


def consonants(name: str) -> str:
    """What a cleaned name keeps from one script to the other."""
    for digraph, letter in _DIGRAPHS:
        name = name.replace(digraph, letter)
    letters = ""
    for letter in name:
        if letter in _CONSONANTS:
            letters += _CONSONANTS[letter]
        elif letter.isascii() and letter not in "aeiuvh":  # Persian may write v and h as vowels
            letters += letter
    return re.sub(r"(.)\1+", r"\1", letters) or "_"


def each_distinct(column: pd.Series, function: Callable[[str], object]) -> pd.Series:
    codes, texts = column.factorize()
    values = pd.array([function(text) for text in texts.tolist()], "str")
    return pd.Series(values.take(codes, allow_fill=True), column.index)


def mixes_scripts(names: pd.Series) -> bool:
    persian = names.dropna().str.contains(_PERSIAN_LETTER.pattern)
    return bool(
        len(persian) and _LEAST_SHARE_OF_A_SCRIPT < persian.mean() < 1 - _LEAST_SHARE_OF_A_SCRIPT
    )


def are_swapped(given: pd.Series, family: pd.Series) -> pd.Series:
    """Where the other records make the two names far likelier the other way round."""
    as_given, as_family = given.value_counts(), family.value_counts()
    # A record does not count as evidence for itself, and half a record is added to every count.
    written = (given.map(as_given) - 0.5) * (family.map(as_family) - 0.5)
    reverse = (given.map(as_family).fillna(0) + 0.5) * (family.map(as_given).fillna(0) + 0.5)
    return reverse > _ODDS_OF_A_SWAP * written
