"""Where the publication goes: `results/publish`, or the web folder that it is a link to.

A web folder is replaced whole, like lifetab's own, by a draft made beside it. So the two are on
one file system, and a kill leaves the old publication or the new. Its other files are kept.
"""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.plumbing import windows
from lifetab.plumbing.folders import beside, is_link, replacing
from lifetab.plumbing.open_files import require_closed
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.exports import OTHER_FILES

_FULL_ACCESS = os.R_OK | os.W_OK | os.X_OK
# Characters in the longest path within results/ or a release, with some to spare. It is that of an
# XTbML file in the draft, for a region with a long name.
_LONGEST_WITHIN = 100


def check_length(folder: Path) -> None:
    """Windows would say only that some file was not found, and only when the work is done."""
    length, most = len(str(folder.absolute())), windows.LONGEST_PATH - _LONGEST_WITHIN
    if length > most and windows.limits_paths():
        raise InputError(
            f"{folder.absolute()} has {length} characters, and may have {most}, as Windows limits"
            " the length of the paths within it. Use a shorter path, or have an administrator"
            " enable long paths."
        )


def check_writable(results: Path) -> None:
    """Refuses a results folder that cannot be made or written to. It writes nothing itself."""
    check_length(results)
    absolute = results.absolute()
    nearest = next(path for path in (absolute, *absolute.parents) if os.path.lexists(path))
    if not nearest.exists():
        problem = f"{nearest} is a link to {nearest.readlink()}, which is not there"
    elif not nearest.is_dir():
        problem = f"{nearest} is a file"
    elif not os.access(nearest, os.W_OK | os.X_OK):
        problem = f"this user may not write in {nearest}"
    else:
        return
    raise InputError(
        f"{results.parent}: cannot write results here, because {problem}. Mend that, or name"
        " another folder with --directory."
    )


def _matching(folder: Path, patterns: list[str]) -> set[Path]:
    return {path for pattern in patterns for path in folder.glob(pattern)}


def _own_files(folder: Path) -> set[Path]:
    """Those of the publication that is there, which its data package shows to be lifetab's."""
    try:
        package = json.loads((folder / "datapackage.json").read_bytes())
        is_ours = package["name"] == "life-tables"
        listed = {resource["name"] for resource in package["resources"]}
    except (OSError, ValueError, LookupError, TypeError):
        return set()
    if not is_ours:
        return set()
    return _matching(
        folder, [*(f"{name}.csv" for name in CSV_TABLES if name in listed), *OTHER_FILES]
    )


def _cannot_be_replaced(folder: Path) -> str | None:
    """The reason, if a folder cannot be exchanged for one beside it."""
    if os.path.ismount(folder):
        return f"{folder} is the top of a file system"
    if not os.access(folder.parent, os.W_OK | os.X_OK):
        return f"this user may not write in {folder.parent}"
    if not os.access(folder, _FULL_ACCESS):
        return f"this user may not write in {folder}"
    for inner in folder.rglob("*"):
        is_folder = inner.is_dir() and not inner.is_symlink()
        # What is no symbolic link and yet a link is a junction, which Python cannot copy.
        is_fixed = is_folder and (is_link(inner) or os.path.ismount(inner))
        if is_fixed or (is_folder and not os.access(inner, _FULL_ACCESS)):
            return f"{inner} cannot be moved"
    return None


def _check_web_folder(link: Path, folder: Path) -> None:
    check_length(folder)
    if not folder.exists():
        raise InputError(
            f"{link} is a link to {link.readlink()}, which is not there. Make that folder, or mount"
            " its disk."
        )
    if link.parent.resolve().is_relative_to(folder):
        raise InputError(
            f"{link} is a link to {folder}, which holds the results themselves. Link to a folder"
            " that is meant for the public."
        )
    reserved = _matching(folder, [*(f"{name}.csv" for name in CSV_TABLES), *OTHER_FILES])
    in_the_way = sorted(
        path.relative_to(folder).as_posix() for path in reserved - _own_files(folder)
    )
    if in_the_way:
        raise InputError(
            f"{link} is a link to {folder}, where the publication would overwrite"
            f" {some(in_the_way)}. No datapackage.json there shows that lifetab wrote them. Move"
            " them away, or link to an empty folder."
        )


def check_destination(publish: Path) -> None:
    """Refuses a place that the publication cannot safely take. It writes nothing itself."""
    folder = Path(os.path.realpath(publish))
    if not folder.exists() and beside(folder, "old").is_dir():
        return  # A run was killed between two renames, and the next puts the folder back.
    if folder.is_file():
        raise InputError(f"{publish} must be a folder, but is a file. Move it away.")
    if is_link(publish):
        _check_web_folder(publish, folder)
    obstacle = folder.exists() and _cannot_be_replaced(folder)
    if obstacle:
        raise InputError(
            f"{publish} cannot be replaced in one step, because {obstacle}. Mend that, or make"
            f" {publish} a link to a new folder within one that this user may write in, such as"
            f" {folder / 'tables'}."
        )


def displaced_link(publish: Path) -> str | None:
    """What to tell an office whose link an earlier lifetab put aside, and never published to."""
    leftover = beside(publish, "draft")
    if not is_link(leftover) or is_link(publish):
        return None
    return (
        f"{publish} was once a link to {leftover.readlink()}, but is now a folder of its own, so"
        " nothing reaches that place. To publish there, move the folder away and make the link"
        " again."
    )


def _copy_access(source: Path, target: Path) -> None:
    """The web server must read the new folder as it did the old, where the system lets us."""
    if windows.ON_WINDOWS:
        with suppress(OSError):
            windows.copy_access_list(source, target)
        return
    status = source.stat()
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
        with suppress(OSError):
            os.chown(target, owner, group)
    with suppress(OSError):
        shutil.copystat(source, target)


def _carry_over(folder: Path, draft: Path, own: set[Path]) -> None:
    """Gives the draft every other file. The old folder keeps them too, in case of a kill."""
    for path in sorted(folder.iterdir()):
        target = draft / path.name
        if path.is_dir() and not path.is_symlink():
            held_anything = any(path.iterdir())
            target.mkdir(exist_ok=True)
            _carry_over(path, target, own)
            if held_anything and not any(target.iterdir()):
                target.rmdir()  # All that it held is withdrawn.
            else:
                _copy_access(path, target)
        elif path not in own and not target.exists():
            try:
                os.link(path, target, follow_symlinks=False)
            except (OSError, NotImplementedError):
                # Not every system, and not every owner, allows a second name.
                shutil.copy2(path, target, follow_symlinks=False)


@contextmanager
def publishing(publish: Path) -> Iterator[Path]:
    """Yields an empty folder, whose files become the publication if all goes well."""
    check_destination(publish)
    require_closed(publish)  # It is asked again at the end, but that would waste the work.
    if not is_link(publish):
        with replacing(publish) as draft:
            yield draft
        return
    folder = publish.resolve()
    with replacing(folder) as draft:
        _copy_access(folder, draft)
        yield draft
        _carry_over(folder, draft, _own_files(folder))
