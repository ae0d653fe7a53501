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
from lifetab.settings.model import Settings

RESULTS = Path("results")
STAMPS = RESULTS / ".stamps"
LOGS = RESULTS / "logs"
PUBLISH = RESULTS / "publish"
REFUSED = "lifetab stopped:\n"  # opens the log of a job that refused its input

# The stages in order. A job is given these settings and can see no others.
STAGE_SETTINGS: dict[str, tuple[str, ...]] = {
    "ingest": ("name", "calendar", "inputs"),
    "validate": ("calendar", "year_starts", "regions"),
    "exposure": ("calendar", "year_starts", "exposure"),
    "completeness": ("calendar", "year_starts", "completeness", "regions", "level"),
    "tables": ("tables", "regions", "level"),
    "conformity": ("conformity",),
    "models": ("forecast", "regions", "calendar"),
    "forecast": ("forecast", "tables", "regions", "level", "seed"),
    "publish": tuple(Settings.model_fields),
}
LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "pandera", "pydantic", "jdatetime", "jinja2")


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def tree_digests(folder: Path) -> dict[str, str]:
    """SHA-256 of every file under a folder, by relative path."""
    files = (p for p in sorted(folder.rglob("*")) if p.is_file() and "__pycache__" not in p.parts)
    return {path.relative_to(folder).as_posix(): file_digest(path) for path in files}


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
    def files(self) -> list[Located]:
        return locate_inputs(self.settings.inputs, self.base)

    @cached_property
    def input_digests(self) -> dict[str, str]:
        return {file.name: file_digest(file.path) for file in self.files}

    def confirm_inputs(self, planned: dict[str, str]) -> None:
        if self.input_digests != planned:
            raise InputError("An input file changed while it was being read. Run again.")

    def depends_on(self, stage: str) -> dict[str, Any]:
        used = self.settings.model_dump(mode="json", include=set(STAGE_SETTINGS[stage]))
        files = self.input_digests if stage == "ingest" else {}
        return {"settings": used, "files": files, "code": code_digest()}

    def order(self, stage: str) -> str:
        """What a job is told, as JSON."""
        base = {"base": str(self.base)} if stage == "ingest" else {}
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
