"""What each stage depends on, as a fingerprint that decides whether it reruns.

Snakemake alone misses a change in library code, an input replaced by an older file, and
everything once `.snakemake/` is deleted. So each stage also makes a stamp file named after
the SHA-256 of its inputs, settings and code: a missing stamp reruns the stage.
"""

import hashlib
import json
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

from lifetab.errors import InputError
from lifetab.intake.files import Located, locate_inputs
from lifetab.pipeline.bundle import BUNDLE, PACKAGE
from lifetab.settings.model import INPUTS, LIST_INPUTS, Settings

RESULTS = Path("results")
STAMPS = RESULTS / ".stamps"
LOGS = RESULTS / "logs"
PUBLISH = RESULTS / "publish"
REFUSED = "lifetab stopped:\n"  # opens the log of a job that refused its input

# The stages in order. A job is given these settings, and can read no other section.
STAGE_SETTINGS: dict[str, tuple[str, ...]] = {
    "ingest": ("name", "calendar", "year_starts", *(f"inputs.{name}" for name in INPUTS)),
    "lists": (
        "name",
        "calendar",
        "year_starts",
        "completeness.register_",
        *(f"inputs.{name}" for name in LIST_INPUTS),
    ),
    "validate": ("calendar", "year_starts", "regions", "checks"),
    "linkage": ("name", "linkage", "capture.age_bands", "completeness.register_", "seed"),
    "capture": ("capture", "completeness.register_", "level", "seed"),
    "exposure": ("calendar", "year_starts", "exposure"),
    "completeness": ("calendar", "year_starts", "completeness", "regions", "level"),
    "tables": ("tables", "model_tables", "regions", "level"),
    "conformity": ("conformity", "model_tables"),
    "models": ("forecast", "regions", "calendar"),
    "forecast": ("forecast", "tables", "regions", "level", "seed"),
    "publish": tuple(Settings.model_fields),
}
PUBLISHED_TABLES = {
    "validate": ("findings",),
    "linkage": ("findings",),
    "capture": ("findings", "estimates", "lists", "thresholds", "histories"),
    "exposure": ("findings", "age_quality"),
    "completeness": ("findings", "estimates", "factors", "points"),
    "tables": (
        "findings",
        "life_tables",
        "indicators",
        "survivorship",
        "decomposition",
        "conversions",
    ),
    "conformity": ("findings", "fits", "systems", "residuals"),
    "models": ("findings", "fits", "scores", "origins", "residuals"),
    "forecast": ("findings", "life_tables", "cohort_tables", "comparisons", "present_values"),
}
FILES_READ = {"ingest": INPUTS, "lists": LIST_INPUTS}
# Only their owner may read these: they can hold records of persons.
PRIVATE_FOLDERS = ("ingest", "validate", "linkage")
LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "pandera",
    "pydantic",
    "jdatetime",
    "jinja2",
    "splink",
    "duckdb",
    "python-calamine",
    "xlsxwriter",
)


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def tree_digests(folder: Path) -> dict[str, str]:
    """SHA-256 of every file under a folder, by relative path."""
    files = (p for p in sorted(folder.rglob("*")) if p.is_file() and "__pycache__" not in p.parts)
    return {path.relative_to(folder).as_posix(): file_digest(path) for path in files}


def digests_of(files: list[Located]) -> dict[str, str]:
    return {file.name: file_digest(file.path) for file in files}


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@cache
def code_digest() -> str:
    folders = (PACKAGE, BUNDLE / "scripts", BUNDLE / "schemas", BUNDLE / "workflow" / "rules")
    return digest([*map(tree_digests, folders), *map(metadata.version, LIBRARIES)])


@dataclass(frozen=True)
class Plan:
    settings: Settings
    base: Path  # the folder of the settings file

    @cached_property
    def stages(self) -> list[str]:
        """A stage runs when its inputs exist."""
        inputs = self.settings.inputs
        overlaps = bool(inputs.death_lists or inputs.capture_counts)
        runs = {"lists": overlaps, "linkage": bool(inputs.death_lists), "capture": overlaps}
        runs["tables"] = self.settings.makes_tables or bool(inputs.indices)
        runs |= dict.fromkeys(("ingest", "validate", "publish"), True)
        return [stage for stage in STAGE_SETTINGS if runs.get(stage, self.settings.makes_tables)]

    def stages_until(self, last: str | None) -> list[str]:
        return self.stages[: self.stages.index(last) + 1] if last else self.stages

    @cached_property
    def files(self) -> list[Located]:
        files = locate_inputs(self.settings.inputs, self.base, INPUTS + LIST_INPUTS)
        for file in files:
            if file.input == "link_decisions" and file.path.resolve().parts[-3:-1] == (
                RESULTS.name,
                "linkage",
            ):
                raise InputError(
                    f"inputs.link_decisions: {file.name} is rewritten by every run. Copy it out of"
                    " results/ and name the copy."
                )
        return files

    @cached_property
    def input_digests(self) -> dict[str, dict[str, str]]:
        return {
            stage: digests_of([file for file in self.files if file.input in names])
            for stage, names in FILES_READ.items()
        }

    def depends_on(self, stage: str) -> dict[str, Any]:
        wanted: dict[str, Any] = {}
        for section, _, name in (setting.partition(".") for setting in STAGE_SETTINGS[stage]):
            wanted[section] = wanted.get(section, set()) | {name} if name else True
        used = self.settings.model_dump(mode="json", include=wanted)
        # Which stages run changes what the later ones read.
        shape = (
            []
            if stage in (*FILES_READ, "linkage")
            else [*self.stages, bool(self.settings.inputs.deaths)]
        )
        return {
            "settings": used,
            "files": self.input_digests.get(stage, {}),
            "stages": shape,
            "code": code_digest(),
        }

    def order(self, stage: str) -> str:
        """What a job is told, as JSON."""
        base = {"base": str(self.base)} if stage in FILES_READ else {}
        return json.dumps(
            {"stage": stage, "stamp": self.stamp(stage), **base, **self.depends_on(stage)}
        )

    def stamp(self, stage: str) -> str:
        # Not sorted: the order of the keys in a setting can matter.
        return str(STAMPS / f"{stage}.{digest(json.dumps(self.depends_on(stage)))[:16]}")

    def distrust_altered_publication(self) -> None:
        """`publish/` is no Snakemake output, or a failed run would delete it: check it here."""
        stamp = Path(self.stamp("publish"))
        if stamp.exists() and stamp.read_text() != digest(tree_digests(PUBLISH)):
            stamp.unlink()
