"""The commands. Each imports what it needs when called, so that --help is instant."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from lifetab import __version__
from lifetab.cli import model_tables, releases, table
from lifetab.cli.options import HERE, Config, Cores, Directory, named
from lifetab.errors import InputError, RunFailed
from lifetab.plumbing.bundle import ONE_THREAD, SETTINGS_FILE
from lifetab.plumbing.launch import collect_rarely

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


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
    no_run: Annotated[bool, typer.Option("--no-run", help="Only write the files.")] = False,
) -> None:
    """Write a simulated country and run every stage on it."""
    from lifetab.cli.run import run_pipeline
    from lifetab.simulation.demo import write_demo

    config = write_demo(folder)
    if no_run:
        print(f"Wrote {config} and its simulated inputs.")
    else:
        run_pipeline(config, folder, cores)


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
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit the jobs to Slurm.")] = False,
) -> None:
    """Bring results/ up to date."""
    from lifetab.cli.run import run_pipeline
    from lifetab.pipeline.runner import slurm_arguments

    extra: list[str] = []
    if slurm:
        extra += slurm_arguments()
    if snakemake_args:
        extra += snakemake_args
    run_pipeline(config, directory, cores, until, extra)


@app.command()
def backtest(
    config: Config = SETTINGS_FILE,
    directory: Directory = HERE,
    fit_years: Annotated[
        int | None,
        typer.Option(min=6, metavar="N", help="Years in each fit: 20 if there are 30, else 6."),
    ] = None,
    horizon: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Years forecast: 10 if there are 30, else 3."),
    ] = None,
    step: Annotated[int, typer.Option(min=1, metavar="N", help="Years between origins.")] = 3,
    region: Annotated[str | None, named("By default regions.total, or else every region.")] = None,
) -> None:
    """Measure forecast accuracy and interval coverage on your own data."""
    from lifetab.cli.backtest import run_backtest

    run_backtest(config, directory, fit_years, horizon, step, region)


for _command in (
    table.table,
    model_tables.model_table,
    model_tables.fit_system,
    model_tables.validity,
    releases.release,
    releases.verify,
    releases.diff,
):
    app.command()(_command)


def main() -> None:
    collect_rarely()
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", line_buffering=True)
    try:
        app(prog_name="lifetab")
    except (InputError, FileExistsError, NotADirectoryError, PermissionError) as error:
        # The last three mean that the user named a place that cannot be used.
        print(error, file=sys.stderr)
        sys.exit(2)
    except (RunFailed, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(1)
