"""What each stage depends on, as a fingerprint that decides whether it reruns.

Snakemake alone misses a change in library code, an input replaced by an older file, and
everything once `.snakemake/` or the files' dates are lost. So each stage also makes a stamp
file named after the SHA-256 of its input files, settings, code and the stamps of the stages
that it reads: a missing stamp reruns the stage.
"""

import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from lifetab.errors import InputError
from lifetab.intake.files import Located, locate_inputs
from lifetab.pipeline.places import PUBLISH, RESULTS, STAMPS
from lifetab.pipeline.software import software
from lifetab.pipeline.stages import FILES_READ, READING_STAGES, STAGE_SETTINGS, UPSTREAM
from lifetab.plumbing.digests import digest, file_digest, tree_digests
from lifetab.releases.manifest import MANIFEST, Manifest, earlier_releases, read_manifest
from lifetab.settings.inputs import INPUTS, LIST_INPUTS
from lifetab.settings.load import load_settings
from lifetab.settings.model import Settings


def digests_of(files: list[Located]) -> dict[str, str]:
    return {file.name: file_digest(file.path) for file in files}


@dataclass(frozen=True)
class Plan:
    settings: Settings
    source: Path  # the settings file, or the release that is being rebuilt
    directory: Path = Path()
    release: Manifest | None = None
    _stamps: dict[str, str] = field(default_factory=dict, init=False)

    @classmethod
    def of_file(cls, path: Path, directory: Path = Path()) -> "Plan":
        return cls(load_settings(path), path.absolute(), directory)

    @classmethod
    def of_release(cls, folder: Path) -> "Plan":
        return cls(load_settings(folder / "settings.yaml"), folder, release=read_manifest(folder))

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
        """Those to run. A release holds the results of the reading stages."""
        stages = self.stages[: self.stages.index(last) + 1] if last else self.stages
        return [stage for stage in stages if not (self.release and stage in READING_STAGES)]

    @cached_property
    def files(self) -> list[Located]:
        files = locate_inputs(self.settings.inputs, self.source.parent, INPUTS + LIST_INPUTS)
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

    @cached_property
    def provenance(self) -> Manifest:
        """All that the results depend on."""
        if self.release:
            return {name: self.release[name] for name in ("inputs", "settings", "software")}
        inputs = {
            name: value for files in self.input_digests.values() for name, value in files.items()
        }
        return {
            "inputs": inputs,
            "settings": self.settings.model_dump(mode="json"),
            "software": software(),
        }

    @cached_property
    def baseline(self) -> Path | None:
        """The release that the report's revision note looks back to."""
        releases = (
            [(self.source, self.release)] if self.release else earlier_releases(self.directory)
        )
        if not releases:
            return None
        folder, manifest = releases[-1]
        if all(manifest.get(name) == value for name, value in self.provenance.items()):
            # These very results were released: they look back to what that release did.
            folder /= "previous"
        return folder if folder.exists() else None

    def upstream(self, stage: str) -> list[str]:
        # Linkage gives exposure its deaths only where no file does.
        unused = ["linkage"] * (stage == "exposure" and bool(self.settings.inputs.deaths))
        made = self.stages_until(None)
        return [each for each in UPSTREAM.get(stage, ()) if each in made and each not in unused]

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
        upstream = [self.stamp(each) for each in self.upstream(stage)]
        depends = {"settings": used, "stages": shape, "software": software(), "after": upstream}
        if stage == "publish":
            earlier = self.baseline and file_digest(self.baseline / MANIFEST)
            return depends | {"provenance": self.provenance, "earlier": earlier}
        return depends | {"files": self.input_digests[stage] if stage in FILES_READ else {}}

    def order(self, stage: str) -> str:
        """What a job is told, as JSON."""
        places: dict[str, Any] = {"base": str(self.source.parent)} if stage in FILES_READ else {}
        if stage == "publish":
            places = {
                "baseline": self.baseline and str(self.baseline),
                "rebuilding": bool(self.release),
            }
        return json.dumps(
            {"stage": stage, "stamp": self.stamp(stage), **places, **self.depends_on(stage)}
        )

    def stamp(self, stage: str) -> str:
        if stage not in self._stamps:
            self._stamps[stage] = str(STAMPS / f"{stage}.{digest(self.depends_on(stage))[:16]}")
        return self._stamps[stage]

    def part(self, stage: str, name: str = "{scatteritem}") -> str:
        """Named like the stamp, so that a killed run's parts never serve other settings."""
        return str(RESULTS / stage / f".{Path(self.stamp(stage)).name}" / name)

    def distrust_damaged_results(self) -> None:
        """Findings and `publish/` must outlive a failed job, so Snakemake does not watch them."""
        for stage in self.stages[:-1]:
            if not (RESULTS / stage / "findings.parquet").exists():
                Path(self.stamp(stage)).unlink(missing_ok=True)
        stamp = Path(self.stamp("publish"))
        if stamp.exists() and stamp.read_text() != digest(tree_digests(PUBLISH)):
            stamp.unlink()
