"""The commands on releases."""

from pathlib import Path
from typing import Annotated

import typer

from lifetab.cli.options import HERE, Config, Cores, Directory
from lifetab.plumbing.bundle import SETTINGS_FILE
from lifetab.releases.reproduce import HELP
from lifetab.releases.reproduce import reproduce as reproduce_release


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
        bool,
        typer.Option("--rebuild", help="Also recompute it, with the installed lifetab."),
    ] = False,
) -> None:
    """Find any changed, missing or added file in a release. It never runs the release's code."""
    from lifetab.releases.manifest import litter_note, verified

    manifest = verified(folder)
    print(
        f"Release {manifest['id']}: all {len(manifest['files'])} files are as they were released."
    )
    for line in litter_note(folder):
        print(line)
    if rebuild:
        from lifetab.pipeline.rebuild import rebuild as rebuild_release

        print(rebuild_release(folder, print))


def reproduce(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    python: Annotated[str | None, typer.Option(metavar="PROGRAM", help=HELP["python"])] = None,
    wheels: Annotated[Path | None, typer.Option(metavar="FOLDER", help=HELP["wheels"])] = None,
    keep_wheels: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help=HELP["keep_wheels"])
    ] = None,
) -> None:
    """Rebuild a release by running the code that is stored in it.

    It installs that code and the release's versions of the libraries in a new environment,
    recomputes the release there, and compares the figures. Use it only on a release that you trust.
    """
    reproduce_release(folder, print, python, wheels, keep_wheels)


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
