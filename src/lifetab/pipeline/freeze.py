"""Freezing up-to-date results into a release folder."""

import datetime as dt
import os
import re
import shutil
from pathlib import Path

import pandas as pd
import yaml

from lifetab.errors import InputError
from lifetab.pipeline.destination import check_length
from lifetab.pipeline.places import PUBLISH, RESULTS
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.receipt import Receipt
from lifetab.pipeline.stored_software import store_software
from lifetab.plumbing import windows
from lifetab.plumbing.folders import clear, is_link, remove
from lifetab.plumbing.open_files import move_folder
from lifetab.releases.litter import digests_without_litter
from lifetab.releases.manifest import (
    MANIFEST,
    RELEASES,
    earlier_releases,
    manifest_bytes,
    read_manifest,
    write_manifest,
)
from lifetab.releases.private_paths import findings_without, folders_of, without_folders
from lifetab.releases.revision import COMPARED

# Of the stages that handle persons, only these tables, which are counts, are kept.
_AGGREGATES = {
    "ingest": (),
    "lists": ("histories",),
    "linkage": ("histories", "unlinkable", "errors", "scope", "deaths", "findings"),
}
# The names of devices, with any ending; and a last dot, which Windows would drop.
_NOT_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|.*\.", re.IGNORECASE)


def release_folder(directory: Path, name: str) -> Path:
    if not re.fullmatch(r"\w[\w.-]{0,79}", name):
        raise InputError(
            "A release's ID is letters, digits, dots and hyphens, as in 2025 or 2025-rev1."
        )
    if windows.ON_WINDOWS and _NOT_ON_WINDOWS.fullmatch(name):
        raise InputError(f"Windows allows no folder with the name {name}. Choose another ID.")
    folder = directory / RELEASES / name
    check_length(folder)
    if folder.exists():
        raise InputError(f"{folder} exists, and a release is never overwritten. Choose another ID.")
    return folder


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _copy_publication(plan: Plan, directory: Path, target: Path) -> None:
    """A web folder's other files are no part of a release, and nor is a file browser's litter."""
    publish = directory / PUBLISH
    if is_link(publish):
        names = Receipt.read(directory / plan.stamp("publish")).files
    else:
        names = digests_without_litter(publish)
    for name in names:
        _copy(publish / name, target / name)


def _copy_tables(plan: Plan, directory: Path, target: Path) -> None:
    folders = folders_of(path for file in plan.files for path in (file.name, file.source.path))
    for stage in plan.stages:
        # Not hidden files: on some disks macOS leaves a ._deaths.parquet beside deaths.parquet.
        for table in sorted((directory / RESULTS / stage).glob("[!.]*.parquet")):
            if table.stem not in _AGGREGATES.get(stage, (table.stem,)):
                continue
            copy = target / stage / table.name
            _copy(table, copy)
            if folders and table.stem.endswith("findings"):
                findings_without(folders, pd.read_parquet(table)).to_parquet(copy, index=False)


def _copy_previous(baseline: Path, target: Path) -> None:
    for kept in (f"tables/{name}.parquet" for name in COMPARED):
        if (baseline / kept).exists():
            _copy(baseline / kept, target / kept)
    # A manifest of format 1 may name the office's folders.
    manifest = without_folders(read_manifest(baseline))
    target.mkdir(exist_ok=True)
    (target / MANIFEST).write_bytes(manifest_bytes(manifest))


def freeze(plan: Plan, directory: Path, name: str) -> Path:
    """Built beside its place and then renamed, so that it is there whole or not at all."""
    folder = release_folder(directory, name)
    draft = directory / RELEASES / ".draft"
    clear(draft)
    try:
        _copy_publication(plan, directory, draft / "publish")
        _copy_tables(plan, directory, draft / "tables")
        if plan.baseline:
            _copy_previous(plan.baseline, draft / "previous")
        (draft / "settings.yaml").write_bytes(
            yaml.safe_dump(
                plan.provenance["settings"], allow_unicode=True, sort_keys=False
            ).encode()
        )
        environment = store_software(draft, plan.provenance["software"]["lifetab code"])
        sequence = 1 + max(
            (manifest["sequence"] for _, manifest in earlier_releases(directory)), default=0
        )
        write_manifest(
            draft,
            {
                "id": name,
                "sequence": sequence,
                "created": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
                **plan.provenance,
                "environment": environment._asdict(),
            },
        )
        for path in (path for path in draft.rglob("*") if path.is_file()):
            with path.open("r+b") as file:  # Windows flushes only what it may write.
                os.fsync(file.fileno())
        move_folder(draft, folder)
    finally:
        remove(draft)
    return folder
