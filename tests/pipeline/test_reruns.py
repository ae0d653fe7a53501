"""What reruns, what does not, and what a failure leaves behind."""

import os
import shutil

import pytest

from lifetab.digests import tree_digests
from lifetab.pipeline.stages import STAGE_SETTINGS

from support import e0_of, lifetab, result, small_country, write_project, write_settings

INPUTS = {"deaths": "deaths.csv", "population": "population.csv"}


def rerun(folder, *arguments):
    lines = lifetab("run", *arguments, cwd=folder).stdout.splitlines()
    return {line.split()[0] for line in lines if " done in " in line}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Shared by the tests in turn: each starts by bringing it up to date."""
    folder = tmp_path_factory.mktemp("reruns") / "it's {a} $(folder) #1"
    folder.mkdir()
    write_project(folder, small_country(), forecast={"models": ["lee_carter"]})
    assert rerun(folder) == set(STAGE_SETTINGS) - {"lists", "linkage", "capture"}
    return folder


def test_a_second_run_and_a_touched_file_rerun_nothing(project):
    assert rerun(project) == set()
    (project / "deaths.csv").touch()
    assert rerun(project) == set()


def test_an_altered_publication_is_made_again(project):
    before = tree_digests(project / "results/publish")
    (project / "results/publish/life_tables.csv").write_text("edited")
    assert rerun(project) == {"publish"}
    assert tree_digests(project / "results/publish") == before


def test_a_forecast_setting_reruns_only_what_follows_even_without_snakemakes_records(project):
    shutil.rmtree(project / ".snakemake")
    write_settings(project, inputs=INPUTS, forecast={"models": ["lee_carter"], "target_year": 2030})
    assert rerun(project) <= {"models", "forecast", "publish"}
    assert result(project, "forecast/life_tables")["year"].max() == 2030


def test_a_different_file_with_an_older_date_is_noticed(project):
    before = e0_of(result(project, "tables/life_tables"))
    deaths = small_country()["deaths"]
    deaths.assign(deaths=deaths["deaths"] * 2).to_csv(project / "deaths.csv", index=False)
    os.utime(project / "deaths.csv", (1e9, 1e9))
    assert "tables" in rerun(project, "--until", "tables")
    assert (e0_of(result(project, "tables/life_tables")) < before - 5).all()


def test_bad_input_exits_2_and_leaves_the_publication(project):
    before = tree_digests(project / "results/publish")
    lines = (project / "deaths.csv").read_text().splitlines()
    lines[4] = lines[4].rpartition(",")[0] + ",-3"
    (project / "deaths.csv").write_text("\n".join(lines))
    assert "deaths.csv, row 5" in lifetab("run", cwd=project, status=2).stderr
    assert result(project, "validate/findings").query("severity == 'error'")["row"].tolist() == [5]
    write_settings(project, inputs=INPUTS, forcast={})
    assert "Did you mean `forecast`" in lifetab("run", cwd=project, status=2).stderr
    assert before and tree_digests(project / "results/publish") == before
