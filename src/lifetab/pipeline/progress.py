"""Telling a person how far a run has come: a line for each stage, and the progress of a long one.

A terminal has a line that moves for each stage at work. A log has plain lines, and few of them.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from lifetab.pipeline.job_progress import JobProgress, StageProgress, of_stage, read_progress
from lifetab.plumbing.folders import remove

Say = Callable[[str], None]
# It is given the stages at work, each with its progress and the seconds since it began.
Show = Callable[[Mapping[str, tuple[StageProgress, float]]], None]

SECONDS_BETWEEN_LINES = 30.0  # of one stage, in a log
_SECONDS_BETWEEN_LOOKS = 0.1
_NAME_WIDTH = 13
_BAR_WIDTH = 12
_ROOM_FOR_A_BAR = 70  # On a narrower terminal the words come first.


def time_written(stamp: Path) -> int | None:
    try:
        return stamp.stat().st_mtime_ns
    except (FileNotFoundError, PermissionError):  # Windows says so of one that is being deleted.
        return None


def _line(stage: str, words: str) -> str:
    return f"  {stage:<{_NAME_WIDTH}}{words}"


def plain_lines(say: Say) -> Show:
    said_at: dict[str, float] = {}

    def show(at_work: Mapping[str, tuple[StageProgress, float]]) -> None:
        for stage, (progress, seconds) in at_work.items():
            if seconds - said_at.get(stage, 0) >= SECONDS_BETWEEN_LINES:
                said_at[stage] = seconds
                how_far = f": {progress.words}" if progress.words else ""
                say(_line(stage, f"at work for {seconds:.0f} s{how_far}"))

    return show


@contextmanager
def _on_a_terminal() -> Iterator[Show]:
    """Whatever is printed meanwhile goes above the moving lines, which leave no trace."""
    # Imported here, as a scheduled run has no use for them.
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    with Live(transient=True, auto_refresh=False) as live:

        def show(at_work: Mapping[str, tuple[StageProgress, float]]) -> None:
            lines = Table.grid()
            lines.add_column(no_wrap=True)
            for stage, (progress, seconds) in at_work.items():
                line = Text(_line(stage, f"{seconds:3.0f} s "))
                if live.console.width >= _ROOM_FOR_A_BAR:
                    end_of_bar = len(line) + _BAR_WIDTH
                    is_counted = progress.share is not None
                    bar = ProgressBar(1 if is_counted else None, progress.share or 0, _BAR_WIDTH)
                    for segment in live.console.render(bar):
                        line.append(segment.text, segment.style)
                    line.append(" " * (end_of_bar - len(line) + 1))
                lines.add_row(line.append(progress.words))
            live.update(lines if at_work else Text("  ...", "dim"), refresh=True)

        yield show


@contextmanager
def _display(say: Say) -> Iterator[Show]:
    if sys.stdout and sys.stdout.isatty() and os.environ.get("TERM") != "dumb":
        with _on_a_terminal() as show:
            yield show
    else:
        yield plain_lines(say)


class Follower:
    """Watches the stamps of a run's stages, and the folder in which its jobs tell their progress.

    Make it before the run starts. Stages run side by side, so each is timed from its own first
    job. All times are by this machine's clock, since a cluster's nodes may keep another.
    """

    def __init__(self, stamps: Mapping[str, Path], folder: Path) -> None:
        self._stamps, self._folder = stamps, folder
        self._before = {stage: time_written(stamp) for stage, stamp in stamps.items()}
        self._jobs: dict[str, JobProgress] = {}
        self._began: dict[str, float] = {}
        self._last_ended = time.monotonic()
        self._told: set[str] = set()  # the stages that have had their line
        remove(folder)  # A killed run leaves it behind.
        folder.mkdir(parents=True, exist_ok=True)

    def follow(self, process: subprocess.Popen[bytes], say: Say) -> dict[str, str]:
        """Until the process ends. Returns what became of each stage that has its stamp."""
        with _display(say) as show:
            while len(self._told) < len(self._stamps):
                status = process.poll()
                self.look(say, show, time.monotonic(), has_succeeded=status == 0)
                if status is not None:
                    break
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        remove(self._folder)
        return {
            stage: "up to date" if time_written(stamp) == self._before[stage] else "done"
            for stage, stamp in self._stamps.items()
            if stage in self._told
        }

    def look(self, say: Say, show: Show, now: float, has_succeeded: bool = False) -> None:
        """Say which stages have ended since the last look, and show those at work."""
        self._jobs |= read_progress(self._folder)
        for job in self._jobs.values():
            self._began.setdefault(job.stage, now)
        waiting = [stage for stage in self._stamps if stage not in self._told]
        written = {stage: time_written(self._stamps[stage]) for stage in waiting}
        fresh = [stage for stage in waiting if written[stage] not in (None, self._before[stage])]
        for stage in waiting:
            if stage in fresh:
                fresh.remove(stage)
                # A shared disk may show a stamp before it shows the job's progress.
                seconds = now - self._began.get(stage, self._last_ended)
                self._last_ended = now
                self._told.add(stage)
                say(_line(stage, f"done in {seconds:.1f} s"))
            # An old stamp is known to stand once a later stage, or the whole run, has ended.
            elif written[stage] and stage not in self._began and (fresh or has_succeeded):
                self._told.add(stage)
                say(_line(stage, "up to date"))
        show(
            {
                stage: (
                    of_stage(job for job in self._jobs.values() if job.stage == stage),
                    now - self._began[stage],
                )
                for stage in self._stamps
                if stage in self._began and stage not in self._told
            }
        )
