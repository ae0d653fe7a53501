"""Whatever ends a job, the run says in a whole sentence why, and where the log is."""

import errno
import subprocess
from types import SimpleNamespace

import pandas as pd
import pytest

from lifetab.errors import RunFailed
from lifetab.pipeline import on_disk, rules
from lifetab.pipeline.failures import failure_of
from lifetab.pipeline.places import LOGS, SNAKEMAKE_LOG, STAMPS, STARTED
from lifetab.pipeline.schemas import conform
from lifetab.pipeline.stages import STAGES

from support import needs_posix


@pytest.fixture(autouse=True)
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    LOGS.mkdir(parents=True)
    STAMPS.mkdir()
    SNAKEMAKE_LOG.touch()


def said_after(stage, error):
    def run(script):
        raise error

    stamp = STAMPS / "stamp"
    job = SimpleNamespace(
        name=stage,
        stage=STAGES[stage],
        order={"stamp": stamp},
        threads=1,
        run=run,
        progress=lambda _: None,
    )
    with pytest.raises(SystemExit, match="1"):
        on_disk._run_and_record(job, None)
    failure = failure_of(SNAKEMAKE_LOG, [LOGS / f"{stage}.log"], 1, has_extra=False)
    assert isinstance(failure, RunFailed) and not stamp.exists()
    sentence, log = str(failure).split("\n")
    assert sentence.startswith(f"The {stage} stage failed because") and sentence.endswith(".")
    assert log == f"The log is {LOGS / stage}.log"
    return sentence


def wrapped(cause):
    error = RuntimeError("a library's own words")
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (MemoryError(), "ran out of memory"),
        (wrapped(OSError(errno.ENOSPC, "No space left")), "the disk is full"),
        (PermissionError(errno.EACCES, "Permission denied", "a.xml"), "a.xml (Permission denied)"),
        (KeyError("age"), "KeyError: 'age'"),
    ],
)
def test_the_cause_is_named(error, cause):
    assert cause in said_after("tables", error)


def test_a_message_of_many_lines_leaves_no_fragment():
    findings = pd.DataFrame(
        {
            "severity": ["dire"],
            "check": "",
            "file": "",
            "row": 1,
            "message": "",
            "message_phrase": "",
        }
    )
    with pytest.raises(Exception, match="dire") as raised:
        conform(findings, "tables/findings")
    assert "}" not in said_after("tables", raised.value)


def test_no_persons_data_reach_the_message_or_the_log(capsys):
    name = "Maryam Hosseini"
    said = said_after("linkage", wrapped(ValueError(f"cannot parse {name}")))
    assert "RuntimeError" in said
    assert name not in said + (LOGS / "linkage.log").read_text() + capsys.readouterr().err


@needs_posix
@pytest.mark.parametrize(("signal", "cause"), [(9, "want of memory"), (15, "stopped from outside")])
def test_a_killed_job_is_named_with_its_cause(tmp_path, monkeypatch, signal, cause):
    program = tmp_path / "dies"
    program.write_text(f"#!/bin/sh\nkill -{signal} $$\n")
    program.chmod(0o700)
    monkeypatch.setattr("sys.executable", str(program))
    with SNAKEMAKE_LOG.open("w") as log:
        shell = ["bash", "-euo", "pipefail", "-c", rules.command("models_batch", "").format()]
        assert subprocess.run(shell, stderr=log).returncode == 128 + signal
    job_log = LOGS / "models.1-of-2.log"
    job_log.write_text(STARTED)
    said = str(failure_of(SNAKEMAKE_LOG, [job_log], 1, has_extra=False))
    assert said.startswith("The models stage failed because") and cause in said


def test_a_disk_too_full_for_any_log_is_named(monkeypatch):
    assert "error of its own" in str(failure_of(SNAKEMAKE_LOG, [], 1, has_extra=False))
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=0))
    assert "the disk is full" in str(failure_of(SNAKEMAKE_LOG, [], 1, has_extra=False))
