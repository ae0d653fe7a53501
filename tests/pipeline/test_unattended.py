"""Whatever befalls a run, the next gives the bytes that an undisturbed one does."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from lifetab.cli.run import run_pipeline
from lifetab.pipeline.runner import results_lock
from lifetab.plumbing.digests import tree_digests

from support import ONE_BATCH, ROOT, lifetab, needs_posix, small_country, write_project

pytestmark = needs_posix  # On Windows, tests/windows/scenario.py kills runs.
RUN = [sys.executable, "-m", "lifetab", "run"]
# All that a bare environment keeps, so that it still runs the code that is being tested. Some
# machines tell OpenBLAS which processor they have, and another processor gives other last digits.
KEPT = ("PYTHONPATH", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
WHERE_THE_CODE_IS = {name: value for name, value in os.environ.items() if name in KEPT}


def project(folder, **settings):
    counts = small_country(regions=("North", "South"))
    forecast = {"models": ["lee_carter", "cbd"], "target_year": 2019, "paths": 100, "origins": 1}
    write_project(folder, counts, regions={"total": "All"}, forecast=forecast, **settings)
    return folder


def publication(folder):
    return tree_digests(folder / "results/publish")


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("undisturbed"))
    lifetab("run", *ONE_BATCH, cwd=folder, env={"TZ": "UTC"})
    return folder


def test_folder_time_zone_cores_batches_and_a_rival_run_leave_no_trace(undisturbed, tmp_path):
    command = [*RUN, "--cores", "1", "--", "--set-scatter", "regions=3"]
    environment = WHERE_THE_CODE_IS | {"TZ": "Asia/Tehran", "LC_ALL": "C"}
    options = {"cwd": project(tmp_path), "env": environment}
    rivals = [subprocess.Popen(command, stdout=subprocess.PIPE, **options) for _ in range(2)]
    said = b"".join(rival.communicate()[0] for rival in rivals)
    assert [rival.returncode for rival in rivals] == [0, 0]
    assert b"Another run" in said
    assert publication(tmp_path) == publication(undisturbed)


def test_runs_killed_at_several_moments_end_in_the_same_bytes(undisturbed, tmp_path):
    old = tmp_path / "results/publish"
    old.mkdir(parents=True)
    (old / "report.html").write_text("last year's")
    whole = [publication(project(tmp_path)), publication(undisturbed)]
    moments = (
        "ingest/*.parquet",
        "tables/*.parquet",
        "models/.*/*",
        "forecast/life_tables.parquet",
        ".publish.draft/*.csv",
    )
    for moment in moments:
        run = subprocess.Popen(RUN, cwd=tmp_path, start_new_session=True, stdout=subprocess.DEVNULL)
        while not any((tmp_path / "results").glob(moment)):
            assert run.poll() is None, moment
            time.sleep(0.02)
        os.killpg(run.pid, signal.SIGKILL)
        assert run.wait() == -signal.SIGKILL
        assert publication(tmp_path) in whole
    lifetab("run", cwd=tmp_path)
    assert publication(tmp_path) == whole[1]


def test_kill_stops_the_workflow_too(tmp_path):
    run = subprocess.Popen(RUN, cwd=project(tmp_path), stdout=subprocess.DEVNULL)
    while not (tmp_path / "results/logs/ingest.log").exists():
        assert run.poll() is None
        time.sleep(0.02)
    run.terminate()
    assert run.wait() == 143
    said = []
    with results_lock(tmp_path, said.append):
        assert not said  # Nothing of the run is left to wait for.
    assert not (tmp_path / "results/publish").exists()
    summary = json.loads((tmp_path / "results/run_summary.json").read_text())
    assert (summary["status"], summary["exit_status"]) == ("interrupted", 143)


def test_a_disk_that_fills_up_leaves_the_old_publication(undisturbed, tmp_path):
    import resource  # which Windows lacks

    folder = shutil.copytree(undisturbed, tmp_path / "copy")
    (folder / "results/publish/report.html").write_text("last year's")
    before = publication(folder)
    failed = subprocess.run(
        RUN,
        cwd=folder,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert failed.returncode == 1 and "Nothing was published" in failed.stderr
    assert publication(folder) == before
    lifetab("run", cwd=folder)
    assert publication(folder) == publication(undisturbed)


def test_a_run_ends_well_though_nobody_reads_what_it_prints(undisturbed):
    run = subprocess.Popen(RUN, cwd=undisturbed, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    run.stdout.close()
    with run.stderr:
        assert (run.stderr.read(), run.wait()) == (b"", 0)
    assert json.loads((undisturbed / "results/run_summary.json").read_text())["status"] == "done"


def test_ctrl_c_is_told_of_and_recorded(tmp_path, monkeypatch, capsys):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("lifetab.cli.run.run_workflow", interrupt)
    with pytest.raises(SystemExit, match="130"):
        run_pipeline(project(tmp_path) / "lifetab.yaml", tmp_path, cores=1)
    assert "Interrupted. Run the same command again" in capsys.readouterr().err
    summary = json.loads((tmp_path / "results/run_summary.json").read_text())
    assert (summary["status"], summary["exit_status"]) == ("interrupted", 130)


@pytest.mark.parametrize("example", ["crontab", "lifetab.service"])
def test_the_schedulers_commands_work_with_no_environment(undisturbed, example):
    line = (ROOT / "docs/examples" / example).read_text().splitlines()[-1]
    command = line.split(maxsplit=5)[5] if example == "crontab" else line.partition("=")[2]
    command = command.replace("/srv/lifetab/.venv", sys.prefix)
    (summary := undisturbed / "results/run_summary.json").unlink()
    done = subprocess.run(
        ["/bin/sh", "-c", command.replace("/srv/lifetab", str(undisturbed))],
        cwd=undisturbed,
        env=WHERE_THE_CODE_IS,
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert set(json.loads(summary.read_text())["stages"].values()) == {"up to date"}
