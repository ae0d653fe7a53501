"""What a person is told while a run is at work."""

import io
import subprocess
import sys

import pytest

from lifetab.pipeline.job_progress import ProgressFile, of_stage, read_progress
from lifetab.pipeline.progress import SECONDS_BETWEEN_LINES, Follower, plain_lines
from lifetab.plumbing.steps import Step, doing, listening, with_progress


def report(folder, job, rule, step=None, batches=1):
    ProgressFile(folder / job, job.partition(".")[0], rule, batches)(step or Step())


@pytest.fixture
def watched(tmp_path):
    stamps = {stage: tmp_path / stage for stage in ("validate", "linkage", "exposure", "models")}
    stamps["validate"].write_text("of an earlier run")
    return stamps, tmp_path / "progress", Follower(stamps, tmp_path / "progress")


def test_work_is_counted_only_where_somebody_listens():
    heard = []
    with listening(heard.append):
        for _ in with_progress("ab", "years"):
            doing("comparing")
        doing("saving")
    assert list(with_progress("ab", "years")) == ["a", "b"]
    assert heard == [
        Step(),
        *(Step("years", done, 2, work) for done in (0, 1) for work in ("", "comparing")),
        Step("years", 2, 2),
        Step(doing="saving"),
    ]


def test_batches_add_up_and_the_job_that_joins_them_takes_over(tmp_path):
    def now():
        return of_stage(read_progress(tmp_path).values())

    report(tmp_path, "models.1-of-2", "models_batch", Step("populations", 8, 32), 2)
    assert now() == ("populations so far: 8", 0.125)
    report(tmp_path, "models.2-of-2", "models_batch", Step("populations", 16, 32), 2)
    (tmp_path / "models.half-written").write_text('{"stage": "mod')
    assert now() == ("24 of 64 populations", 0.375)
    report(tmp_path, "models", "models", Step(doing="saving"))
    assert now() == ("saving", None)


def test_a_job_goes_on_if_its_progress_cannot_be_written(tmp_path):
    with listening(ProgressFile(tmp_path / "absent" / "models", "models", "models", 1)):
        assert list(with_progress([1, 2], "regions")) == [1, 2]


def test_stages_that_run_side_by_side_are_each_credited_with_their_own_time(watched):
    stamps, folder, follower = watched
    lines = []

    def look(now):
        follower.look(lines.append, plain_lines(lines.append), now)

    report(folder, "linkage.windows", "linkage_windows")
    look(100)
    report(folder, "exposure", "exposure")
    look(110)
    stamps["exposure"].touch()
    look(111)
    stamps["linkage"].touch()
    look(112)
    assert lines == [
        "  validate     up to date",
        "  exposure     done in 1.0 s",
        "  linkage      done in 12.0 s",
    ]


def test_a_log_gets_few_and_plain_lines_of_a_long_stage(watched):
    _, folder, follower = watched
    lines = []
    show = plain_lines(lines.append)
    for second in range(round(2.5 * SECONDS_BETWEEN_LINES)):
        report(folder, "linkage.1-of-1", "linkage_batch", Step("years", second // 40, 3, "scoring"))
        follower.look(lines.append, show, second)
    assert lines == [
        "  linkage      at work for 30 s: 0 of 3 years; scoring",
        "  linkage      at work for 60 s: 1 of 3 years; scoring",
    ]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_gets_a_moving_line(watched, monkeypatch, is_terminal):
    stamps, folder, follower = watched
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stdout", screen)
    monkeypatch.setenv("TERM", "xterm")
    report(folder, "models.1-of-1", "models_batch", Step("populations", 3, 8))
    stamps["exposure"].touch()
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as process:
        assert follower.follow(process, print) == {"validate": "up to date", "exposure": "done"}
    assert "  exposure     done in" in screen.getvalue()
    assert ("3 of 8 populations" in screen.getvalue()) == is_terminal
    assert ("\x1b" in screen.getvalue()) == is_terminal
    assert not folder.exists()
