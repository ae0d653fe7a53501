"""Files that another program has open. Windows lets nobody move or replace one, or its folder."""

import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from lifetab.errors import InputError
from lifetab.plumbing import windows

# Seconds between tries. A virus scanner or a web server lets go of a file in that time, by our
# own judgement. A person with Excel does not.
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5)
_MOST_NAMED = 5


def in_use(files: Sequence[Path]) -> InputError:
    lines = [
        f"{file} is open in another program, such as Excel. Close it, and try again."
        for file in files[:_MOST_NAMED]
    ]
    if len(files) > _MOST_NAMED:
        lines.append(f"So are {len(files) - _MOST_NAMED:,} more.")
    return InputError("\n".join(lines))


def _tries() -> Iterator[bool]:
    """Pauses between one and the next. Yields whether this is the last."""
    for pause in PAUSES:
        yield False
        time.sleep(pause)
    yield True


def require_closed(folder: Path) -> None:
    """Refuses, by name, the files within a folder that stay open."""
    if not windows.ON_WINDOWS:
        return
    held = sorted(folder.rglob("*"))
    for _ in _tries():
        held = [path for path in held if windows.is_held_open(path)]
        if not held:
            return
    # Excel also holds a hidden ~$ file beside each workbook, which closes with it.
    raise in_use([path for path in held if not path.name.startswith("~$")] or held)


def patiently(action: Callable[[], object]) -> None:
    """For moving, replacing or deleting what another program may be glancing at."""
    for is_last in _tries():
        try:
            action()
            return
        except PermissionError:
            if is_last or not windows.ON_WINDOWS:
                raise


def move_folder(source: Path, target: Path) -> None:
    try:
        patiently(lambda: source.rename(target))
    except PermissionError:
        if not windows.ON_WINDOWS:
            raise
        require_closed(source)
        raise InputError(
            f"Windows would not let {source} be moved. Close any program, window or command prompt"
            " that is open in it, check that this user may change it, and try again."
        ) from None
