"""Keeping other users out of the folders that can hold records of persons."""

from contextlib import suppress
from pathlib import Path

from lifetab.errors import InputError
from lifetab.pipeline.declaration import Stage
from lifetab.pipeline.places import PRIVATE_FOLDERS, RESULTS
from lifetab.plumbing import windows

# Only these store a row for each person. The others' tables are counts, but their findings can
# quote a cell.
_STAGES_WITH_RECORDS = ("lists", "linkage")


def _shut(folder: Path) -> None:
    """On Windows, where `chmod` keeps nobody out. Raises `InputError` if it cannot be done."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        if windows.keeps_access_lists(folder):
            windows.admit_only_this_user(folder)
            # A file server can accept a list, and then not keep it.
            if not windows.admits_all_users(windows.access_list(folder)):
                return
        reason = "its disk does not keep access lists"
    except OSError as error:
        reason = f"Windows would not set its access list ({error.strerror})"
    raise InputError(
        f"{folder} can hold records of persons, and other users cannot be kept out of it, because"
        f" {reason}. Name a folder of your own on an NTFS disk with --directory."
    )


def keep_private(stage: Stage) -> None:
    """A job does this before it writes anything."""
    if not windows.ON_WINDOWS:
        for folder in PRIVATE_FOLDERS:
            if (RESULTS / folder).is_dir():
                (RESULTS / folder).chmod(0o700)
        return
    # Only the stage's own, since Windows visits every file within, and other jobs are at work.
    own = {table.partition("/")[0] for table in stage.writes}
    for folder in own.intersection(PRIVATE_FOLDERS):
        if stage.name in _STAGES_WITH_RECORDS:
            _shut(RESULTS / folder)
        else:
            with suppress(InputError):  # `lifetab run` has warned of it.
                _shut(RESULTS / folder)


def privacy_warning(directory: Path, stages: list[str]) -> str | None:
    """Before any work is done. A run that would store persons' records is refused instead."""
    if not windows.ON_WINDOWS:
        return None
    try:
        _shut(directory / RESULTS / PRIVATE_FOLDERS[0])
    except InputError as error:
        if any(stage in _STAGES_WITH_RECORDS for stage in stages):
            raise
        return f"{error} This run has no death lists, so it goes on."
    return None
