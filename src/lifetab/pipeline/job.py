"""The frame around every rule's script: its settings, its tables and its failures."""

import argparse
import json
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import TypeAdapter

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import describe
from lifetab.intake.files import Located, locate_inputs
from lifetab.pipeline.locks import held
from lifetab.pipeline.places import LOCKS, LOGS, PRIVATE_FOLDERS, REFUSED, RESULTS, STAMPS
from lifetab.pipeline.plan import digests_of
from lifetab.pipeline.schemas import conform
from lifetab.pipeline.stages import FILES_READ
from lifetab.plumbing.batches import Batch, joined
from lifetab.plumbing.folders import replacing
from lifetab.settings.model import Settings


def _partial_settings(values: Mapping[str, Any]) -> Settings:
    """Settings on which reading one that the stage did not declare is an error."""
    settings = Settings.__new__(Settings)
    fields: dict[str, Any] = Settings.model_fields
    settings.__dict__.update(
        {
            name: TypeAdapter(fields[name].annotation).validate_python(value)
            for name, value in values.items()
        }
    )
    return settings


@dataclass
class Job:
    order: dict[str, Any]
    threads: int
    inputs: list[str]
    settings: Settings
    part: Path | None = None  # the folder to fill, if this job is one part of its stage
    receipt: str = ""  # what the stamp will hold

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.settings.calendar, self.settings.year_starts)

    @property
    def name(self) -> str:
        return self.order["stage"] + (f".{self.part.name}" if self.part else "")

    @property
    def batch(self) -> Batch:
        assert self.part
        return Batch(*map(int, self.part.name.split("-of-")))

    @contextmanager
    def files(self) -> Iterator[list[Located]]:
        """The input files, which must be those that the stage was planned for."""
        files = locate_inputs(
            self.settings.inputs, Path(self.order["base"]), FILES_READ[self.order["stage"]]
        )
        yield files
        if digests_of(files) != self.order["files"]:
            raise InputError("An input file changed while it was being read. Run again.")

    def read(self, table: str) -> pd.DataFrame:
        path = RESULTS / f"{table}.parquet"
        if str(path) not in self.inputs:
            raise LookupError(f"{path} is not among the rule's inputs")
        return pd.read_parquet(path)

    def read_all(self) -> dict[str, pd.DataFrame]:
        """Every input table, by a name such as `tables/life_tables`."""
        paths = [Path(path) for path in self.inputs if path.endswith(".parquet")]
        return {f"{path.parent.name}/{path.stem}": pd.read_parquet(path) for path in paths}

    def _part_files(self, name: str) -> list[Path]:
        return [file for path in self.inputs for file in Path(path).glob(f"{name}.parquet")]

    def read_part(self, name: str, columns: list[str] | None = None, **where: int) -> pd.DataFrame:
        """A table that this stage's earlier jobs made, in the order in which they wrote it."""
        filters = [(column, "=", value) for column, value in where.items()] or None
        return pd.concat(
            [
                pd.read_parquet(file, columns=columns, filters=filters)
                for file in self._part_files(name)
            ],
            ignore_index=True,
        )

    def read_parts(self) -> dict[str, pd.DataFrame]:
        """Every table that the batches of regions made, joined."""
        names = sorted({file.stem for file in self._part_files("*")})
        return {name: joined([self.read_part(name)]) for name in names}

    def write_part(self, tables: Mapping[str, pd.DataFrame]) -> None:
        """A part has no stamp, so it must appear whole or not at all."""
        assert self.part
        with replacing(self.part) as draft:
            for name, frame in tables.items():
                table = conform(frame, f"{self.order['stage']}/{name}")
                table.to_parquet(draft / f"{name}.parquet", index=False)

    def write(self, tables: Mapping[str, pd.DataFrame], *, stop_on_errors: bool = True) -> None:
        """Save a stage's tables, or only its findings if any of them is an error."""
        findings = tables["findings"]
        failed = stop_on_errors and (findings["severity"] == "error").any()
        stage = self.order["stage"]
        for name, frame in ({"findings": findings} if failed else tables).items():
            table = name if "/" in name else f"{stage}/{name}"
            path = RESULTS / f"{table}.parquet"
            conform(frame, table).to_parquet(path, index=False)
            if path.parent.name in PRIVATE_FOLDERS:
                path.chmod(0o600)
        if failed:
            raise InputError(describe(findings, ["error"]))


def _crash_report(error: Exception, stage: str) -> str:
    """Where records of persons are handled, without the message, which could quote one."""
    if stage not in (*FILES_READ, "linkage"):
        return traceback.format_exc()
    # splink wraps DuckDB's errors, such as that of too little memory.
    kinds = ": ".join(type(each).__name__ for each in (error, error.__cause__) if each)
    return "".join(traceback.format_tb(error.__traceback__)) + f"{kinds}\n"


@contextmanager
def job() -> Iterator[Job]:
    parser = argparse.ArgumentParser()
    parser.add_argument("threads", type=int)
    parser.add_argument("inputs", nargs="*")
    parser.add_argument("--part", type=Path)
    given, order = parser.parse_args(), json.load(sys.stdin)
    settings = _partial_settings(order["settings"])
    current = Job(order, given.threads, given.inputs, settings, given.part)
    with held(LOCKS / f"job.{current.name}"), _recorded(current):
        yield current


@contextmanager
def _recorded(current: Job) -> Iterator[None]:
    """The stamp is written last, and only if all went well."""
    stage = current.order["stage"]
    log = LOGS / f"{current.name}.log"
    for stamp in STAMPS.glob(f"{stage}.*"):
        stamp.unlink(missing_ok=True)
    for folder in PRIVATE_FOLDERS:
        if (RESULTS / folder).is_dir():
            (RESULTS / folder).chmod(0o700)
    try:
        yield
    except Exception as error:
        refused = isinstance(error, InputError)
        text = f"{REFUSED}{error}\n" if refused else _crash_report(error, stage)
        print(text, file=sys.stderr)
        log.write_text(text, encoding="utf-8")
        sys.exit(2 if refused else 1)
    log.write_text("done\n")
    if not current.part:
        Path(current.order["stamp"]).write_text(current.receipt)
