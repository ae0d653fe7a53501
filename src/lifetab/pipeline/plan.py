"""What each stage depends on, as a fingerprint that decides whether it reruns.

Snakemake alone misses a change in library code, an input replaced by an older file, and
everything once `.snakemake/` or the files' dates are lost. So each stage also makes a stamp
file named after the SHA-256 of its input files, settings, code and the stamps of the stages
that it reads: a missing stamp reruns the stage.
"""

import json
import os
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from lifetab.errors import InputError
from lifetab.intake.files import Located, locate_inputs
from lifetab.pipeline.declaration import Rule, always
from lifetab.pipeline.places import ORDERS, PUBLISH, RESULTS, STAMPS, path_of
from lifetab.pipeline.receipt import Receipt
from lifetab.pipeline.software import software
from lifetab.pipeline.stages import STAGES, WRITER
from lifetab.plumbing.digests import digest, file_digest
from lifetab.plumbing.open_files import patiently
from lifetab.releases.in_force import settings_in_force
from lifetab.releases.manifest import MANIFEST, Manifest, earlier_releases, read_manifest
from lifetab.releases.private_paths import without_folders
from lifetab.settings.inputs import INPUTS, LIST_INPUTS
from lifetab.settings.load import load_settings
from lifetab.settings.model import Settings
from lifetab.settings.partial import values_of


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
        settings = load_settings(path)
        if settings.regions.names_regions:
            # Imported here, as the readers of files take time to load and few projects need them.
            from lifetab.intake.regions.listed import read_regions

            regions = read_regions(settings.regions, path.absolute().parent)
            settings = settings.model_copy(update={"regions": regions})
        if settings.report.logo or settings.report.boundaries:
            from lifetab.publish.report.attachments import with_attachments

            report = with_attachments(settings.report, path.absolute().parent)
            settings = settings.model_copy(update={"report": report})
        return cls(settings, path.absolute(), directory)

    @classmethod
    def of_release(cls, folder: Path) -> "Plan":
        """With the options that were in force when it was made, so that it keeps its figures."""
        release = read_manifest(folder)
        settings = settings_in_force(load_settings(folder / "settings.yaml"), release["settings"])
        return cls(settings, folder, release=release)

    @cached_property
    def stages(self) -> list[str]:
        """A stage runs when its inputs exist."""
        return [name for name, stage in STAGES.items() if stage.runs_if(self.settings)]

    def stages_until(self, last: str | None) -> list[str]:
        """Those to run. A release holds the results of the first ones."""
        stages = self.stages[: self.stages.index(last) + 1] if last else self.stages
        if self.release:
            return [name for name in stages if not STAGES[name].before_release]
        return stages

    def tables_read(self, rule: Rule) -> list[str]:
        """Those that the rule declares, and that this run makes and calls for."""
        return [
            table
            for table in rule.reads
            if WRITER[table].name in self.stages and rule.only_if.get(table, always)(self.settings)
        ]

    def upstream(self, stage: str) -> list[str]:
        """The stages of this run whose tables the stage reads."""
        writers = {
            WRITER[table].name for rule in STAGES[stage].rules for table in self.tables_read(rule)
        }
        return [name for name in self.stages_until(None) if name in writers]

    @cached_property
    def files(self) -> list[Located]:
        files = locate_inputs(self.settings.inputs, self.source.parent, INPUTS + LIST_INPUTS)
        for file in files:
            # The results may be a link to a folder of another name, so both paths are tried.
            folders = [path.parts[-3:-1] for path in (file.path, file.path.resolve())]
            if file.input == "link_decisions" and (RESULTS.name, "linkage") in folders:
                raise InputError(
                    f"inputs.link_decisions: {file.name} is rewritten by every run. Copy it out of"
                    " results/ and name the copy."
                )
        return files

    @cached_property
    def input_digests(self) -> dict[str, dict[str, str]]:
        """By stage, of the files that it opens."""
        return {
            name: digests_of([file for file in self.files if file.input in stage.files])
            for name, stage in STAGES.items()
        }

    @cached_property
    def provenance(self) -> Manifest:
        """All that the results depend on."""
        if self.release:
            return {name: self.release[name] for name in ("inputs", "settings", "software")}
        inputs = {
            name: value for files in self.input_digests.values() for name, value in files.items()
        }
        settings = self.settings.model_dump(mode="json")
        return without_folders({"inputs": inputs, "settings": settings, "software": software()})

    @cached_property
    def baseline(self) -> Path | None:
        """The release that the report's revision note looks back to."""
        if self.release:
            folder, manifest = self.source, self.release
        else:
            releases = earlier_releases(self.directory)
            if not releases:
                return None
            folder, manifest = releases[-1]
        if all(manifest.get(name) == value for name, value in self.provenance.items()):
            # These very results were released: they look back to what that release did.
            folder /= "previous"
        return folder if folder.exists() else None

    def depends_on(self, name: str) -> dict[str, Any]:
        """All that a stage's results follow from. No place is in it, so a project can be moved."""
        stage = STAGES[name]
        depends: dict[str, Any] = {
            "settings": values_of(self.settings, stage.settings),
            "reads": {rule.name: self.tables_read(rule) for rule in stage.rules},
            "software": software(),
            "after": [self.stamp(each) for each in self.upstream(name)],
        }
        if stage.files and not self.release:
            depends["files"] = self.input_digests[name]
            # A new file that a glob just misses changes no digest, but must still be told of.
            depends["passed_over"] = [
                missed
                for file in self.files
                if file.input in stage.files
                for missed in file.passed_over
            ]
        if name == "publish":
            depends["provenance"] = self.provenance
            depends["earlier"] = self.baseline and file_digest(self.baseline / MANIFEST)
        return depends

    def order(self, stage: str) -> dict[str, Any]:
        """What the stage's jobs are told."""
        order = {"stage": stage, "stamp": self.stamp(stage), **self.depends_on(stage)}
        if STAGES[stage].files:
            order["base"] = str(self.source.parent)
        if stage == "publish":
            order["baseline"] = self.baseline and str(self.baseline)
        order["rebuilding"] = bool(self.release)
        return order

    def order_file(self, stage: str) -> str:
        """Named like the stamp, so that a job can never be given another plan's order."""
        return (ORDERS / f"{Path(self.stamp(stage)).name}.json").as_posix()

    def write_orders(self) -> None:
        ORDERS.mkdir(parents=True, exist_ok=True)
        for stage in self.stages_until(None):
            # By way of a draft, as a job of another run may be reading the file.
            draft = ORDERS / f".draft.{os.getpid()}"
            draft.write_text(json.dumps(self.order(stage), indent=1), encoding="utf-8")
            patiently(partial(draft.replace, self.order_file(stage)))

    def stamp(self, stage: str) -> str:
        if stage not in self._stamps:
            # With forward slashes on any system, as it is part of the later stages' digests.
            name = f"{stage}.{digest(self.depends_on(stage))[:16]}"
            self._stamps[stage] = (STAMPS / name).as_posix()
        return self._stamps[stage]

    def part(self, stage: str, name: str = "{scatteritem}") -> str:
        """Named like the stamp, so that a killed run's parts never serve other settings."""
        return (RESULTS / stage / f".{Path(self.stamp(stage)).name}" / name).as_posix()

    def distrust_damaged_results(self) -> None:
        """Findings and `publish/` must outlive a failed job, so Snakemake does not watch them."""
        for stage in (STAGES[name] for name in self.stages_until(None)):
            if stage.has_findings and not path_of(stage.findings).exists():
                Path(self.stamp(stage.name)).unlink(missing_ok=True)
        stamp = Path(self.stamp("publish"))
        if stamp.exists() and not Receipt.read(stamp).vouches_for(PUBLISH):
            stamp.unlink()
