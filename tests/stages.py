"""The stages' own functions, called in one process: much quicker than the workflow."""

from functools import cached_property

from lifetab.calendars import Calendar
from lifetab.capture.stage import capture_stage
from lifetab.completeness.stage import completeness_stage
from lifetab.forecasting.contest.stage import models_batch, models_stage
from lifetab.forecasting.projection.stage import forecast_batch, forecast_stage
from lifetab.intake.files import locate_inputs
from lifetab.intake.ingest import ingest_stage
from lifetab.intake.lists import lists_stage
from lifetab.intake.validate import validate_stage
from lifetab.linkage.jobs import linkage_batch, linkage_model
from lifetab.linkage.stage import linkage_stage
from lifetab.modeltables.stage import conformity_stage
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.schemas import conform
from lifetab.pipeline.stages import PUBLISHED_TABLES
from lifetab.plumbing.batches import Batch
from lifetab.population.stage import exposure_stage
from lifetab.publish.stage import publish_stage
from lifetab.settings.inputs import INPUTS, LIST_INPUTS
from lifetab.settings.load import load_settings
from lifetab.tables.stage import tables_stage


def checked(stage, tables):
    findings = tables["findings"]
    assert stage in ("ingest", "lists") or "error" not in set(findings["severity"]), list(
        findings["message"]
    )
    return {
        name: frame
        if name == "review"
        else conform(frame, name if "/" in name else f"{stage}/{name}")
        for name, frame in tables.items()
    }


class Stages:
    def __init__(self, config):
        self.settings, self.base = load_settings(config), config.parent
        self.calendar = Calendar(self.settings.calendar, self.settings.year_starts)
        self.active = Plan(self.settings, config).stages

    def named(self, *stages):
        return {
            f"{stage}/{name}": table
            for stage in stages
            if stage in self.active
            for name, table in getattr(self, stage).items()
        }

    @cached_property
    def ingest(self):
        files = locate_inputs(self.settings.inputs, self.base, INPUTS)
        return checked("ingest", ingest_stage(files, self.settings.name, self.calendar))

    @cached_property
    def lists(self):
        files = locate_inputs(self.settings.inputs, self.base, LIST_INPUTS)
        return checked(
            "lists",
            lists_stage(
                files, self.settings.name, self.settings.completeness.register_, self.calendar
            ),
        )

    @cached_property
    def linkage(self):
        assert self.errors.empty, list(self.errors["message"])
        lists, decisions = self.lists["ingest/death_lists"], self.lists["ingest/link_decisions"]
        made = linkage_model(lists, self.settings)
        parts = {name: conform(frame, f"linkage/{name}") for name, frame in made.items()}
        windows = (rows for _, rows in parts["records"].groupby("window"))
        parts |= linkage_batch(windows, parts["model"])
        return checked("linkage", linkage_stage(lists, decisions, parts, self.settings))

    @cached_property
    def capture(self):
        source = self.linkage if "linkage" in self.active else self.lists
        return checked("capture", capture_stage(source["histories"], self.settings))

    @cached_property
    def unchecked(self):
        return validate_stage(
            self.named("ingest", "lists"),
            self.calendar,
            self.settings.regions.total,
            self.settings.checks,
        )

    @property
    def errors(self):
        return self.unchecked["findings"].query("severity == 'error'")

    @cached_property
    def validate(self):
        return checked("validate", self.unchecked)

    @cached_property
    def exposure(self):
        inputs = self.named("validate", *["linkage"] * (not self.settings.inputs.deaths))
        return checked("exposure", exposure_stage(inputs, self.settings.exposure, self.calendar))

    @cached_property
    def completeness(self):
        inputs = self.named("validate", "capture", "exposure")
        return checked("completeness", completeness_stage(inputs, self.settings, self.calendar))

    @cached_property
    def tables(self):
        return checked(
            "tables", tables_stage(self.named("validate", "completeness"), self.settings)
        )

    @cached_property
    def conformity(self):
        return checked(
            "conformity",
            conformity_stage(
                self.tables["life_tables"],
                self.tables["single_ages"],
                self.validate["model_coefficients"],
                self.settings,
            ),
        )

    @cached_property
    def models(self):
        counts = self.tables["single_ages"]
        parts = models_batch(counts, self.settings, Batch())
        return checked("models", models_stage(counts, parts, self.settings))

    @cached_property
    def forecast(self):
        counts, inputs = self.tables["single_ages"], self.named("validate", "tables", "models")
        parts = forecast_batch(counts, self.models["chosen"], self.settings, Batch())
        return checked("forecast", forecast_stage(inputs, parts, self.settings))

    def publish(self):
        (folder := self.base / "publish").mkdir()
        tables = {
            f"{stage}/{name}": getattr(self, stage)[name]
            for stage, names in PUBLISHED_TABLES.items()
            for name in names
            if stage in self.active
        }
        publish_stage(tables, self.settings, folder, None, None)
        return folder
