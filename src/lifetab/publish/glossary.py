"""All that a language must translate in the findings, in English.

`python -m lifetab.publish.glossary` prints it as the `phrases` of a new language's file.
"""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, get_args

import yaml

from lifetab.choices import CompletenessMethod, ModelFamily, ModelName

PACKAGE = Path(__file__).parents[1]

FORMATS = {
    "format.direction": "ltr",  # or rtl
    "format.digits": "0123456789",
    "format.decimal": ".",
    "format.thousands": ",",
    "format.comma": ",",
    "format.semicolon": ";",
    "format.percent": "{number}%",
    "format.range": "{first}-{last}",
    "format.and_over": "{age}+",
    "format.date": "{year}-{month}-{day}",
}

# What `phrases.term` is given, by subject. A word that is not here is shown as it is, which
# suits one that is only a setting's value.
_WORDS = (
    "female; male; both; both sexes; unknown",
    "and; or; to; with; all; part; none; above; below; start; end; total",
    "deaths; births; population; people; migration; Deaths; Population; Censuses",
    "count; completeness; lower; upper; source; unit; region; year; date; sex; age",
    "day; week; month; quarter; years; per 1,000; year start; mid year; year end",
    "gregorian; solar_hijri; Kannisto; Gompertz",
    "sheet; table; rows; columns; header; section; period; infancy",
    "tabs; semicolons; bars; commas; spaces; runs of spaces",
    "e0; e65; e80; 1q0; 5q0; 45q15; 5q0_lower; 5q0_upper; qx; mx; lx",
    "record_id; national_id; given_name; family_name; father_name; birth_date; death_date",
    "birth_year; birth_month; birth_day; age_unit; age_months; age_days; stillbirth; decision",
)
WORDS = tuple(word for line in _WORDS for word in line.split("; "))
# A method or model that has just been added keeps its own name until it is translated.
NAMES = (*get_args(CompletenessMethod), *get_args(ModelFamily), *get_args(ModelName))


class Said(NamedTuple):
    """One call of `say`. Its key and template are None unless they are written out there."""

    module: Path
    line: int
    key: str | None
    english: str | None


def _literal(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def all_said() -> Iterator[Said]:
    for module in sorted(PACKAGE.rglob("*.py")):
        source = module.read_text(encoding="utf-8")
        # The runner has a `say` of its own, which prints.
        if "account.say(" not in source and "from lifetab.phrases import" not in source:
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "say":
                key, english, *_ = *map(_literal, node.args), None, None
                yield Said(module.relative_to(PACKAGE), node.lineno, key, english)


def english_templates() -> dict[str, str]:
    sentences = {said.key: said.english for said in all_said() if said.key and said.english}
    words = {f"word.{word}": word for word in (*WORDS, *NAMES)}
    return FORMATS | words | dict(sorted(sentences.items()))


if __name__ == "__main__":
    print(yaml.safe_dump({"phrases": english_templates()}, sort_keys=False, width=10_000), end="")
