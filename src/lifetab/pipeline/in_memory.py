"""The rules' own scripts run in one process, for `lifetab check` and for the tests.

Tables stay in memory. Only the review file and the publication are written, if their stages run.
"""

import runpy
from pathlib import Path

import pandas as pd

from lifetab.arrays import Ints
from lifetab.pipeline.job import Job, Tables, Written
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.stages import STAGES, WRITER
from lifetab.plumbing.bundle import BUNDLE
from lifetab.plumbing.pieces import Pieces


class _JobInMemory(Job):
    def __init__(self, rule: str, stage: str, run: "RunInMemory", parts: dict) -> None:
        super().__init__(rule, run.plan.order(stage), run.results)
        self.reads = [table for table in self.reads if WRITER[table].name not in run.left_out]
        self._tables = run.tables
        self._parts: dict[str, pd.DataFrame] = parts

    def _load(self, table: str) -> pd.DataFrame:
        return self._tables[table].copy(deep=False)

    def _load_some(self, table: str, columns: list[str] | None, rows: Ints | None) -> pd.DataFrame:
        frame = self._tables[table]
        if rows is not None:
            frame = frame.iloc[rows]
        return frame[columns or frame.columns].reset_index(drop=True)

    def _store(self, tables: Written, *, refused: bool) -> None:
        """Tables with errors in them need not fit their schemas, but `check` describes them."""
        for name, table in tables.items():
            frame = table.whole() if isinstance(table, Pieces) else table
            self._tables[name] = frame if refused else self.conformed(frame, name)

    def _store_part(self, tables: Tables) -> None:
        self._parts.update(tables)

    def _part_names(self) -> list[str]:
        return sorted(self._parts)

    def read_part(self, name: str, columns: list[str] | None = None, **where: int) -> pd.DataFrame:
        frame = self._parts[name]
        for column, value in where.items():
            frame = frame[frame[column] == value]
        return frame[columns or frame.columns].reset_index(drop=True)


class RunInMemory:
    def __init__(self, plan: Plan, results: Path) -> None:
        self.plan, self.results = plan, results
        self.tables: dict[str, pd.DataFrame] = {}
        self.left_out: set[str] = set()  # stages that the later ones are to do without
        self._made: set[str] = set()

    def make(self, stage: str) -> None:
        """Run a stage, after those that it needs. Raises `InputError` where a run would stop."""
        if stage in self._made | self.left_out:
            return
        self._make_those_before(stage)
        parts: dict[str, pd.DataFrame] = {}
        for rule in STAGES[stage].rules:
            script = runpy.run_path(str(BUNDLE / "scripts" / f"{rule.name}.py"))["main"]
            _JobInMemory(rule.name, stage, self, parts).run(script)
        self._made.add(stage)

    def _make_those_before(self, stage: str) -> None:
        for rule in STAGES[stage].rules:
            for table in (*rule.waits_for, *self.plan.tables_read(rule)):
                self.make(WRITER[table].name)
