"""The commands on releases."""

from pathlib import Path
from typing import Annotated

import typer

from lifetab.cli.options import HERE, Config, Cores, Directory
from lifetab.plumbing.bundle import SETTINGS_FILE


def release(
    name: Annotated[str, typer.Argument(metavar="ID")],
    config: Config = SETTINGS_FILE,
    directory: Directory = HERE,
    cores: Cores = 2,
) -> None:
    """Bring the results up to date, and freeze them into releases/ID."""
    from lifetab.cli.run import run_pipeline
    from lifetab.pipeline.freeze import freeze, release_folder

    release_folder(directory, name)  # It refuses a bad or used ID before any work is done.
    run_pipeline(
        config,
        directory,
        cores,
        then=lambda plan: print(f"Released: {freeze(plan, directory, name)}"),
    )


def verify(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Also recompute it from this folder alone.")
    ] = False,
) -> None:
    """Find any changed, missing or added file in a release."""
    from lifetab.releases.manifest import verified

    manifest = verified(folder)
    print(
        f"Release {manifest['id']}: all {len(manifest['files'])} files are as they were released."
    )
    if rebuild:
        from lifetab.pipeline.rebuild import rebuild as rebuild_release

        print(rebuild_release(folder, print))


def _release_named(path: Path) -> Path:
    """The folder of that name, or else the release with that ID."""
    from lifetab.releases.manifest import RELEASES

    if not path.exists() and (RELEASES / path).exists():
        return RELEASES / path
    return path


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD")],
    new: Annotated[Path, typer.Argument(metavar="NEW")],
) -> None:
    """Print the revision note between two releases, each a folder or an ID."""
    from lifetab.releases.manifest import verified
    from lifetab.releases.revision import revision_note, revision_since, stored_tables

    old, new = _release_named(old), _release_named(new)
    verified(old)
    revision = revision_since(old, verified(new), stored_tables(new))
    print(revision_note(revision))
