"""A release's manifest, and the check of a folder against it."""

import json
from pathlib import Path
from typing import Any

from lifetab.errors import InputError
from lifetab.plumbing.digests import file_digest, tree_digests

FORMAT = 1
RELEASES = Path("releases")
MANIFEST, SEAL = "manifest.json", "manifest.sha256"
Manifest = dict[str, Any]


def read_manifest(folder: Path) -> Manifest:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        version = int(manifest["format"])
    except OSError:
        raise InputError(f"{folder} is not a release: it has no {MANIFEST}.") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(
            f"{folder / MANIFEST} is damaged. Restore the release from a copy."
        ) from None
    if version > FORMAT:
        raise InputError(
            f"{folder} has format {version}, from a later lifetab. Upgrade to open it."
        )
    return manifest


def _seal(folder: Path) -> bytes:
    return f"{file_digest(folder / MANIFEST)}  {MANIFEST}\n".encode()


def write_manifest(folder: Path, manifest: Manifest) -> None:
    content = {"format": FORMAT, **manifest, "files": tree_digests(folder)}
    (folder / MANIFEST).write_bytes(
        json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"
    )
    (folder / SEAL).write_bytes(_seal(folder))


def differences(expected: dict[str, str], found: dict[str, str]) -> list[tuple[str, str]]:
    """(changed, missing or added; the name)"""
    names = sorted(name for name in expected | found if expected.get(name) != found.get(name))
    return [
        ("missing" if name not in found else "added" if name not in expected else "changed", name)
        for name in names
    ]


def verified(folder: Path) -> Manifest:
    """Raises, naming every file that is changed, missing or added."""
    manifest = read_manifest(folder)
    found = {
        name: digest
        for name, digest in tree_digests(folder).items()
        if name not in (MANIFEST, SEAL)
    }
    problems = differences(manifest.get("files", {}), found)
    if not (folder / SEAL).is_file() or (folder / SEAL).read_bytes() != _seal(folder):
        problems.insert(0, ("changed", f"{MANIFEST} or {SEAL}"))
    if problems:
        raise InputError(
            "\n".join(
                [
                    *(f"{how}: {name}" for how, name in problems),
                    f"{folder} is not as it was released. Restore it from a copy.",
                ]
            )
        )
    return manifest


def earlier_releases(directory: Path) -> list[tuple[Path, Manifest]]:
    """Oldest first."""
    folders = (path.parent for path in (directory / RELEASES).glob(f"[!.]*/{MANIFEST}"))
    return sorted(
        ((folder, read_manifest(folder)) for folder in folders),
        key=lambda each: (each[1].get("sequence", 0), each[0].name),
    )
