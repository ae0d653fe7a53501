"""Helpers for the .smk files."""

import os
import shlex
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import urlparse
from urllib.request import url2pathname

from lifetab.errors import InputError
from lifetab.pipeline.failures import ENDED
from lifetab.pipeline.places import REFUSED, RESULTS, path_of
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing import windows
from lifetab.plumbing.bundle import BUNDLE, SETTINGS_FILE


def plan_for(config: Mapping[str, Any], configfiles: Sequence[Path], main: bool) -> Plan:
    """From `lifetab run`, or `snakemake --configfile`, or the folder's own; else the demo."""
    try:
        if "release" in config:
            plan = Plan.of_release(_from_uri(config["release"]))
        else:
            plan = Plan.of_file(_settings_file(config, configfiles))
        if "expected" in config and config["expected"] != plan.stamp(config["last_stage"]):
            raise InputError("An input or the settings changed as the run began. Run again.")
        if main:  # and not a cluster job, which may see its neighbours' files late
            plan.distrust_damaged_results()
            plan.write_orders()
    except InputError as error:
        print(f"{REFUSED}{error}", file=sys.stderr, flush=True)
        os._exit(2)  # Snakemake would turn SystemExit into a traceback
    return plan


def _from_uri(uri: str) -> Path:
    parts = urlparse(uri)
    server = f"//{parts.netloc}" if parts.netloc else ""  # of a shared folder on Windows
    return Path(url2pathname(server + parts.path))


def _settings_file(config: Mapping[str, Any], configfiles: Sequence[Path]) -> Path:
    if "settings_file" in config:
        return _from_uri(config["settings_file"])
    if len(configfiles) > 1 or (config and not configfiles):
        raise InputError("Give the settings as one --configfile, not by --config.")
    if configfiles:
        from snakemake.common.configfile import load_configfile

        if dict(config) != load_configfile(str(configfiles[0])):
            raise InputError(f"Put these settings in {configfiles[0]}, not in --config.")
        return Path(configfiles[0])
    if SETTINGS_FILE.exists():
        return SETTINGS_FILE
    from lifetab.simulation.demo import write_demo

    print(f"There is no {SETTINGS_FILE} here: running the simulated demo.", file=sys.stderr)
    return write_demo(RESULTS / "demo")


def choose_shell(shell: Any) -> None:
    """On Windows Snakemake is to hand each command to Python itself, and not to cmd.exe.

    cmd.exe cannot work in a shared folder such as \\\\server\\tables, rewrites a path with %
    in it, takes only short commands, and is forbidden in some offices.
    """
    if windows.ON_WINDOWS:
        shell.executable(sys.executable)
        os.environ["PYTHONHASHSEED"] = "0"


def _literal(text: str) -> str:
    """Snakemake takes single braces for its placeholders."""
    return text.replace("{", "{{").replace("}", "}}")


def command(script: str, arguments: str) -> str:
    """A shell template. None of the users' text is in it: that reaches a job in its order."""
    path = BUNDLE / "scripts" / f"{script}.py"
    if windows.ON_WINDOWS:
        # Snakemake gives its shell one argument, so Python's options and code are written as one.
        # The arguments are lifetab's own paths within results/, which have no spaces.
        start = "-Pc" + "from lifetab.plumbing.launch import launch; launch"
        return f"{start}([{_literal(ascii(str(path)))}, *'{arguments}'.split()])"
    words = [sys.executable, "-P", "-m", "lifetab.plumbing.launch", str(path)]
    program = _literal(shlex.join(words))
    # A job that is killed cannot say so itself, and Snakemake does not report the signal.
    on_failure = f'(status=$?; echo "{ENDED} $status" >&2; exit $status)'
    return f"PYTHONHASHSEED=0 {program} {arguments} || {on_failure}"


def input_if_needed(plan: Plan, rule: str, path: str) -> list[str]:
    """The file of a table, or nothing if this run does not make it or call for it."""
    declared = next(each for stage in STAGES.values() for each in stage.rules if each.name == rule)
    needed = [path_of(table).as_posix() for table in plan.tables_read(declared)]
    return [path] if path in needed else []


def growing(least: int, per_megabyte: float) -> Callable[..., int]:
    """A resource that grows with a job's input tables, and with each attempt."""

    def amount(wildcards: Any, input: Any, attempt: int) -> int:
        return round((least + per_megabyte * input.size_mb) * attempt)

    return amount
