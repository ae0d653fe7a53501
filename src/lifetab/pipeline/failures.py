"""Why a run stopped, in whole sentences: from an exception, or from the logs of its jobs."""

import errno
import re
import shutil
import signal
import traceback
from collections.abc import Iterator, Sequence
from pathlib import Path

from lifetab.errors import InputError, RunFailed
from lifetab.findings import printable
from lifetab.pipeline.places import DONE, FAILED, REFUSED, STARTED
from lifetab.plumbing import windows
from lifetab.plumbing.open_files import in_use

# A job's shell writes this in Snakemake's log, with the job's exit status after it.
ENDED = "lifetab job ended with status"
_SHELL_SIGNALS = 128  # A shell gives this plus the signal's number for a program that was killed.
_NEARLY_FULL = 20 * 2**20  # bytes; our judgement of too little room for a run to go on
_LONGEST_QUOTATION = 200

_NO_MEMORY = (
    "Give it more memory, or run fewer jobs at once with `--cores 1`. On a cluster, raise the job's"
    " mem_mb with `-- --set-resources`."
)
# As Python, Slurm, Linux's loader, Rust's libraries and Windows say it.
_WANT_OF_MEMORY = (
    "MemoryError|OUT_OF_MEMORY|failed to map segment|[Mm]emory allocation|paging file is too small"
)
_NO_ROOM = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "this user's quota on the disk is used up",
    errno.EFBIG: "a file grew beyond the size that the system allows",
}
_MAKE_ROOM = "Make room, and run again."


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """Libraries wrap the system's errors in their own."""
    seen = []
    while error is not None and error not in seen:
        seen.append(error)
        yield error
        error = error.__cause__ or error.__context__


def as_refusal(error: BaseException) -> InputError | None:
    """If the cause is a file that another program has open, for which Windows says "denied"."""
    for each in _chain(error):
        if isinstance(each, PermissionError):
            named = [
                Path(name) for name in (each.filename, each.filename2) if isinstance(name, str)
            ]
            held = [path for path in named if windows.is_held_open(path)]
            if held:
                return in_use(held)
    return None


def _of_the_system(error: BaseException) -> str | None:
    if isinstance(error, MemoryError) or type(error).__name__ == "OutOfMemoryException":
        return f"it ran out of memory. {_NO_MEMORY}"
    if not isinstance(error, OSError) or not error.errno:
        return None
    if error.errno == errno.ENOMEM:
        return f"it ran out of memory. {_NO_MEMORY}"
    if error.errno in _NO_ROOM:
        return f"{_NO_ROOM[error.errno]}. {_MAKE_ROOM}"
    place = error.filename or "a file"
    reason = error.strerror if error.filename else errno.errorcode.get(error.errno)
    return f"the system would not let it use {place} ({reason}). Mend that, and run again."


def cause_of(error: Exception, *, may_quote: bool) -> str:
    """The end of the sentence "It failed because ...".

    An exception's message could hold a person's record, so it is left out unless `may_quote`.
    """
    for each in _chain(error):
        cause = _of_the_system(each)
        if cause:
            return printable(cause)
    what = type(error).__name__
    message = " ".join(str(error).split())
    # A long message, such as pandera's table of failures, is of use only whole, in the log.
    if may_quote and 0 < len(message) <= _LONGEST_QUOTATION:
        what += f": {printable(message).rstrip('.')}"
    return (
        f"of an error that lifetab did not foresee ({what}). Look for an odd input that is new"
        " since the last good run, and report this as a fault."
    )


def crash_report(error: Exception, *, may_quote: bool) -> str:
    """The traceback, for whoever mends the fault."""
    if may_quote:
        return "".join(traceback.format_exception(error))
    kinds = ": ".join(type(each).__name__ for each in _chain(error))
    return "".join(traceback.format_tb(error.__traceback__)) + f"{kinds}\n"


def _killed_by(number: int) -> str:
    if number == signal.SIGKILL:
        return f"it was killed, most likely by the system for want of memory. {_NO_MEMORY}"
    if number == signal.SIGXFSZ:
        return f"{_NO_ROOM[errno.EFBIG]}. {_MAKE_ROOM}"
    if number in (signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS):
        return (
            f"a library crashed (signal {number}), as may happen for want of memory. {_NO_MEMORY}"
        )
    return (
        f"it was stopped from outside (signal {number}), as by a limit on its time or a shutdown."
        " Run again."
    )


def _unreported_cause(log: Path, text: str, status: int) -> str | None:
    """For a job, or Snakemake itself, that ended with no word of its own. `text` is `log`'s."""
    statuses = [int(each) for each in re.findall(rf"^{ENDED} (\d+)$", text, re.MULTILINE)]
    signals = [each - _SHELL_SIGNALS for each in statuses if each > _SHELL_SIGNALS]
    if status < 0:
        signals.append(-status)
    if signals:
        return _killed_by(signals[0])
    for number, cause in _NO_ROOM.items():
        if f"[Errno {number}]" in text:
            return f"{cause}. {_MAKE_ROOM}"
    if shutil.disk_usage(log.parent).free < _NEARLY_FULL:
        return f"{_NO_ROOM[errno.ENOSPC]}. {_MAKE_ROOM}"
    if re.search(_WANT_OF_MEMORY, text):
        return f"it ran out of memory. {_NO_MEMORY}"
    return None


def _read(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace")


def _failed(job_log: Path, cause: str, details: Path) -> RunFailed:
    stage = job_log.stem.partition(".")[0]
    return RunFailed(f"The {stage} stage failed because {cause}\nThe log is {details}")


def failure_of(log: Path, job_logs: Sequence[Path], status: int, has_extra: bool) -> Exception:
    """From the logs that jobs wrote in this run, or else from Snakemake's own `log` and `status`.

    `has_extra` is whether the user gave Snakemake arguments.
    """
    texts = {path: _read(path) for path in job_logs}
    for text in texts.values():
        if text.startswith(REFUSED):
            return InputError(text.removeprefix(REFUSED).strip())
    for path, text in texts.items():
        if text.startswith(FAILED):
            return _failed(path, text.removeprefix(FAILED).partition("\n")[0], path)
    own = _read(log).strip()
    cause = _unreported_cause(log, own, status)
    # A log is empty if the disk had no room for its last words.
    unfinished = [path for path, text in texts.items() if text in (STARTED, "")]
    if unfinished:
        unknown = (
            "its job was ended before it could say why, as by a limit on memory or time."
            f" {_NO_MEMORY}"
        )
        return _failed(unfinished[0], cause or unknown, log)
    if REFUSED in own and all(text == DONE for text in texts.values()):
        return InputError(own.rpartition(REFUSED)[2])
    if status == 2 and has_extra:
        last = own.rpartition("\n")[2]
        return InputError(f"Snakemake refused the arguments after `--`: {last}")
    cause = cause or "Snakemake, which starts the stages, stopped with an error of its own."
    return RunFailed(f"The run failed because {cause}\nThe log is {log}")
