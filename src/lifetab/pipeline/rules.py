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
from lifetab.pipeline.places import REFUSED, RESULTS
from lifetab.pipeline.plan import Plan
from lifetab.plumbing.bundle import BUNDLE, ONE_THREAD, SETTINGS_FILE


def plan_for(config: Mapping[str, Any], configfiles: Sequence[Path], main: bool) -> Plan:
    """From `lifetab run`, or `snakemake --configfile`, or the folder's own; else the demo."""
    try:
        if "release" in config:
            return Plan.of_release(_path_of(config["release"]))
        plan = Plan.of_file(_settings_file(config, configfiles))
        if "expected" in config and config["expected"] != plan.stamp(config["last_stage"]):
            raise InputError("An input or the settings changed as the run began. Run again.")
        if main:  # and not a cluster job, which may see its neighbours' files late
            plan.distrust_damaged_results()
    except InputError as error:
        print(f"{REFUSED}{error}", file=sys.stderr, flush=True)
        os._exit(2)  # Snakemake would turn SystemExit into a traceback
    return plan


def _path_of(uri: str) -> Path:
    return Path(url2pathname(urlparse(uri).path))


def _settings_file(config: Mapping[str, Any], configfiles: Sequence[Path]) -> Path:
    if "settings_file" in config:
        return _path_of(config["settings_file"])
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


def parquet(stage: str, *names: str) -> list[str]:
    return [str(RESULTS / stage / f"{name}.parquet") for name in names]


def findings(stage: str) -> list[str]:
    """Rules declare their findings as logs, which Snakemake keeps when a job fails."""
    return parquet(stage, "findings")


def command(script: str, part: bool = False) -> str:
    """A shell template. Users' text reaches it only through quoted parameters."""
    words = [
        sys.executable,
        "-P",
        "-m",
        "lifetab.plumbing.launch",
        str(BUNDLE / "scripts" / f"{script}.py"),
    ]
    program = shlex.join(words).replace("{", "{{").replace("}", "}}")
    variables = " ".join(["PYTHONHASHSEED=0", *(f"{name}=1" for name in ONE_THREAD)])
    arguments = "{threads} {input:q}" + " --part {output:q}" * part
    # Through a pipe, as an order that names many files is longer than an argument may be.
    return f"printf %s {{params.order:q}} | {variables} {program} {arguments}"


def growing(least: int, per_megabyte: float) -> Callable[..., int]:
    """A resource that grows with a job's input tables, and with each attempt."""

    def amount(wildcards: Any, input: Any, attempt: int) -> int:
        return round((least + per_megabyte * input.size_mb) * attempt)

    return amount
