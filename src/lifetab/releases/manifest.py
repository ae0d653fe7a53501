"""A release's manifest, and the check of a folder against it."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from lifetab.errors import InputError
from lifetab.plumbing.digests import file_digest, tree_digests

FORMAT = 1
RELEASES = Path("releases")
MANIFEST = "manifest.json"
SEAL = "manifest.sha256"  # the manifest's own digest, as sha256sum writes it
Manifest = dict[str, Any]


class Difference(NamedTuple):
    how: str  # changed, missing or added
    name: str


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


def differences(expected: dict[str, str], found: dict[str, str]) -> list[Difference]:
    """In order of name."""
    result = []
    for name in sorted(expected.keys() | found.keys()):
        if name not in found:
            result.append(Difference("missing", name))
        elif name not in expected:
            result.append(Difference("added", name))
        elif found[name] != expected[name]:
            result.append(Difference("changed", name))
    return result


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
        problems.insert(0, Difference("changed", f"{MANIFEST} or {SEAL}"))
    if problems:
        lines = [f"{problem.how}: {problem.name}" for problem in problems]
        lines.append(f"{folder} is not as it was released. Restore it from a copy.")
        raise InputError("\n".join(lines))
    return manifest


def earlier_releases(directory: Path) -> list[tuple[Path, Manifest]]:
    """Each release's folder and manifest, oldest first."""
    # A folder whose name starts with a dot is a release still being written.
    paths = (directory / RELEASES).glob(f"[!.]*/{MANIFEST}")
    manifests = {path.parent: read_manifest(path.parent) for path in paths}
    folders = sorted(manifests, key=lambda each: (manifests[each].get("sequence", 0), each.name))
    return [(folder, manifests[folder]) for folder in folders]
