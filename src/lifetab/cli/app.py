"""The commands. Each imports what it needs when called, so that --help is instant."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from lifetab import __version__
from lifetab.cli import model_tables, releases, table
from lifetab.cli.options import HERE, CalendarName, Config, Cores, Directory, Hints, named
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
def init(
    folder: Annotated[list[Path] | None, typer.Argument(metavar="[DIR | FILE...]")] = None,
    directory: Annotated[
        Path,
        typer.Option("--directory", "-d", metavar="DIR", help="Where lifetab.yaml is written."),
    ] = HERE,
    calendar: CalendarName = None,
    hint: Hints = None,
) -> None:
    """Write a lifetab.yaml for your files, or one with empty inputs to fill in.

    With FILEs, it works out what each holds, and says what it cannot tell.
    """
    from lifetab.cli.starter import expanded, names_a_folder, write_starter

    paths = expanded(folder or [HERE])
    if names_a_folder(paths):
        if calendar or hint:
            raise InputError("--calendar and --hint are for files: lifetab init FILE...")
        write_starter(directory / paths[0])
        return
    from lifetab.cli.init_files import write_settings_for
    from lifetab.settings.hints import parse_hints

    write_settings_for(paths, directory, calendar, parse_hints(hint))


@app.command()
def check(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]")] = None,
    config: Config = SETTINGS_FILE,
    kind: Annotated[
        str | None,
        typer.Option(
            "--as",
            metavar="KIND",
            help="What FILE holds: deaths, population, census or births. By default it is worked"
            " out.",
        ),
    ] = None,
    calendar: CalendarName = None,
    hint: Hints = None,
    totals: Annotated[
        bool, typer.Option("--totals", help="Show every total by year and sex, and by region.")
    ] = False,
    directory: Directory = HERE,
) -> None:
    """Read and validate the inputs, and list every problem at once.

    With FILE, it needs no project: it shows how that one file is understood, with its totals.
    """
    if file is not None and config != SETTINGS_FILE:
        raise InputError("Give a FILE to check alone, or --config to check a project: not both.")
    if file is not None and file.suffix.lower() not in (".yaml", ".yml"):
        from lifetab.cli.check_file import check_file
        from lifetab.settings.hints import parse_hints

        check_file(file, kind, calendar, parse_hints(hint), in_full=totals)
        return
    if kind or calendar or hint:
        raise InputError(
            "--as, --calendar and --hint are for one file of data, as in `lifetab check deaths.csv"
            " --as deaths`. A project has them in its settings."
        )
    from lifetab.cli.check import check_inputs

    check_inputs(file or config, directory, totals=totals)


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
    releases.reproduce,
    releases.diff,
):
    app.command()(_command)


def main() -> None:
    collect_rarely()
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A table that is sent to a file has the same bytes on any system.
            stream.reconfigure(
                encoding="utf-8", errors="replace", newline="\n", line_buffering=True
            )
    try:
        # Else, on Windows, a folder with % or $ in its name would be taken for a variable.
        app(prog_name="lifetab", windows_expand_args=False)
    except PermissionError as error:
        from lifetab.pipeline.failures import as_refusal

        print(as_refusal(error) or error, file=sys.stderr)
        sys.exit(2)
    except (InputError, FileExistsError, NotADirectoryError) as error:
        # The last two mean that the user named a place that cannot be used.
        print(error, file=sys.stderr)
        sys.exit(2)
    except (RunFailed, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(1)
