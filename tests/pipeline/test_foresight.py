"""`lifetab check` refuses what a run would, in the same words."""

import pandas as pd
import pytest

from lifetab.cli.check import check_inputs
from lifetab.errors import InputError, RunFailed

from stages import Stages
from support import small_country, write_project

COMPLETE = {"completeness": {"method": "complete"}}
PEOPLE = """record_id,given_name,family_name,death_date
1,Ali,Karimi,2018-03-02
2,Sara,Amini,2018-05-06
"""
DECISIONS = """list_1,record_id_1,list_2,record_id_2,decision
a,1,b,1,same
b,1,a,2,same
a,1,a,2,different
"""
LISTS = {"death_lists": {"a": "list.csv", "b": "list.csv"}}


@pytest.fixture(scope="module")
def counts():
    return small_country(years=[2017, 2018])


def project(folder, counts, files, **settings):
    for name, text in files.items():
        (folder / name).write_text(text)
    return write_project(folder, counts, **COMPLETE | settings)


@pytest.mark.parametrize(
    ("stage", "files", "settings"),
    [
        ("completeness", {}, {"completeness": {"method": "ggb"}}),
        ("completeness", {}, {"completeness": {"rate_floor": True, "floor_year": 2001}}),
        ("tables", {}, {"tables": {"spans": [5]}}),
        ("tables", {}, {"tables": {"q0_from_births": True}}),
        (
            "tables",
            {"q.csv": "year,sex,5q0\n1990,both,0.05\n"},
            {"inputs": {"child_mortality": "q.csv"}},
        ),
        (
            "tables",
            {"e.csv": "region,year,sex,e0\nKish,2018,male,140\n"},
            {"inputs": {"indices": "e.csv"}},
        ),
        (
            "capture",
            {"c.csv": "a,b,count\n1,1,50\n1,0,20\n0,1,30\n"},
            {"inputs": {"capture_counts": "c.csv"}, "completeness": {"register": "z"}},
        ),
    ],
)
def test_check_says_what_the_stage_would(tmp_path, counts, stage, files, settings):
    config = project(tmp_path, counts, files, **settings)
    stages = Stages(config)
    stages.run.make("validate")
    with pytest.raises(InputError) as in_a_run:
        stages.run.make(stage)
    with pytest.raises(InputError) as foreseen:
        check_inputs(config, tmp_path)
    assert str(in_a_run.value) in str(foreseen.value)
    assert not (tmp_path / "results").exists()


def test_check_gives_every_refusal_at_once(tmp_path, counts):
    (tmp_path / "results").touch()
    config = project(
        tmp_path,
        counts,
        {"list.csv": PEOPLE, "decided.csv": DECISIONS},
        inputs=LISTS | {"link_decisions": "decided.csv"},
        completeness={"method": "seg"},
        forecast={"target_year": 2005, "exclude_years": [1396]},
        publish={"fail_on_warnings": True, "accept": ["heapin"]},
    )
    with pytest.raises(InputError) as foreseen:
        check_inputs(config, tmp_path)
    for words in (
        "other decisions part them",
        "seg cannot be used",
        "must come after 2018",
        "exclude_years names 1396",
        "Did you mean `heaping`",
        "cannot write results",
    ):
        assert words in str(foreseen.value)


def test_check_knows_exactly_which_tables_a_run_makes(tmp_path, capsys):
    counts = small_country(years=range(2013, 2019), regions=("North", "South"))
    settings = {
        "regions": {"total": "All"},
        "tables": {"spans": [1, 3]},
        "forecast": {"models": ["random_walk"], "paths": 100},
        "publish": {"max_revision": 0.2},
    }
    published = tmp_path / "results/publish"
    published.mkdir(parents=True)
    sexes, regions = ["female", "male", "both"], ["All", "North", "South"]
    periods = [(year, 1) for year in range(2013, 2019)] + [(year, 3) for year in range(2015, 2019)]
    for name, own in (
        ("indicators", periods),
        ("forecast_life_tables", [(year, 1) for year in range(2019, 2024)]),
    ):
        keys = [(region, sex, *period) for region in regions for sex in sexes for period in own]
        rows = pd.DataFrame(keys, columns=["region", "sex", "year", "span"])
        rows = rows.assign(e0=75, kind="complete", age=0, ex=75, ex_lower=74, ex_upper=76)
        rows.to_csv(published / f"{name}.csv", index=False)

    check_inputs(project(tmp_path, counts, {}, **settings), tmp_path)
    assert "withdraw" not in capsys.readouterr().out
    earlier = {name: rows.query("year < 2018") for name, rows in counts.items()}
    with pytest.raises(InputError, match=r"withdraws 18 observed .* and 45 forecast"):
        check_inputs(project(tmp_path, earlier, {}, **settings), tmp_path)


def test_a_crash_of_the_check_quotes_nobody(tmp_path, counts, monkeypatch):
    name = "Maryam Hosseini"

    def crash(*_):
        raise KeyError(name)

    monkeypatch.setattr("lifetab.cli.check._validated", crash)
    with pytest.raises(RunFailed, match=r"The check failed because .*\(KeyError\)") as failure:
        check_inputs(project(tmp_path, counts, {}), tmp_path)
    assert name not in str(failure.value)


def test_lists_with_too_little_to_link_on_are_refused(tmp_path, counts):
    config = project(tmp_path, counts, {"list.csv": "record_id,sex,age\n1,male,50\n"}, inputs=LISTS)
    assert "too little to link on" in Stages(config).errors["message"].item()
