"""A language of the report: its words, and how it writes numbers, ranges and dates."""

import re
from collections.abc import Iterable
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from markupsafe import Markup, escape

from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.settings.report import WORDS


@cache
def _read(path: Path) -> dict[str, Any]:
    return parse_yaml(path.read_text(encoding="utf-8"))


def words_in(language: str) -> dict[str, Any]:
    """By section. What the language's file lacks is in English."""
    words = _read(WORDS / "en.yaml")
    if language != "en":
        own = _read(WORDS / f"{language}.yaml")
        words = {name: words.get(name, {}) | own.get(name, {}) for name in words | own}
    # A copy, since the files are read once and shared by every report of this process.
    return deepcopy(words | {"citations": _read(Path(__file__).with_name("citations.yaml"))})


class Language:
    """templates/text.js does the same in the browser."""

    def __init__(self, code: str) -> None:
        self.code = code
        self.words = words_in(code)
        self.writing = writing = self.words["writing"]
        signs = {".": writing["decimal"], ",": writing["thousands"]}
        self._digits = str.maketrans(
            dict(zip("0123456789", writing["digits"], strict=True)) | signs
        )

    def digits(self, number: object) -> str:
        return str(number).translate(self._digits)

    def numerals(self, sentence: str) -> str:
        """The same for the numbers in a sentence, sparing its stops and names such as M7."""
        return re.sub(r"\b\d+(\.\d+)?\b", lambda number: self.digits(number.group()), sentence)

    def signed(self, number: str) -> Markup:
        """A printed number with its sign, which stands to its left in every language."""
        sign = "−" if number.startswith("-") else "+"
        if float(number) == 0:
            sign = ""
        return Markup('<bdi dir="ltr">{}{}</bdi>').format(sign, self.digits(number.lstrip("-")))

    def period(self, year: int, span: int) -> str:
        if span == 1:
            return self.digits(year)
        first, last = self.digits(year - span + 1), self.digits(year)
        return self.writing["range"].format(first=first, last=last)

    def date(self, text: str, calendar: str) -> str:
        year, month, day = map(int, text.split("-"))
        name = self.writing[f"{calendar}_months"][month - 1]
        return self.writing["date"].format(day=self.digits(day), month=name, year=self.digits(year))

    def names(self, names: Iterable[str]) -> Markup:
        """Users' names, each kept from reordering the words around it."""
        isolated = [Markup("<bdi>{}</bdi>").format(name) for name in names]
        return escape(self.writing["comma"]).join(isolated)

    def sentence(self, section: str, key: str, /, **values: object) -> Markup:
        """A template of the language's file, filled in. The values stay text."""
        return escape(self.words[section][key]).format(**values)
