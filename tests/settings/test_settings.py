import pytest
import yaml

from lifetab.errors import InputError
from lifetab.settings.documents import defaults_yaml, generated_files
from lifetab.settings.load import load_settings
from lifetab.settings.model import Settings

from in_process import lifetab_in_process
from support import ROOT, lifetab

INPUTS = "inputs: {deaths: d.csv, population: p.csv}\n"


def load(tmp_path, text):
    (tmp_path / "s.yaml").write_text(text, encoding="utf-8")
    return load_settings(tmp_path / "s.yaml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            INPUTS + "forecast:\n  target_yaer: 2030",
            "line 3: forecast.target_yaer: .*`target_year`",
        ),
        (INPUTS + "target_year: 2030", "`forecast.target_year`"),
        (INPUTS + "level: 95", "line 2: level: should be less than 1, not 95"),
        (INPUTS + "seed: 1\nseed: 2", "line 3: .*set twice"),
        (
            INPUTS + "completeness: {given: {male: 84}}",
            "completeness.given: .*84 is not",
        ),
        (INPUTS + "completeness: {method: given}", "needs factors"),
        (INPUTS + "year_starts: 21-03", "month and day"),
        (INPUTS + "forecast: {fit_years: [2020, 2010]}", "below the second"),
        ("inputs: {deaths: {pth: d.csv}}", "Did you mean `path`"),
        ("inputs: {deaths: d.csv}", "population"),
        ("name: A", "inputs: a value is required"),
        ("inputs:\n\tdeaths: d.csv", "line 2: not valid YAML"),
        ("", "holds no settings"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)


def test_yaml_does_not_turn_text_into_something_else(tmp_path):
    settings = load(
        tmp_path,
        "name: NO\nforecast:\ninputs: {deaths: d.csv, census: {path: c.csv, date: 1395-02-31}}",
    )
    assert (settings.name, settings.inputs.census[0].date) == ("NO", "1395-02-31")


@pytest.mark.parametrize("name", generated_files())
def test_generated_files_have_not_drifted(name):
    assert (ROOT / name).read_text(encoding="utf-8") == generated_files()[name], (
        "run `make generated`"
    )


def test_the_defaults_file_holds_the_defaults():
    inputs = yaml.safe_load(INPUTS)
    assert Settings(**yaml.safe_load(defaults_yaml()) | inputs) == Settings(**inputs)


def test_init_writes_a_start_and_overwrites_nothing(tmp_path):
    lifetab("init", tmp_path)
    assert "no rows under the header" in lifetab_in_process("check", cwd=tmp_path, status=2).stderr
    (tmp_path / "lifetab.yaml").write_text("mine")
    for command in ("init", "demo"):
        lifetab(command, tmp_path, status=2)
    assert (tmp_path / "lifetab.yaml").read_text() == "mine"
