"""Finding the project's country among those of a file."""

import difflib
import json
import re
from collections.abc import Iterable, Sequence

from lifetab.findings import some
from lifetab.intake.meanings.vocabulary import key


def _short(country: str) -> str:
    """`Iran` of `Iran (Islamic Republic of)`."""
    return key(re.sub(r"\(.*\)", "", country))


def country_called(names: Iterable[str | None], countries: Sequence[str]) -> str | None:
    """The one country that bears the first of these names that any does."""
    for name in filter(None, names):
        exact = [country for country in countries if key(country) == key(name)]
        matches = exact or [country for country in countries if _short(country) == key(name)]
        if len(matches) == 1:
            return matches[0]
    return None


def how_to_choose(name: str, countries: Sequence[str]) -> str:
    """The remedy for a file of many countries, with those most like `name` first."""
    containing = [country for country in countries if key(name) in key(country)]
    alike = difflib.get_close_matches(name, countries, n=3)
    likeliest = [*sorted(containing, key=len), *alike, *countries]
    example = json.dumps(likeliest[0], ensure_ascii=False)
    return (
        f"it has {len(countries):,} countries or areas ({some(likeliest)}), and none is plainly"
        f" {name}. Choose yours, as in `where: {{country: {example}}}`."
    )
