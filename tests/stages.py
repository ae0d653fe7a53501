"""A project run in one process, stage by stage: much quicker than the workflow."""

from contextlib import suppress
from unittest.mock import patch

from lifetab.errors import InputError
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.stages import STAGES

from remembered import RememberingRun


class Stages:
    """`Stages(config).tables["life_tables"]` runs as far as the tables stage, and reads one."""

    def __init__(self, config):
        self.base = config.parent
        self.run = RememberingRun(Plan.of_file(config, self.base), self.base)
        self.settings = self.run.plan.settings

    def _written(self, stage):
        names = STAGES[stage].writes
        return {name.removeprefix(f"{stage}/"): self.run.tables[name] for name in names}

    def __getattr__(self, stage):
        if stage not in STAGES:
            raise AttributeError(stage)
        self.run.make(stage)
        return self._written(stage)

    @property
    def unchecked(self):
        """The validate stage's tables, even if it found errors."""
        with suppress(InputError):
            self.run.make("validate")
        return self._written("validate")

    @property
    def errors(self):
        return self.unchecked["findings"].query("severity == 'error'")

    def publish(self):
        self.run.make("publish")
        return self.base / "publish"

    def publish_csv(self):
        """Only the CSV files. The workbook and the report take most of a publication's time."""
        with patch("lifetab.publish.stage.EXPORTS", ["data_package"]):
            return self.publish()
