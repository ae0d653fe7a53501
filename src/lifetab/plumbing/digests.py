"""SHA-256 of files, folders and values."""

import hashlib
import json
from pathlib import Path
from typing import Any


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def tree_digests(folder: Path, skip: str | None = None) -> dict[str, str]:
    """Of every file under a folder, by relative path. A link counts as a file of its own kind."""
    paths = (
        path
        for path in sorted(folder.rglob("*"))
        if skip not in path.parts and (path.is_file() or path.is_symlink())
    )
    return {
        path.relative_to(folder).as_posix(): "link" if path.is_symlink() else file_digest(path)
        for path in paths
    }


def digest(value: Any) -> str:
    """Keys are not sorted: their order in a setting can matter."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
