"""The part of the settings that one stage declares. Reading any other part fails."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import TypeAdapter

from lifetab.settings.model import Settings


def values_of(settings: Settings, declared: Iterable[str]) -> dict[str, Any]:
    """As JSON would hold them. A name is a section, or one setting such as `capture.age_bands`."""
    wanted: dict[str, Any] = {}
    for name in declared:
        section, _, single = name.partition(".")
        if single:
            wanted.setdefault(section, set()).add(single)
        else:
            wanted[section] = True
    return settings.model_dump(mode="json", include=wanted)


def partial_settings(values: Mapping[str, Any], declared: Iterable[str]) -> Settings:
    """The reverse of `values_of`."""
    declared = set(declared)
    settings = Settings.model_construct()
    vars(settings).clear()
    for name, value in values.items():
        annotation: Any = Settings.model_fields[name].annotation
        section = TypeAdapter(annotation).validate_python(value)
        if name not in declared:
            # Validation filled in the defaults of the rest, which need not be the user's values.
            for single in list(vars(section)):
                if f"{name}.{single}" not in declared:
                    del vars(section)[single]
        vars(settings)[name] = section
    return settings
