"""Replacing the published folder so that it is never half old and half new."""

import ctypes
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lifetab.plumbing import windows
from lifetab.plumbing.open_files import move_folder, require_closed

_AT_FDCWD, _RENAME_EXCHANGE = -100, 2
_JUNCTION = 0xA0000003  # IO_REPARSE_TAG_MOUNT_POINT


def is_link(path: Path) -> bool:
    """A symbolic link, or a junction: the link to a folder that any user of Windows may make."""
    try:
        status = path.lstat()
    except OSError:
        return False
    return stat.S_ISLNK(status.st_mode) or getattr(status, "st_reparse_tag", 0) == _JUNCTION


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step. False where the system cannot."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return (
        rename is not None
        and rename(_AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _RENAME_EXCHANGE) == 0
    )


def beside(folder: Path, state: str) -> Path:
    """The hidden name of a folder's `draft`, or of its `old` self between two renames."""
    return folder.with_name(f".{folder.name}.{state}")


def remove(leftover: Path) -> None:
    """A link is removed itself, and never what it leads to."""
    if is_link(leftover) or leftover.is_file():
        leftover.unlink()
        return
    shutil.rmtree(leftover, ignore_errors=True)
    if windows.ON_WINDOWS and leftover.exists():
        # Windows does not delete a file that is marked read-only.
        for path in leftover.rglob("*"):
            with suppress(OSError):
                path.chmod(stat.S_IREAD | stat.S_IWRITE)
        with suppress(OSError):
            leftover.chmod(stat.S_IRWXU)
        shutil.rmtree(leftover, ignore_errors=True)


def clear(leftover: Path) -> None:
    """Remove a folder whose name is needed."""
    require_closed(leftover)
    remove(leftover)


def _in_two_steps(draft: Path, folder: Path, retired: Path) -> None:
    require_closed(folder)
    move_folder(folder, retired)
    try:
        move_folder(draft, folder)
    except Exception:
        move_folder(retired, folder)
        raise
    remove(retired)


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Yields an empty folder, which takes the place of `folder` if all goes well."""
    draft, retired = beside(folder, "draft"), beside(folder, "old")
    if retired.exists() and not folder.exists():
        move_folder(retired, folder)
    for leftover in (draft, retired):
        clear(leftover)
    draft.mkdir(parents=True)
    try:
        yield draft
        if not folder.exists():
            move_folder(draft, folder)
        elif not _exchange(draft, folder):
            _in_two_steps(draft, folder, retired)
    finally:
        remove(draft)
