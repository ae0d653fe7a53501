"""Sentences that keep their template and their values, so that they can be translated.

A `Phrase` is English text like any other, and has a *recipe* too: a tree of plain data, which
can be stored as JSON beside the text. Its leaves are the values as they were printed, so a
translation cannot round differently, and a recipe tells no more than its sentence does.

| Recipe | Is | Made by |
|---|---|---|
| a string | users' own text, or a setting, which no language changes | |
| `{"term": text}` | a figure, or one of lifetab's own words, such as `female` | `term` |
| `{"path": text}` | a file's name, with folders that the public must not see | `file_path` |
| `{"tally": text}` | a count of deaths, which is withheld if it is small | `tally` |
| `{"total": text}` | a sum of deaths, from which a withheld count could be worked out | `tally` |
| `{"key", "english", "values"}` | a template, and a recipe for each of its values | `say` |
| `{"between", "parts"}` | recipes one after another | `join`, or `+` |
| `{"capitalised": recipe}` | a clause that opens a sentence | `capitalised` |

An f-string, `str()` and the methods of `str` give plain text, which would stay in English.
"""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from numbers import Number
from string import Formatter
from typing import Any

Recipe = str | dict[str, Any]

LEAVES = ("term", "path", "tally", "total")
SEXES = ("female", "male", "both", "unknown")
DATE = re.compile(r"\d{4}-\d\d-\d\d")
_FORMATTER = Formatter()


class Phrase(str):
    """A sentence in English, which remembers how it was made."""

    recipe: Recipe
    key: str  # only of those that `say` made, like `values`
    values: Mapping[str, object]

    def __add__(self, other: str) -> "Phrase":
        return join("", [self, other]) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Phrase":
        return join("", [other, self]) if isinstance(other, str) else NotImplemented


def _phrase(text: str, recipe: Recipe) -> Phrase:
    phrase = Phrase(text)
    phrase.recipe = recipe
    return phrase


def recipe_of(text: str) -> Recipe:
    if isinstance(text, Phrase):
        return text.recipe
    return {"term": str(text)} if DATE.fullmatch(text) else str(text)


def _recipe_of_value(name: str, value: object, printed: str) -> Recipe:
    if isinstance(value, Phrase):
        return value.recipe
    if isinstance(value, Number) or name == "sex":
        return {"term": printed}
    return recipe_of(printed)


def say(key: str, english: str, /, **values: object) -> Phrase:
    """`english` with its `values` filled in. Other languages have a template under `key`.

    Numbers, dates, phrases and a value named `sex` are translated with it. Any other text is
    taken for the user's own, and left as it is.
    """
    recipes = {}
    for _, name, spec, conversion in _FORMATTER.parse(english):
        if name is not None:
            value, _ = _FORMATTER.get_field(name, (), values)
            printed = format(_FORMATTER.convert_field(value, conversion), spec or "")
            recipes[name] = _recipe_of_value(name, value, printed)
    phrase = _phrase(english.format(**values), {"key": key, "english": english, "values": recipes})
    phrase.key, phrase.values = key, values
    return phrase


def term(value: object) -> Phrase:
    """A figure such as `85+`, or one of lifetab's own words, which `publish.glossary` lists."""
    return _phrase(str(value), {"term": str(value)})


def file_path(name: str) -> Phrase:
    return _phrase(name, {"path": name})


def tally(deaths: float, *, is_total: bool = False, spec: str = ",.0f") -> Phrase:
    """A count that is, or may be, of deaths. `is_total` says that it adds up all the ages."""
    printed = format(deaths, spec)
    return _phrase(printed, {"total" if is_total else "tally": printed})


def join(between: str, parts: Iterable[str]) -> Phrase:
    """As `between.join(parts)`. `between` may hold commas, semicolons and a word such as `and`."""
    parts = list(parts)
    return _phrase(between.join(parts), {"between": between, "parts": list(map(recipe_of, parts))})


def key_label(*keys: object) -> Phrase:
    """The region, year, sex or other keys of some counts, as in `Qom, 2016, male`."""
    texts = [key if isinstance(key, str) and key not in SEXES else term(key) for key in keys]
    return join(", ", texts)


def capitalised(clause: str) -> Phrase:
    return _phrase(clause[:1].upper() + clause[1:], {"capitalised": recipe_of(clause)})


def reason_in(error: BaseException | str) -> str:
    """As `str(error)`, but a phrase that it was raised with stays one."""
    given = error.args[0] if isinstance(error, BaseException) and error.args else error
    return given if isinstance(given, Phrase) else str(error)


def stored(text: str | None) -> str | None:
    """What a table keeps beside a phrase. Plain text has nothing to keep."""
    return json.dumps(text.recipe, ensure_ascii=False) if isinstance(text, Phrase) else None


def restored(text: str, recipe: object) -> str:
    """The phrase that was `stored`, or the plain text if the recipe is missing."""
    return _phrase(text, json.loads(recipe)) if isinstance(recipe, str) and recipe else text


def in_english(recipe: Recipe) -> str:
    if isinstance(recipe, str):
        return recipe
    if "parts" in recipe:
        return str(recipe["between"].join(map(in_english, recipe["parts"])))
    if "capitalised" in recipe:
        return str(capitalised(in_english(recipe["capitalised"])))
    if "key" in recipe:
        pieces = []
        for literal, name, _, _ in _FORMATTER.parse(recipe["english"]):
            pieces += [literal, "" if name is None else in_english(recipe["values"][name])]
        return "".join(pieces)
    (text,) = recipe.values()
    return str(text)


def _with_leaves(recipe: Recipe, change: Callable[[Recipe], Recipe]) -> Recipe:
    if isinstance(recipe, str) or recipe.keys() & LEAVES:
        return change(recipe)
    if "parts" in recipe:
        return recipe | {"parts": [_with_leaves(part, change) for part in recipe["parts"]]}
    if "capitalised" in recipe:
        return {"capitalised": _with_leaves(recipe["capitalised"], change)}
    values = {name: _with_leaves(value, change) for name, value in recipe["values"].items()}
    return recipe | {"values": values}


def reworded(text: str, change: Callable[[Recipe], Recipe]) -> str:
    """With `change` made to each leaf of its recipe. Plain text is one leaf, and stays plain."""
    if not isinstance(text, Phrase):
        return in_english(change(text))
    recipe = _with_leaves(text.recipe, change)
    return text if recipe == text.recipe else _phrase(in_english(recipe), recipe)
