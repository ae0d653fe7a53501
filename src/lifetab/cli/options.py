"""What several commands share."""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

Config = Annotated[Path, typer.Option("--config", "-c", metavar="FILE", help="The settings file.")]
Directory = Annotated[
    Path,
    typer.Option("--directory", "-d", metavar="DIR", help="Where results/ and releases/ are made."),
]
Cores = Annotated[int, typer.Option(min=1, metavar="N", help="Jobs to run at once.")]
HERE = Path()


def named(text: str, metavar: str = "NAME") -> Any:
    return typer.Option(help=text, metavar=metavar)


def _in_full(value: float) -> str:
    """To ten significant digits, as a table for further work needs, and with no exponent."""
    return f"{Decimal(f'{value:.10g}'):f}"


def print_csv(frame: Any) -> None:
    sys.stdout.write(frame.to_csv(index=False, float_format=_in_full, lineterminator="\n"))
