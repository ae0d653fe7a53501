"""The terms in which `stages.py` declares the stages."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from lifetab.settings.model import Settings

Condition = Callable[[Settings], bool]


def always(settings: Settings) -> bool:
    return True


class Need(NamedTuple):
    """What a job asks a cluster for. These are generous guesses, and a retry doubles them."""

    least: int
    per_megabyte: float = 0  # of the job's input tables


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One Snakemake rule. It runs the function `main` of the script of the same name.

    A table is named like `tables/life_tables`, as its schema and its Parquet file are.
    """

    name: str
    purpose: str
    # A table whose stage is not part of the run is left out.
    reads: tuple[str, ...] = ()
    # Those of `reads` that only some settings call for.
    only_if: Mapping[str, Condition] = field(default_factory=dict)
    # Tables that must exist first, though a change in them reruns nothing here.
    waits_for: tuple[str, ...] = ()
    # Earlier rules of the same stage, whose temporary tables this one reads.
    parts: tuple[str, ...] = ()
    # Only a stage's last rule writes tables that are kept.
    writes: tuple[str, ...] = ()
    # The rule runs as several jobs, each with a batch of these.
    batches_of: Literal["regions", "years"] | None = None
    threads: int = 1
    megabytes: Need = Need(1000, 150)  # noqa: RUF009 (a named tuple cannot change)
    minutes: Need = Need(10, 2)  # noqa: RUF009


@dataclass(frozen=True, kw_only=True)
class Stage:
    """A step that is rerun as a whole. It has the name of its last rule."""

    rules: tuple[Rule, ...]
    # Whole sections, or single settings such as `capture.age_bands`. Reading any other fails.
    settings: tuple[str, ...]
    runs_if: Condition = always
    # The names in `inputs` whose files it opens.
    files: tuple[str, ...] = ()
    # A release holds this stage's results, so a rebuild starts after it.
    before_release: bool = False
    # It handles records of persons, so no error of its jobs may be quoted.
    handles_persons: bool = False
    has_findings: bool = True

    @property
    def name(self) -> str:
        return self.rules[-1].name

    @property
    def findings(self) -> str:
        return f"{self.name}/findings"

    @property
    def writes(self) -> tuple[str, ...]:
        tables = self.rules[-1].writes
        return (*tables, self.findings) if self.has_findings else tables


def tables(folder: str, *names: str) -> tuple[str, ...]:
    return tuple(f"{folder}/{name}" for name in names)
