"""Sentences that keep their template and their values, so that they can be translated."""

from collections.abc import Mapping


class Phrase(str):
    """A sentence in English, which remembers how it was made."""

    key: str
    values: Mapping[str, object]


def say(key: str, english: str, /, **values: object) -> Phrase:
    """`english` with its `values` filled in. Other languages have a template under `key`."""
    phrase = Phrase(english.format(**values))
    phrase.key, phrase.values = key, values
    return phrase
