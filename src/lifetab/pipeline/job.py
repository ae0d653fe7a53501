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
from lifetab.pipeline.plan import LOGS, REFUSED, RESULTS, STAMPS
from lifetab.pipeline.schemas import conform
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
    inputs: list[str]
    settings: Settings
    receipt: str = ""  # what the stamp will hold

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.settings.calendar, self.settings.year_starts)

    def read(self, table: str) -> pd.DataFrame:
        path = RESULTS / f"{table}.parquet"
        if str(path) not in self.inputs:
            raise LookupError(f"{path} is not among the rule's inputs")
        return pd.read_parquet(path)

    def read_all(self, stage: str | None = None) -> dict[str, pd.DataFrame]:
        """Every input table by its full name, or those of one stage by their own."""
        paths = [Path(path) for path in self.inputs if path.endswith(".parquet")]
        names = [(path.parent.name, path.stem) for path in paths]
        return {
            name if stage else f"{folder}/{name}": self.read(f"{folder}/{name}")
            for folder, name in names
            if stage in (None, folder)
        }

    def write(self, tables: Mapping[str, pd.DataFrame], *, stop_on_errors: bool = True) -> None:
        """Save a stage's tables, or only its findings if any of them is an error."""
        findings = tables["findings"]
        failed = stop_on_errors and (findings["severity"] == "error").any()
        stage = self.order["stage"]
        for name, frame in ({"findings": findings} if failed else tables).items():
            conform(frame, f"{stage}/{name}").to_parquet(
                RESULTS / stage / f"{name}.parquet", index=False
            )
        if failed:
            raise InputError(describe(findings, ["error"]))


@contextmanager
def job() -> Iterator[Job]:
    parser = argparse.ArgumentParser()
    parser.add_argument("order", type=json.loads)
    parser.add_argument("inputs", nargs="*")
    arguments = parser.parse_args()
    order, stage = arguments.order, arguments.order["stage"]
    log = LOGS / f"{stage}.log"
    for stamp in STAMPS.glob(f"{stage}.*"):
        stamp.unlink()
    try:
        current = Job(order, arguments.inputs, _partial_settings(order["settings"]))
        yield current
    except Exception as error:
        refused = isinstance(error, InputError)
        text = f"{REFUSED}{error}\n" if refused else traceback.format_exc()
        print(text, file=sys.stderr)
        log.write_text(text, encoding="utf-8")
        sys.exit(2 if refused else 1)
    log.write_text("done\n")
    Path(order["stamp"]).write_text(current.receipt)
