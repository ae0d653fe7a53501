"""The commands. Each imports what it needs when called, so that --help is instant."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from lifetab import __version__
from lifetab.errors import InputError, RunFailed
from lifetab.pipeline.bundle import ONE_THREAD

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Config = Annotated[Path, typer.Option("--config", "-c", metavar="FILE", help="The settings file.")]
Directory = Annotated[
    Path, typer.Option("--directory", "-d", metavar="DIR", help="Where results/ is made.")
]
Cores = Annotated[int, typer.Option(min=1, metavar="N", help="Jobs to run at once.")]
SETTINGS_FILE, HERE = Path("lifetab.yaml"), Path()


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"lifetab {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Official life tables from death registers and censuses.

    Exit status: 0 done, 2 the input or settings are at fault, 1 anything else.
    """


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("lifetab-demo"),
    cores: Cores = 2,
) -> None:
    """Write a simulated country and run every stage on it."""
    from lifetab.cli.run import run_pipeline
    from lifetab.simulation.demo import write_demo

    run_pipeline(write_demo(folder), folder, cores)


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = HERE) -> None:
    """Write a short lifetab.yaml and input templates."""
    from lifetab.cli.starter import write_starter

    write_starter(folder)


@app.command()
def check(config: Config = SETTINGS_FILE) -> None:
    """Read and validate the inputs, and list every problem at once."""
    from lifetab.cli.check import check_inputs

    check_inputs(config)


@app.command()
def run(
    snakemake_args: Annotated[
        list[str] | None, typer.Argument(metavar="[-- SNAKEMAKE ARGS]")
    ] = None,
    config: Config = SETTINGS_FILE,
    directory: Directory = HERE,
    cores: Cores = 2,
    until: Annotated[
        str | None, typer.Option(metavar="STAGE", help="Stop after this stage.")
    ] = None,
) -> None:
    """Bring results/ up to date."""
    from lifetab.cli.run import run_pipeline

    run_pipeline(config, directory, cores, until, snakemake_args or [])


@app.command()
def table(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="Columns: age, and deaths with population, or mx."),
    ],
    sex: Annotated[str | None, typer.Option(help="female, male or both.")] = None,
    conversion: Annotated[
        str, typer.Option(help="uniform, greville or reed_merrell.")
    ] = "greville",
) -> None:
    """Print one life table from one small file, as CSV."""
    from lifetab.cli.table import print_table

    print_table(file, {}, {"sex": sex, "year": None, "region": None}, {"conversion": conversion})


def main() -> None:
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", line_buffering=True)
    try:
        app(prog_name="lifetab")
    except (InputError, RunFailed, OSError) as error:
        print(error, file=sys.stderr)
        misplaced = isinstance(error, FileExistsError | NotADirectoryError | PermissionError)
        sys.exit(2 if misplaced or isinstance(error, InputError) else 1)
