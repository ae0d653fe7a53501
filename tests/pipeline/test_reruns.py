"""What reruns, what does not, and what a failure leaves behind."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from lifetab.errors import InputError
from lifetab.pipeline import rule_files
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.rules import plan_for
from lifetab.pipeline.runner import results_lock, run_workflow
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing.digests import tree_digests
from lifetab.settings.partial import partial_settings
from lifetab.simulation.demo import write_demo

from in_process import lifetab_with_workflow
from support import (
    ONE_BATCH,
    ROOT,
    e0_of,
    lifetab,
    result,
    small_country,
    write_project,
    write_settings,
)

INPUTS = {"deaths": "deaths.csv", "population": "population.csv"}
FORECAST = {"models": ["lee_carter"], "paths": 100}
CSV_ONLY = {"exports": []}  # What reruns does not depend on the formats, which take time.


def rerun(folder, *arguments):
    lines = lifetab_with_workflow("run", *arguments, cwd=folder).stdout.splitlines()
    return {line.split()[0] for line in lines if " done in " in line}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Shared by the tests in turn: each starts by bringing it up to date."""
    folder = tmp_path_factory.mktemp("reruns") / "it's {a} $(folder) #1"
    folder.mkdir()
    write_project(folder, small_country(), forecast=FORECAST, publish=CSV_ONLY)
    assert rerun(folder, *ONE_BATCH) == set(STAGES) - {"lists", "linkage", "capture"}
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
    further = FORECAST | {"target_year": 2030}
    write_settings(project, inputs=INPUTS, forecast=further, publish=CSV_ONLY)
    assert rerun(project, *ONE_BATCH) <= {"models", "forecast", "publish"}
    assert result(project, "forecast/life_tables")["year"].max() == 2030


def test_a_different_file_is_noticed_even_if_every_date_is_lost(project):
    before = e0_of(result(project, "tables/life_tables"))
    deaths = small_country()["deaths"]
    deaths.assign(deaths=deaths["deaths"] * 2).to_csv(project / "deaths.csv", index=False)
    assert rerun(project, "--until", "validate") == {"ingest", "validate"}
    for path in project.rglob("*"):
        os.utime(path, (1e9, 1e9))
    assert "tables" in rerun(project, "--until", "tables")
    assert (e0_of(result(project, "tables/life_tables")) < before - 5).all()


def test_a_dry_run_does_not_pass_for_a_run(project):
    said = lifetab_with_workflow("run", "--", "-n", cwd=project).stdout
    assert "Not made" in said and "forecast     up to date" not in said
    assert json.loads((project / "results/run_summary.json").read_text())["status"] == "unfinished"


def test_lost_findings_are_made_again_whatever_profile_is_about(project, monkeypatch):
    (project / "default").mkdir()
    (project / "default/config.yaml").write_text("dry-run: true")
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(project / "default"))
    (project / "results/tables/findings.parquet").unlink()
    assert rerun(project, "--until", "tables") == {"tables"}


def test_bad_input_exits_2_and_leaves_the_publication(project):
    before = tree_digests(project / "results/publish")
    lines = (project / "deaths.csv").read_text().splitlines()
    lines[4] = lines[4].rpartition(",")[0] + ",-3"
    (project / "deaths.csv").write_text("\n".join(lines))
    assert "deaths.csv, row 5" in lifetab("run", cwd=project, status=2).stderr
    assert result(project, "validate/findings").query("severity == 'error'")["row"].tolist() == [5]
    write_settings(project, inputs=INPUTS, forcast={})
    said = lifetab_with_workflow("run", cwd=project, status=2).stderr
    assert "Did you mean `forecast`" in said
    assert before and tree_digests(project / "results/publish") == before


def test_an_input_that_changes_as_the_run_begins_stops_it(tmp_path):
    plan = Plan.of_file(write_project(tmp_path, small_country()), tmp_path)
    plan.stamp("publish")
    write_project(tmp_path, small_country(people=3e6))
    with results_lock(tmp_path, print) as lock, pytest.raises(InputError, match="Run again"):
        run_workflow(plan, tmp_path, lock, print)
    assert not (tmp_path / "results/ingest").exists()


def test_settings_longer_than_a_command_line_reach_their_job(tmp_path):
    years = {"path": "deaths.csv", "where": {"year": ["2010", "9" * 140_000]}}
    write_project(tmp_path, small_country(), inputs={"deaths": years})
    assert rerun(tmp_path, "--until", "ingest") == {"ingest"}


def test_the_rule_files_are_those_of_the_declared_stages():
    for name, content in rule_files.generated_files().items():
        assert (ROOT / name).read_text() == content, f"{name}: run `make generated`"
    assert {path.stem for path in ROOT.glob("workflow/rules/*.smk")} == {*STAGES, "common"}


def test_a_dry_run_prints_commands_that_can_be_read(tmp_path):
    config = write_demo(tmp_path)
    command = ["-m", "snakemake", "-s", ROOT / "Snakefile", "--configfile", config, "-n", "-p"]
    done = subprocess.run([sys.executable, *command], cwd=tmp_path, text=True, capture_output=True)
    commands = re.findall(r"scripts[/\\]+(\w+)\.py'?(.*)", done.stdout + done.stderr)
    assert {name for name, _ in commands} == {path.stem for path in ROOT.glob("scripts/*.py")}
    assert max(len(arguments.partition(" || ")[0]) for _, arguments in commands) < 250


def test_a_job_can_read_only_the_settings_that_its_stage_declares(tmp_path):
    capture = {"age_bands": [0, 50], "precision": 0.2}
    plan = Plan.of_file(write_project(tmp_path, small_country(), capture=capture))
    settings = partial_settings(plan.order("linkage")["settings"], STAGES["linkage"].settings)
    assert settings.capture.age_bands == [0, 50]
    with pytest.raises(LookupError, match="does not declare `precision`"):
        getattr(settings.capture, "precision", None)
    with pytest.raises(LookupError, match="does not declare `level`"):
        _ = settings.level


def test_plain_snakemake_takes_the_folders_own_settings_before_the_demo(tmp_path, monkeypatch):
    write_project(tmp_path, small_country(), name="Mine")
    monkeypatch.chdir(tmp_path)
    assert plan_for({}, [], main=True).settings.name == "Mine"
