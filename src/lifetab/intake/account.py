"""The account of one file: how it was read, what was left out, and the hints that would help."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.intake.files import Located
from lifetab.phrases import say, term
from lifetab.settings.inputs import Source

_LONGEST_SHOWN = 60
_PART_OF_A_YEAR = re.compile(r"(week|month|quarter) \d+")  # as the reader itself labels them
_NOT_TEXT_IN_YAML = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))


class NothingLeft(InputError):
    """The hints leave out all of one file, which is no fault if the input has others."""


@dataclass
class Account:
    file: Located
    findings: Findings = field(default_factory=Findings)
    understood: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # of the columns; they show the language

    @property
    def source(self) -> Source:
        return self.file.source

    def say(self, key: str, english: str, /, **values: object) -> None:
        """Adds a clause, as `phrases.say` makes it, to the note on how the file was read."""
        text = say(key, english, **values)
        if text not in self.understood:
            self.understood.append(text)

    def leave_out(self, what: str, why: str, row: int | None = None) -> None:
        self.findings.add(
            "note",
            "left_out",
            say("left_out", "left out {what}: {why}.", what=what, why=why),
            self.file.name,
            row,
        )

    def warn(self, check: str, message: str, row: int | None = None) -> None:
        self.findings.add("warning", check, message, self.file.name, row)

    def refuse(self, check: str, message: str, row: int | None = None) -> None:
        self.findings.add("error", check, message, self.file.name, row)

    def refuse_anew(self, check: str, message: str, row: int | None = None) -> None:
        """For what earlier releases let pass. It must not stop one of them from being rebuilt."""
        tell = self.warn if self.source.opening == "earlier" else self.refuse
        tell(check, message, row)

    def hint(self, name: str, value: Any) -> str:
        """A hint to paste. It keeps what the same hint says already, which it will replace."""
        given = self.source.model_dump(include={name})[name]
        if isinstance(value, Mapping):
            value = _merged(given, value)
        elif name == "sum_over":
            value = [*given, *value]
        return f"`{name}: {_as_yaml(value)}`"


def _merged(given: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(given)
    for name, value in new.items():
        both_are_mappings = isinstance(value, Mapping) and isinstance(given.get(name), Mapping)
        if both_are_mappings:
            value = _merged(given[name], value)
        elif name == "not" and name in given:
            earlier = given[name] if isinstance(given[name], list) else [given[name]]
            value = [*earlier, *value]
        merged[name] = value
    return merged


def _as_yaml(value: Any) -> str:
    """Text is quoted unless it is one plain word, so that YAML takes it for nothing else."""
    if isinstance(value, Mapping):
        pairs = (f"{_as_yaml(name)}: {_as_yaml(each)}" for name, each in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_as_yaml, value)) + "]"
    is_a_word = isinstance(value, str) and value.isascii() and value.isidentifier()
    if is_a_word and value.lower() not in _NOT_TEXT_IN_YAML:
        return str(value)
    return json.dumps(value, ensure_ascii=False)


def shown_label(text: str) -> str:
    """A short label is passed on whole, so that a phrase stays one."""
    if not text:
        return say("blank", "(blank)")
    if _PART_OF_A_YEAR.fullmatch(text):
        return term(text)
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN]


def listed(texts: Iterable[str], most: int = 6, between: str = "; ") -> str:
    """Labels as a message shows them."""
    return some(map(shown_label, texts), most, between)
