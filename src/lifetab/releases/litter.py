"""The files that file browsers and office programs leave in any folder that they open."""

import re
from pathlib import Path

from lifetab.plumbing.digests import file_digest

# In lower case, because Windows and macOS do not tell the cases apart.
_FILES = re.compile(
    r"\.ds_store|\._.+|\.localized|icon\r"  # macOS
    r"|thumbs\.db(:encryptable)?|ehthumbs(_vista)?\.db|desktop\.ini|.+:zone\.identifier"  # Windows
    r"|\.directory"  # KDE
    r"|~\$.+|\.~lock\..+#|\..+\.swp"  # the locks of Microsoft Office, LibreOffice and vim
)
# macOS makes these in archives and on shared or removable disks, and Synology's servers the last.
_FOLDERS = {"__macosx", ".appledouble", ".spotlight-v100", ".trashes", ".fseventsd", "@eadir"}


def is_litter(name: str) -> bool:
    """`name` is a file's path within a folder, with forward slashes. lifetab reads no such file."""
    *folders, file = name.lower().split("/")
    return bool(_FILES.fullmatch(file)) or not _FOLDERS.isdisjoint(folders)


def _files(folder: Path) -> dict[str, Path]:
    paths = (path for path in folder.rglob("*") if path.is_file() or path.is_symlink())
    return dict(sorted((path.relative_to(folder).as_posix(), path) for path in paths))


def litter_in(folder: Path) -> list[str]:
    return [name for name in _files(folder) if is_litter(name)]


def digests_without_litter(folder: Path) -> dict[str, str]:
    """Litter is not even opened: Windows refuses to read the lock of an open workbook."""
    return {
        name: "link" if path.is_symlink() else file_digest(path)
        for name, path in _files(folder).items()
        if not is_litter(name)
    }
