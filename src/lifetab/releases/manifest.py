"""A release's manifest, and the check of a folder against it."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from lifetab.errors import InputError
from lifetab.plumbing.digests import file_digest
from lifetab.releases.litter import digests_without_litter, is_litter, litter_in

FORMAT = 2  # It added software/, and `environment` in the manifest. Format 1 still opens.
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
            f"{folder} has format {version}, from a later lifetab. This one opens formats up to"
            f" {FORMAT}. Upgrade to open it."
        )
    return manifest


def _seal(folder: Path) -> bytes:
    return f"{file_digest(folder / MANIFEST)}  {MANIFEST}\n".encode()


def manifest_bytes(manifest: Manifest) -> bytes:
    return json.dumps(manifest, indent=1, ensure_ascii=False).encode() + b"\n"


def write_manifest(folder: Path, manifest: Manifest) -> None:
    content = {"format": FORMAT, **manifest, "files": digests_without_litter(folder)}
    (folder / MANIFEST).write_bytes(manifest_bytes(content))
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
    """Raises, naming every file that is changed, missing or added. Litter is none of these."""
    manifest = read_manifest(folder)
    found = {
        name: digest
        for name, digest in digests_without_litter(folder).items()
        if name not in (MANIFEST, SEAL)
    }
    # A release of format 1 may list litter that lay in the publication when it was frozen.
    listed = manifest.get("files", {})
    problems = differences({name: listed[name] for name in listed if not is_litter(name)}, found)
    if not (folder / SEAL).is_file() or (folder / SEAL).read_bytes() != _seal(folder):
        problems.insert(0, Difference("changed", f"{MANIFEST} or {SEAL}"))
    if problems:
        lines = [f"{problem.how}: {problem.name}" for problem in problems]
        if all(problem.how == "added" for problem in problems):
            remedy = "Every released file is whole, so moving the added ones out is enough."
        else:
            remedy = "Restore it from a copy."
        lines.append(f"{folder} is not as it was released. {remedy}")
        raise InputError("\n".join([*litter_note(folder), *lines]))
    return manifest


def litter_note(folder: Path) -> list[str]:
    """The lines that name a release's litter, if it has any."""
    names = litter_in(folder)
    if not names:
        return []
    return [
        *(f"litter: {name.strip()}" for name in names),
        "A file browser or an office program left that litter. It is not damage, and lifetab"
        " ignores it: deleting it is enough.",
    ]


def earlier_releases(directory: Path) -> list[tuple[Path, Manifest]]:
    """Each release's folder and manifest, oldest first."""
    # A folder whose name starts with a dot is a release still being written.
    paths = (directory / RELEASES).glob(f"[!.]*/{MANIFEST}")
    manifests = {path.parent: read_manifest(path.parent) for path in paths}
    folders = sorted(manifests, key=lambda each: (manifests[each].get("sequence", 0), each.name))
    return [(folder, manifests[folder]) for folder in folders]
