"""The commands. Each imports what it needs when called, so that --help is instant."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from lifetab import __version__
from lifetab.bundle import ONE_THREAD
from lifetab.cli import model_tables, releases
from lifetab.cli.options import HERE, SETTINGS_FILE, Config, Cores, Directory
from lifetab.errors import InputError, RunFailed
from lifetab.launch import collect_rarely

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

    extra = [*(slurm_arguments() if slurm else []), *(snakemake_args or [])]
    run_pipeline(config, directory, cores, until, extra)


def _option(text: str, metavar: str = "NAME") -> Any:
    return typer.Option(help=text, metavar=metavar)


@app.command()
def table(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    sex: Annotated[
        str | None, _option("female, male or both: picks the rows, and the rule for a0.")
    ] = None,
    year: Annotated[int | None, _option("The year, if the file has several.", "YEAR")] = None,
    region: Annotated[str | None, _option("The region, if the file has several.")] = None,
    conversion: Annotated[
        str,
        _option(
            "auto, uniform, greville, reed_merrell, constant_force, standard, greville_slope or"
            " mortpak."
        ),
    ] = "auto",
    standard: Annotated[str, _option("The model family for --conversion standard.")] = "west",
    nax: Annotated[bool, typer.Option("--nax", help="Use the file's nax column.")] = False,
    infant: Annotated[
        str,
        _option(
            "andreev_kingkade, coale_demeny, coale_demeny_m0, or none to leave ages 0-4 to the"
            " conversion."
        ),
    ] = "andreev_kingkade",
    infant_family: Annotated[str, _option("west, north, east or south.")] = "west",
    births: Annotated[
        float | None, _option("The year's births, to take q0 directly from them.", "N")
    ] = None,
    kind: Annotated[
        str | None, _option("abridged or complete; by default the file's ages.")
    ] = None,
    open_age: Annotated[int | None, _option("Start of the last group, up to 110.", "AGE")] = None,
    ungroup: Annotated[
        bool | None,
        typer.Option(
            help="Split the open group into single ages. By default, if counts close below 85."
        ),
    ] = None,
    old_age: Annotated[
        str | None, _option("kannisto or gompertz, to replace the oldest rates.")
    ] = None,
    old_age_from: Annotated[int | None, _option("The age from which the law does.", "AGE")] = None,
    graduation: Annotated[str, _option("none, p_spline or moving_average.")] = "none",
    level: Annotated[float, _option("Of the intervals.", "P")] = 0.95,
    compare: Annotated[
        bool, typer.Option("--compare", help="Print nqx and e0 by every conversion instead.")
    ] = False,
    indicators: Annotated[
        bool, typer.Option("--indicators", help="Print e0, 5q0, the modal age and so on instead.")
    ] = False,
    encoding: Annotated[
        str | None, _option("For text that is not Unicode, such as windows-1256.")
    ] = None,
    sheet: Annotated[str | None, _option("The sheet of a workbook that has several.")] = None,
    decimal: Annotated[
        str | None, _option("The decimal mark, where 1,234 could be read two ways.", "MARK")
    ] = None,
) -> None:
    """Print one life table from one small file, as CSV.

    FILE has a column age, and deaths with population, or mx, qx or lx.
    """
    from lifetab.cli.table import print_table

    options = {
        "conversion": conversion,
        "standard": standard,
        "infant": None if infant == "none" else infant,
        "infant_family": infant_family,
        "births": births,
        "kind": kind,
        "open_age": open_age,
        "ungroup": ungroup,
        "old_age": old_age,
        "old_age_from": old_age_from,
        "graduation": graduation,
        "level": level,
    }
    view = "compare" if compare else "indicators" if indicators else "table"
    print_table(
        file,
        {"encoding": encoding, "decimal": decimal, "sheet": sheet},
        {"sex": sex, "year": year, "region": region},
        options,
        nax,
        view,
    )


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
    region: Annotated[
        str | None, _option("By default regions.total, or else every region.")
    ] = None,
) -> None:
    """Measure forecast accuracy and interval coverage on your own data."""
    from lifetab.cli.backtest import run_backtest

    run_backtest(config, directory, fit_years, horizon, step, region)


for _command in (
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
    except (InputError, RunFailed, OSError) as error:
        print(error, file=sys.stderr)
        misplaced = isinstance(error, FileExistsError | NotADirectoryError | PermissionError)
        sys.exit(2 if misplaced or isinstance(error, InputError) else 1)
