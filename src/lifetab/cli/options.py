"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Config = Annotated[Path, typer.Option("--config", "-c", metavar="FILE", help="The settings file.")]
Directory = Annotated[
    Path,
    typer.Option("--directory", "-d", metavar="DIR", help="Where results/ and releases/ are made."),
]
Cores = Annotated[int, typer.Option(min=1, metavar="N", help="Jobs to run at once.")]
SETTINGS_FILE, HERE = Path("lifetab.yaml"), Path()
