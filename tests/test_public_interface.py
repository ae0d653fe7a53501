"""What users' programs may rely on. Run this file to list new names in public_interface.txt."""

import inspect
from pathlib import Path

import typer

import lifetab
from lifetab.cli.app import app
from lifetab.pipeline.schemas import schema_of
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.settings.model import Settings

LISTED = Path(__file__).with_name("public_interface.txt")


def python():
    for name in lifetab.__all__:
        item = getattr(lifetab, name)
        if inspect.isclass(item) and issubclass(item, BaseException):
            yield f"python {name}", []
            continue
        members = vars(item) if inspect.isclass(item) else {}
        methods = {
            f"{name}.{member}": value
            for member, value in members.items()
            if inspect.isfunction(value) and not member.startswith("_")
        }
        if name != "FittedModel":  # made only by fit_model
            methods[name] = item
        for label, function in methods.items():
            yield f"python {label}", list(inspect.signature(function).parameters)


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}", [flag for each in command.params for flag in each.opts]


def settings():
    schema = Settings.model_json_schema()
    for name, section in {"Settings": schema, **schema["$defs"]}.items():
        yield f"settings {name}", list(section["properties"])


def columns():
    for name, table in CSV_TABLES.items():
        yield f"columns {name}", list(schema_of(table.source).columns)


def present():
    return dict(each for kind in (python, commands, settings, columns) for each in kind())


def listed():
    lines = (line.partition(":") for line in LISTED.read_text().splitlines())
    return {subject: names.split() for subject, _, names in lines}


def lacking(these, those):
    return [
        f"{subject} {name}"
        for subject, names in these.items()
        for name in ["", *names]
        if subject not in those or name not in ["", *those[subject]]
    ]


def test_nothing_that_was_public_has_gone():
    assert not lacking(listed(), present())


def test_nothing_becomes_public_unnoticed():
    assert not lacking(present(), listed())


if __name__ == "__main__":
    kept = listed()
    for subject, names in present().items():
        kept[subject] = list(dict.fromkeys([*kept.get(subject, []), *names]))
    LISTED.write_text("".join(" ".join([f"{key}:", *kept[key]]) + "\n" for key in sorted(kept)))
