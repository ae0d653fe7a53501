"""A job as Snakemake starts it: its Parquet files, its lock, its log and its stamp."""

import argparse
import json
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import pandas as pd
from pyarrow import Table
from pyarrow.parquet import ParquetFile, ParquetWriter

from lifetab.arrays import Ints
from lifetab.errors import InputError
from lifetab.pipeline.failures import as_refusal, cause_of, crash_report
from lifetab.pipeline.job import Job, Tables, Written
from lifetab.pipeline.job_progress import ProgressFile
from lifetab.pipeline.locks import held_by_job
from lifetab.pipeline.places import (
    DONE,
    FAILED,
    LOGS,
    ORDERS,
    PRIVATE_FOLDERS,
    PROGRESS,
    REFUSED,
    RESULTS,
    STAMPS,
    STARTED,
    path_of,
)
from lifetab.pipeline.privacy import keep_private
from lifetab.plumbing.batches import Batch
from lifetab.plumbing.cores import on_cores
from lifetab.plumbing.folders import replacing
from lifetab.plumbing.memory import release_after
from lifetab.plumbing.open_files import patiently
from lifetab.plumbing.pieces import Pieces
from lifetab.plumbing.steps import listening


def _save(frame: pd.DataFrame, path: Path, *, is_read_in_pieces: bool = False) -> None:
    # Decimal numbers seldom repeat, so listing the distinct ones would only cost time.
    repeating = [name for name, dtype in frame.dtypes.items() if dtype.kind != "f"]
    # Each column's least and greatest values serve only a reader that wants to skip rows.
    frame.to_parquet(
        path, index=False, use_dictionary=repeating, write_statistics=is_read_in_pieces
    )


class JobOnDisk(Job):
    def __init__(self, rule: str, arguments: argparse.Namespace) -> None:
        super().__init__(rule, json.loads(arguments.order.read_bytes()), RESULTS)
        self.threads = arguments.threads
        self.parts: list[Path] = arguments.parts  # the folders of the stage's earlier jobs
        self.part: Path | None = arguments.into  # the folder to fill, unless this is its last job
        self.name = self.stage.name
        if self.part:
            self.name += f".{self.part.name}"
            number, is_batch, of = self.part.name.partition("-of-")
            if is_batch:
                self.batch = Batch(int(number), int(of))
        self.progress = ProgressFile(PROGRESS / self.name, self.stage.name, rule, self.batch.of)

    def _load(self, table: str) -> pd.DataFrame:
        frame = pd.read_parquet(path_of(table))
        release_after(len(frame))  # Reading takes several times the table's memory.
        return frame

    def _load_some(self, table: str, columns: list[str] | None, rows: Ints | None) -> pd.DataFrame:
        file = ParquetFile(path_of(table))
        batches, start = [], 0
        for batch in file.iter_batches(columns=columns):
            end = start + len(batch)
            if rows is None:
                batches.append(batch)
            else:
                batches.append(batch.take(rows[slice(*rows.searchsorted([start, end]))] - start))
            start = end
        return Table.from_batches(batches).to_pandas()

    def _store(self, tables: Written, *, refused: bool) -> None:
        names = [self.stage.findings] if refused else list(tables)
        for name in names:
            path = path_of(name)
            table = tables[name]
            if isinstance(table, Pieces):
                self._store_pieces(table, name)
            else:
                _save(self.conformed(table, name), path)
            if path.parent.name in PRIVATE_FOLDERS:
                path.chmod(0o600)

    def _store_pieces(self, pieces: Pieces, name: str) -> None:
        layout = Table.from_pandas(
            self.conformed(pd.DataFrame(), name), preserve_index=False
        ).schema
        with ParquetWriter(path_of(name), layout) as writer:
            for frame in pieces.frames():
                writer.write_table(Table.from_pandas(self.conformed(frame, name), layout))

    def _store_part(self, tables: Tables) -> None:
        """A part has no stamp, so it must appear whole or not at all."""
        assert self.part
        with replacing(self.part) as draft:
            for name, table in tables.items():
                _save(table, draft / f"{name}.parquet", is_read_in_pieces=True)

    def _part_files(self, name: str) -> list[Path]:
        return [file for folder in self.parts for file in folder.glob(f"{name}.parquet")]

    def _part_names(self) -> list[str]:
        # Not hidden files: on some disks macOS leaves a ._pairs.parquet beside pairs.parquet.
        return sorted({file.stem for file in self._part_files("[!.]*")})

    def read_part(self, name: str, columns: list[str] | None = None, **where: int) -> pd.DataFrame:
        filters = [(column, "=", value) for column, value in where.items()] or None
        frames = [
            pd.read_parquet(file, columns=columns, filters=filters)
            for file in self._part_files(name)
        ]
        return pd.concat(frames, ignore_index=True)


def _last_words(error: Exception, job: Job) -> str:
    if isinstance(error, InputError):
        return f"{REFUSED}{error}\n"
    may_quote = not job.stage.handles_persons
    cause = cause_of(error, may_quote=may_quote)
    return f"{FAILED}{cause}\n\n{crash_report(error, may_quote=may_quote)}"


def _run_and_record(job: JobOnDisk, script: Callable[[Job], None]) -> None:
    """The stamp is written last, and only if all went well."""
    log, stamp = LOGS / f"{job.name}.log", Path(job.order["stamp"])
    for earlier in STAMPS.glob(f"{job.stage.name}.*"):
        patiently(partial(earlier.unlink, missing_ok=True))
    for earlier in ORDERS.glob(f"{job.stage.name}.*"):
        if earlier.stem != stamp.name:
            patiently(partial(earlier.unlink, missing_ok=True))
    try:
        log.write_text(STARTED)
        keep_private(job.stage)
        with listening(job.progress), on_cores(job.threads):
            job.run(script)
        log.write_text(DONE)
        if not job.part:
            stamp.write_text(job.receipt)
    except Exception as raised:
        error = as_refusal(raised) or raised
        text = _last_words(error, job)
        # On a full disk, either of the two logs may be the one that still has room.
        with suppress(OSError):
            stamp.unlink(missing_ok=True)
            log.write_text(text, encoding="utf-8")
        with suppress(OSError):
            print(text, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def run_script(script: Callable[[Job], None]) -> None:
    """Run a script's `main` as its rule's command line asks."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--order", type=Path, required=True)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--parts", type=Path, nargs="*", default=[])
    parser.add_argument("--into", type=Path)
    job = JobOnDisk(Path(sys.argv[0]).stem, parser.parse_args())
    with held_by_job(job.name):
        _run_and_record(job, script)
