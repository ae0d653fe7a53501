"""Findings and other sentences in the report's language, made anew from their recipes.

A language has a template for each key of `phrases.say`, a `word.` for each of lifetab's own
words, and the `format.` of its figures. `publish/glossary.py` lists them all in English.
"""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

import pandas as pd

from lifetab.phrases import LEAVES, Recipe, in_english, recipe_of, restored
from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.publish.glossary import FORMATS

WORDS = Path(__file__).parent / "report" / "words"
RECIPE_SUFFIX = "_phrase"  # `reason_phrase` keeps how the text of `reason` was made

# Unicode's isolates. What stands between one and the end mark cannot reorder its neighbours.
LEFT_TO_RIGHT, OWN_DIRECTION, END = "\u2066", "\u2068", "\u2069"
_DIRECTION_MARKS = re.compile("[\u202a-\u202e\u2066-\u2069]")
_VALUE = r"\{[^{}]+\}"
_NUMBER = r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?(?:e[-+][0-9]+)?"
_IN_A_FIGURE = re.compile(
    rf"(?P<date>\d{{4}}-\d\d-\d\d)|(?P<first>\d+)-(?P<last>\d+)|(?P<age>\d+)\+"
    rf"|(?P<sign>[-+]?)(?P<number>{_NUMBER})(?P<percent>%?)|(?P<mark>[,;])"
)
_IN_A_TEMPLATE = re.compile(
    # A setting or a file's name, such as inputs.{name}, is one piece whatever its values are.
    r"(?P<code>`[^`]*`|\d*[A-Za-z](?:[-./]?(?:[A-Za-z0-9_]|\{\w+\}))*)"
    rf"|(?P<brace>\{{\{{|\}}\}})|(?P<value>{_VALUE})|(?P<figure>{_NUMBER}%?)"
)


@cache
def templates_of(language: str) -> Mapping[str, str]:
    """The `phrases` of a language's file. English has none, as its templates are in the code."""
    path = WORDS / f"{language}.yaml"
    if not path.exists():
        return {}
    return dict(parse_yaml(path.read_text(encoding="utf-8")).get("phrases", {}))


def placeholders(template: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


class _Translator:
    def __init__(self, templates: Mapping[str, str]) -> None:
        self._templates = {**FORMATS, **templates}
        signs = (
            self._templates["format.digits"] + self._format("decimal") + self._format("thousands")
        )
        self._digits = str.maketrans("0123456789.,", signs)
        self._marks = str.maketrans({",": self._format("comma"), ";": self._format("semicolon")})

    def _format(self, name: str, **values: str) -> str:
        return self._templates[f"format.{name}"].format(**values)

    def isolated(self, text: str, direction: str = LEFT_TO_RIGHT) -> str:
        if not text or self._format("direction") != "rtl":
            return text
        # A mark within users' text could end the isolate early.
        return direction + _DIRECTION_MARKS.sub("", text) + END

    def text(self, recipe: Recipe) -> str:
        if isinstance(recipe, str):
            return self.isolated(recipe, OWN_DIRECTION)
        if "key" in recipe:
            return self._sentence(recipe)
        if "parts" in recipe:
            return self._between(recipe).join(map(self._part, recipe["parts"]))
        if "capitalised" in recipe:
            clause = self.text(recipe["capitalised"])
            return clause[:1].upper() + clause[1:]
        if "path" in recipe:
            return self.text(recipe["path"])
        return self._term(in_english(recipe))

    def _part(self, recipe: Recipe) -> str:
        """A stop or a bracket that was added to a phrase belongs to the sentence."""
        if isinstance(recipe, str) and not recipe.strip(" .,;:()"):
            return recipe.translate(self._marks)
        return self.text(recipe)

    def _between(self, recipe: dict[str, Any]) -> str:
        between = recipe["between"]
        # Only parts that have commas of their own need semicolons.
        are_plain = all(isinstance(part, str) or part.keys() & LEAVES for part in recipe["parts"])
        if between == "; " and are_plain:
            between = ", "
        return re.sub("[a-z]+", lambda word: self._term(word[0]), between.translate(self._marks))

    def _term(self, text: str) -> str:
        if f"word.{text}" in self._templates:
            return self._templates[f"word.{text}"]
        if not _IN_A_FIGURE.sub("", text).strip():
            return _IN_A_FIGURE.sub(self._figure, text)
        first, _, rest = text.partition(" ")
        if f"word.{first}" in self._templates:  # as in `month 3`, or `e0 female`
            return f"{self._term(first)} {self._term(rest)}"
        return self.isolated(text)

    def _figure(self, found: re.Match[str]) -> str:
        parts = {
            name: (text or "").translate(self._digits) for name, text in found.groupdict().items()
        }
        if found["mark"]:
            return found["mark"].translate(self._marks)
        if found["date"]:
            year, month, day = parts["date"].split("-")
            return self.isolated(self._format("date", year=year, month=month, day=day))
        if found["first"]:
            return self._format("range", first=parts["first"], last=parts["last"])
        if found["age"]:
            return self._format("and_over", age=parts["age"])
        number = parts["sign"].replace("-", "\N{MINUS SIGN}") + parts["number"]
        if parts["sign"] or "e" in number:
            number = self.isolated(number)
        return self._format("percent", number=number) if found["percent"] else number

    def _sentence(self, recipe: dict[str, Any]) -> str:
        template, values = self._templates.get(recipe["key"]), recipe["values"]
        # Stored findings may have been made when the template had other values.
        if template is None or placeholders(template) != set(values):
            return self.isolated(in_english(recipe))

        def filled(found: re.Match[str]) -> str:
            if found["code"]:
                return self.isolated(in_english(recipe | {"english": found["code"]}))
            if found["brace"]:
                return found["brace"][0]
            if found["figure"]:
                return self._term(found["figure"])
            return self.text(values[placeholders(found["value"]).pop()])

        return _IN_A_TEMPLATE.sub(filled, template)


@cache
def _translator(language: str) -> _Translator:
    return _Translator(templates_of(language))


def in_language(text: str, language: str) -> str:
    """One phrase. Plain text, and a phrase for which the language has no template, stay English."""
    if not templates_of(language):
        return text
    recipe, translator = recipe_of(text), _translator(language)
    return translator.isolated(recipe) if isinstance(recipe, str) else translator.text(recipe)


def translated(table: pd.DataFrame, language: str) -> pd.DataFrame:
    """The same findings, or other table, with its sentences in `language`.

    They are the `message` of findings, and any other text that has a recipe beside it, such as
    the `reason` for a completeness. A code, such as the `status` ok, has none, and stays.
    """
    columns = {}
    for name in table:
        if name != "message" and name + RECIPE_SUFFIX not in table:
            continue
        recipes = table.get(name + RECIPE_SUFFIX, pd.Series(None, table.index, "str"))
        pairs = list(zip(table[name].fillna(""), recipes.fillna(""), strict=True))
        texts = {
            (text, recipe): in_language(restored(text, recipe), language)
            for text, recipe in set(pairs)
            if recipe or name == "message"
        }
        found = pd.Series([texts.get(pair) for pair in pairs], table.index, "str")
        columns[name] = found.fillna(table[name])
    return table.assign(**columns)
