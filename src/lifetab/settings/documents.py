"""The files generated from the settings model. `make generated` rewrites them."""

import json
import textwrap
from collections.abc import Iterator
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from lifetab.plumbing.bundle import BUNDLE
from lifetab.settings.checks import ADJUSTABLE
from lifetab.settings.inputs import Source
from lifetab.settings.load import section_of
from lifetab.settings.model import Settings

_NOTICE = "Generated from src/lifetab/settings/model.py by `make generated`."


def _choices(annotation: object) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if get_origin(annotation) is dict:
        return []
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


def _text(field: FieldInfo) -> str:
    choices = ", ".join(f"`{choice}`" for choice in _choices(field.annotation))
    return f"{field.description}" + (f" Choices: {choices}." if choices else "")


def _default(field: FieldInfo) -> str:
    return "required" if field.is_required() else json.dumps(to_jsonable_python(field.default))


def _walk(
    section: type[BaseModel], path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], FieldInfo, bool]]:
    for name, field in section.model_fields.items():
        name, inner = field.alias or name, section_of(field.annotation)
        nested = inner is not None and inner is field.annotation
        yield (*path, name), field, nested
        if inner and nested:
            yield from _walk(inner, (*path, name))


def defaults_yaml() -> str:
    lines = ["# Every setting with its default. Only `inputs` is required.", f"# {_NOTICE}"]
    for path, field, nested in _walk(Settings):
        indent = "  " * (len(path) - 1)
        if len(path) == 1:
            lines.append("")
        lines += textwrap.wrap(
            _text(field), 88, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# "
        )
        lines.append(f"{indent}{path[-1]}:" + ("" if nested else f" {_default(field)}"))
    return "\n".join(lines) + "\n"


def settings_markdown() -> str:
    header = "\n| Setting | Default | Meaning |\n|---|---|---|"
    general, sections = [header], []
    for path, field, nested in _walk(Settings):
        row = f"| `{'.'.join(path)}` | `{_default(field)}` | {_text(field)} |"
        if nested:
            sections += [f"\n## {'.'.join(path)}\n\n{field.description}", header]
        elif len(path) == 1:
            general.append(row)
        else:
            sections.append(row)
    hints = [f"| `{name}` | {_text(field)} |" for name, field in Source.model_fields.items()]
    lines = [
        f"# Settings\n\n<!-- {_NOTICE} -->\n",
        "Commands read `lifetab.yaml` in the current folder, or `--config FILE`.",
        "Only `inputs` is required. An unknown or repeated key is an error.",
        *general,
        *sections,
        "\n## Hints for one input\n",
        "Write an input as `{path: ..., hint: ...}`; [inputs](inputs.md) has examples.",
        "\n| Hint | Meaning |\n|---|---|",
        *hints,
        "\n## Checks\n",
        "`checks` sets the severity of these. Other errors stay errors.",
        "\n| Check | By default |\n|---|---|",
        *(f"| `{name}` | {text} |" for name, text in ADJUSTABLE.items()),
    ]
    return "\n".join(lines) + "\n"


def generated_files() -> dict[str, str]:
    return {
        "config/defaults.yaml": defaults_yaml(),
        "docs/settings.md": settings_markdown(),
        "schemas/settings.schema.json": json.dumps(Settings.model_json_schema(), indent=2) + "\n",
    }


if __name__ == "__main__":
    for name, content in generated_files().items():
        (BUNDLE / name).write_text(content, encoding="utf-8")
