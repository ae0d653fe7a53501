"""The hints for one file, given in Python or on the command line instead of in the settings."""

import difflib
import re
from collections.abc import Iterable, Mapping
from typing import Any

import yaml
from pydantic import ValidationError

from lifetab.errors import InputError
from lifetab.settings.inputs import Source
from lifetab.settings.load import reason_of
from lifetab.settings.strict_yaml import Loader

HINTS = tuple(name for name in Source.model_fields if name != "path")


def _no_such_hint(name: str) -> str:
    near = difflib.get_close_matches(name.lower(), HINTS, n=1)
    if near:
        return f"`{name}` is not a hint. Did you mean `{near[0]}`?"
    return f"`{name}` is not a hint. The hints are {', '.join(HINTS)}."


def source_of(path: str, hints: Mapping[str, Any]) -> Source:
    """A file with its hints, checked as the settings' are."""
    unknown = [str(name) for name in hints if name not in HINTS]
    if unknown:
        raise InputError("\n".join(map(_no_such_hint, unknown)))
    given = dict(hints)
    if hasattr(given.get("date"), "isoformat"):
        given["date"] = given["date"].isoformat()[:10]
    try:
        return Source.model_validate({"path": path, **given})
    except ValidationError as error:
        reasons: dict[str, list[str]] = {}
        for detail in error.errors():
            reasons.setdefault(str(detail["loc"][0]), []).append(reason_of(detail))
        lines = [
            f"The hint `{name}`: {'; or '.join(dict.fromkeys(each))}."
            for name, each in reasons.items()
        ]
        raise InputError("\n".join(lines)) from None


def hints_in(refusal: str) -> list[str]:
    """The hints that a refusal offers, each as a line of the settings."""
    quoted = re.findall(rf"`((?:{'|'.join(HINTS)}): [^`\n]+)`", refusal)
    return list(dict.fromkeys(quoted))


def _one_hint(text: str) -> dict[str, Any]:
    line = text.strip().strip("`")
    # Several hints on one line, as they stand in the settings, need their braces.
    for attempt in (line, f"{{{line}}}"):
        try:
            hint = yaml.load(attempt, Loader)
        except yaml.YAMLError:
            continue
        if isinstance(hint, dict) and hint and None not in hint.values():
            return hint
    raise InputError(
        f"--hint {text[:80]!r} is not a hint. Write its name, a colon, a space and its value, all"
        ' in quotes: --hint "sheet: 2" or --hint "where: {Area: Total}".'
    )


def parse_hints(texts: Iterable[str] | None) -> dict[str, Any]:
    """The values of --hint, each a line of YAML. Two mappings under one name are joined."""
    hints: dict[str, Any] = {}
    for text in texts or ():
        for name, value in _one_hint(text).items():
            earlier = hints.get(name, value)
            if isinstance(earlier, dict) and isinstance(value, dict):
                if all(earlier[key] == value[key] for key in earlier.keys() & value.keys()):
                    hints[name] = earlier | value
                    continue
            elif earlier == value:
                hints[name] = value
                continue
            raise InputError(f"--hint gives `{name}` twice, in two ways. Join them in one hint.")
    return hints
