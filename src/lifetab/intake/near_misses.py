"""Files that a glob was probably meant to match, but does not."""

import difflib
import math
import re
from collections.abc import Collection
from fnmatch import fnmatchcase
from operator import attrgetter
from pathlib import Path

YEAR_IN_A_NAME = r"(?<!\d)(?:1[34]|19|20)\d\d"  # Solar Hijri or Gregorian
_DATA_ENDINGS = re.compile(
    r"(\.(csv|tsv|txt|dat|xlsx?|xlsm|ods|parquet|px|json|sav|dta|dbf|zip|gz))+$", re.IGNORECASE
)
_ALIKE = 0.8  # our own judgement: two words this similar differ by a slip of the pen
_BY_NAME = attrgetter("parts")  # Paths themselves sort without case on Windows.


def _stem(name: str) -> str:
    """Without case, endings, spaces or punctuation. The signs of a glob are kept."""
    return re.sub(r"[\s_.,()-]+", "", _DATA_ENDINGS.sub("", name)).casefold()


def _year_in(name: str) -> int:
    return max(map(int, re.findall(rf"{YEAR_IN_A_NAME}(?!\d)", name)), default=0)


def _is_like(name: str, pattern: str, matched: Collection[str]) -> bool:
    if not _DATA_ENDINGS.search(name) or name.startswith(("~$", ".")):
        return False
    # The workbook from which a matched file was made has the same stem, and is no loss.
    if _stem(name) in map(_stem, matched):
        return False
    if fnmatchcase(name.casefold(), pattern.casefold()):
        return True
    if "[" in pattern:
        return False  # a range of characters leaves files out on purpose
    shapes = {re.sub(r"\d", "0", _stem(each)) for each in matched}
    if re.sub(r"\d", "0", _stem(name)) in shapes:
        return True
    # Only the ending differs. Under a glob such as *.csv, that is true of every other file.
    has_own_words = re.search(r"\w", _stem(pattern)) is not None
    bare_pattern = _DATA_ENDINGS.sub("", pattern).casefold()
    return has_own_words and fnmatchcase(_DATA_ENDINGS.sub("", name).casefold(), bare_pattern)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]{3,}", _DATA_ENDINGS.sub("", name).casefold())


def _is_a_missing_year(name: str, matched: Collection[str]) -> bool:
    """Whether it has the words that all the matched files have, and a year that they lack.

    So final_deaths_2020.csv and death_2020.csv are both seen beside deaths_2019.csv.
    """
    years = set(map(_year_in, matched))
    if 0 in years or not _DATA_ENDINGS.search(name) or name.startswith(("~$", ".")):
        return False
    if _year_in(name) in years or not min(years) < _year_in(name) <= max(years) + 1:
        return False
    shared = set.intersection(*(set(_words(each)) for each in matched))
    own = _words(name)
    return bool(shared) and all(difflib.get_close_matches(word, own, 1, _ALIKE) for word in shared)


def near_misses(
    pattern: str, matches: Collection[str], base: Path, named: Collection[Path]
) -> tuple[str, ...]:
    """In the folders of the `matches`. `named` has every file that the settings do name."""
    matched_names = [Path(match).name for match in matches]
    last_year = max(map(_year_in, matched_names)) or math.inf
    missed = []
    for folder in sorted({Path(match).parent for match in matches}, key=_BY_NAME):
        # Old copies are rightly moved to a subfolder, so only a later year counts there.
        below = [path for path in (base / folder).glob("*/*") if _year_in(path.name) > last_year]
        for path in sorted([*(base / folder).glob("*"), *below], key=_BY_NAME):
            if path in named or not path.is_file():
                continue
            is_like = _is_like(path.name, Path(pattern).name, matched_names)
            # A range of characters leaves years out on purpose.
            if is_like or ("[" not in pattern and _is_a_missing_year(path.name, matched_names)):
                missed.append((folder / path.relative_to(base / folder)).as_posix())
    return tuple(dict.fromkeys(missed))
