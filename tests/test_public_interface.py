"""What users' programs may rely on. Run this file to list new names in public_interface.txt."""

import inspect
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
import typer
from linked import project, simulated

import lifetab
from lifetab.cli.app import app
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.settings.model import Settings

from published import projects
from stages import Stages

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


def publication(folder):
    """Every file as it is really written.

    The year's start adds SDMX's one optional column, and a year left out adds its excess deaths.
    """
    forecast = projects.FORECAST | {"exclude_years": [2018]}
    config = projects.write_register(folder, year_starts="04-01", forecast=forecast)
    published = Stages(config).publish()
    # Only death lists have errors of linkage, and this project has their counts.
    (folder / "lists").mkdir()
    of_lists = Stages(project(folder / "lists", simulated(300))).publish_csv()
    paths = [*published.iterdir(), of_lists / "capture_link_errors.csv"]
    yield "files publish", sorted(path.name for path in paths)
    for path in (path for path in paths if path.suffix == ".csv"):
        yield f"columns {path.stem}", list(pd.read_csv(path, nrows=0))
    sheets = pd.read_excel(
        published / "life_tables.xlsx", None, header=2, nrows=0, engine="calamine"
    )
    for name, sheet in sheets.items():
        yield f"sheet {name}", list(sheet)
    # One region stands for all. Its code is part of the names.
    (region,) = (published / "hmd").glob("North_*")
    yield f"files hmd/{region.name}", sorted(path.name for path in region.iterdir())
    yield "columns hmd", (region / "fltper_1x1.txt").read_text().splitlines()[2].split()
    tables = sorted((published / "xtbml").glob("North_*_female_*"))
    yield "files xtbml", [path.name for path in tables]
    tags = [element.tag for element in ElementTree.parse(tables[0]).iter()]
    by_age_and_year = sorted((published / "xtbml").glob("Country_*_female_[a-z]*"))
    yield "files xtbml/by_age_and_year", [path.name for path in by_age_and_year]
    yield "elements xtbml", list(dict.fromkeys(tags))


def interface(folder):
    return dict([*python(), *commands(), *settings(), *publication(folder)])


@pytest.fixture(scope="module")
def present(tmp_path_factory):
    return interface(tmp_path_factory.mktemp("interface"))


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


def test_nothing_that_was_public_has_gone(present):
    assert not lacking(listed(), present)


def test_nothing_becomes_public_unnoticed(present):
    assert not lacking(present, listed())


def test_the_project_behind_the_list_publishes_every_table(present):
    assert {f"{name}.csv" for name in CSV_TABLES} <= set(present["files publish"])


if __name__ == "__main__":
    kept = listed()
    with tempfile.TemporaryDirectory() as scratch:
        found = interface(Path(scratch))
    for subject, names in found.items():
        kept[subject] = list(dict.fromkeys([*kept.get(subject, []), *names]))
    LISTED.write_text("".join(" ".join([f"{key}:", *kept[key]]) + "\n" for key in sorted(kept)))
