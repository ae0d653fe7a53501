"""What a rule's script is handed: the settings and tables that its stage declares, and no more."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from pandera.errors import SchemaErrors

from lifetab.arrays import Ints
from lifetab.calendars import Calendar
from lifetab.errors import ImpossibleTables, InputError, NotConverged
from lifetab.findings import Findings, describe
from lifetab.intake.files import Located, locate_inputs
from lifetab.phrases import reason_in
from lifetab.pipeline.origins import ORIGINS, misfits, with_origins
from lifetab.pipeline.plan import digests_of
from lifetab.pipeline.schemas import conform
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing.batches import Batch, joined
from lifetab.plumbing.pieces import Pieces
from lifetab.plumbing.steps import doing
from lifetab.settings.partial import partial_settings

Tables = Mapping[str, pd.DataFrame]
Written = Mapping[str, pd.DataFrame | Pieces]


class Job(ABC):
    """A subclass keeps the tables in files, or in memory."""

    def __init__(self, rule: str, order: dict[str, Any], results: Path) -> None:
        self.order = order
        self.results = results  # the folder for what is not a table
        self.stage = STAGES[order["stage"]]
        self.settings = partial_settings(order["settings"], self.stage.settings)
        self.reads: list[str] = order["reads"][rule]
        self.batch = Batch()
        self.receipt = ""  # what the stamp will hold
        self._unsettled_fits = Findings()

    @abstractmethod
    def _load(self, table: str) -> pd.DataFrame: ...

    @abstractmethod
    def _load_some(
        self, table: str, columns: list[str] | None, rows: Ints | None
    ) -> pd.DataFrame: ...

    @abstractmethod
    def _store(self, tables: Written, *, refused: bool) -> None: ...

    @abstractmethod
    def _store_part(self, tables: Tables) -> None: ...

    @abstractmethod
    def _part_names(self) -> list[str]: ...

    @abstractmethod
    def read_part(self, name: str, columns: list[str] | None = None, **where: int) -> pd.DataFrame:
        """A table that this stage's earlier jobs made, in the order in which they wrote it."""

    def run(self, script: Callable[["Job"], None]) -> None:
        """Nobody reads a job's warnings, so a fit that did not converge becomes a finding."""
        with warnings.catch_warnings():
            show_as_usual = warnings.showwarning

            def show(message: Warning | str, category: type[Warning], *place: Any) -> None:
                if issubclass(category, NotConverged):
                    self._unsettled_fits.add("warning", "fit_not_converged", reason_in(message))
                else:
                    show_as_usual(message, category, *place)

            warnings.showwarning = show  # type: ignore[assignment]
            warnings.simplefilter("always", NotConverged)
            try:
                script(self)
            except ImpossibleTables as error:
                raise with_origins(error, self._ingested()) from None

    def _ingested(self) -> Tables:
        """Only the words of a refusal depend on these, so no stage needs to declare them."""
        try:
            return {kind: self._load(f"ingest/{kind}") for kind in ORIGINS}
        except (KeyError, OSError):  # A release keeps none.
            return {}

    def stops_at(self, check: str) -> bool:
        """For a check on results, an error unless the settings lower it.

        A stored release was accepted as it stands, so nothing stops its rebuild.
        """
        return not self.order["rebuilding"] and self.settings.checks.get(check, "error") == "error"

    def conformed(self, frame: pd.DataFrame, table: str) -> pd.DataFrame:
        """As `conform`, but figures that do not fit are put down to the inputs that gave them."""
        try:
            return conform(frame, table)
        except (SchemaErrors, ValueError) as error:
            impossible = None if self.stage.before_release else misfits(frame, table, error)
            if impossible is None:
                raise
            raise impossible from None

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.settings.calendar, self.settings.year_starts)

    @contextmanager
    def files(self) -> Iterator[list[Located]]:
        """The input files, which must be those that the stage was planned for."""
        files = locate_inputs(self.settings.inputs, Path(self.order["base"]), self.stage.files)
        yield files
        if digests_of(files) != self.order["files"]:
            raise InputError("An input file changed while it was being read. Run again.")

    def read(
        self, table: str, columns: list[str] | None = None, rows: Ints | None = None
    ) -> pd.DataFrame:
        """`rows` are rising places. With them or `columns`, the rest never takes up memory."""
        if table not in self.reads:
            raise LookupError(f"{table} is not among the rule's inputs in pipeline/stages.py")
        if columns is None and rows is None:
            return self._load(table)
        return self._load_some(table, columns, rows)

    def read_all(self) -> dict[str, pd.DataFrame]:
        """Every input table, by a name such as `tables/life_tables`."""
        return {table: self._load(table) for table in self.reads}

    def read_parts(self) -> dict[str, pd.DataFrame]:
        """Every table that the batches of regions made, joined."""
        names = [name for name in self._part_names() if name != "findings"]
        return {name: joined([self.read_part(name)]) for name in names}

    def write_part(self, tables: Tables) -> None:
        """Save temporary tables for the stage's later jobs."""
        if self._unsettled_fits.items:
            tables = {**tables, "findings": self._unsettled_fits.frame()}
        self._store_part(
            {
                name: self.conformed(frame, f"{self.stage.name}/{name}")
                for name, frame in tables.items()
            }
        )

    def write(self, tables: Written, *, stop_on_errors: bool = True) -> None:
        """Save a stage's tables. If one of its findings is an error, stop the run."""
        named = {}
        for name, frame in tables.items():
            named[name if "/" in name else f"{self.stage.name}/{name}"] = frame
        if set(named) != set(self.stage.writes):
            different = sorted(set(named) ^ set(self.stage.writes))
            raise LookupError(f"pipeline/stages.py and the job differ about {different}")
        findings = self._with_unsettled_fits(named[self.stage.findings])
        named[self.stage.findings] = findings
        refused = stop_on_errors and bool((findings["severity"] == "error").any())
        doing("checking and saving the tables")
        self._store(named, refused=refused)
        if refused:
            raise InputError(describe(findings, ["error"]))

    def _with_unsettled_fits(self, findings: pd.DataFrame) -> pd.DataFrame:
        unsettled = self._unsettled_fits.frame()
        if "findings" in self._part_names():
            unsettled = pd.concat([unsettled, self.read_part("findings")])
        # Sorted, so that the number of batches leaves no trace.
        unsettled = unsettled.drop_duplicates().sort_values("message")
        return pd.concat([findings, unsettled], ignore_index=True)
