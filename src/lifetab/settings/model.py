"""The settings as a whole. Their descriptions generate the documentation."""

import datetime as dt
import difflib
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from lifetab.calendars import Calendar
from lifetab.choices import Severity
from lifetab.settings.base import Name, Section, setting
from lifetab.settings.checks import ADJUSTABLE, FATAL
from lifetab.settings.forecast import Forecast
from lifetab.settings.inputs import Inputs
from lifetab.settings.regions import Regions
from lifetab.settings.report import LANGUAGES, Report
from lifetab.settings.stages import (
    Capture,
    Completeness,
    Conformity,
    Exposure,
    Linkage,
    ModelTables,
    Publish,
    Tables,
)


class Settings(Section):
    name: Name = setting(
        "Population",
        "The population's name: the report's title, and the region of files that have no region"
        " column.",
    )
    simulated: bool = setting(False, "Mark everything published as simulated.")
    language: Literal[LANGUAGES] = setting("en", "Of the report.")  # type: ignore[valid-type]
    calendar: Literal["gregorian", "solar_hijri"] = setting(
        "gregorian", "How years and dates are written, in inputs and outputs alike."
    )
    year_starts: str = setting(
        "01-01",
        "Gregorian month-day on which a reporting year begins. Solar Hijri years always begin at"
        " Nowruz.",
    )
    inputs: Inputs = Field(
        description="Each is a path, a glob, a {path: ...} with hints, or a list of these."
    )
    regions: Regions = setting(Regions(), "How the regions relate.")
    linkage: Linkage = setting(Linkage(), "Linking the death lists.")
    capture: Capture = setting(Capture(), "Estimating the deaths that no list recorded.")
    exposure: Exposure = setting(Exposure(), "Remedies for misreported ages.")
    completeness: Completeness = setting(Completeness(), "Correction for unregistered deaths.")
    tables: Tables = setting(Tables(), "How the life tables are built.")
    model_tables: ModelTables = setting(ModelTables(), "Tables for regions that have only indices.")
    conformity: Conformity = setting(Conformity(), "Comparison with model life tables.")
    forecast: Forecast = setting(Forecast(), "Model selection and the forecast.")
    publish: Publish = setting(Publish(), "What is published, and what stops it.")
    report: Report = setting(Report(), "The office's name on the report, and its map.")
    checks: dict[str, Severity] = setting(
        {}, "The severity of checks on the inputs, by name, as {partial_year: error}."
    )
    level: float = setting(0.95, "Coverage of every interval.", ge=0.5, lt=1)
    intervals: Literal["full", "narrow"] = setting(
        "full",
        "full covers sampling, completeness, children, old ages and the choice of method. narrow"
        " covers only sampling and the applied method's own limits, as one ratio at all ages. It"
        " understates the error, and is there to repeat earlier releases.",
    )
    seed: int = setting(1, "Seed of every random draw.", ge=0)

    @model_validator(mode="after")
    def _factors_are_given(self) -> Self:
        if (
            self.completeness.method == "given"
            and self.completeness.given is None
            and not self.inputs.completeness
        ):
            raise ValueError(
                "completeness.method `given` needs factors, as in `given: {female: 0.84, male:"
                " 0.89}`"
            )
        return self

    @model_validator(mode="after")
    def _release_date_is_a_day(self) -> Self:
        if self.report.release_date is None:
            return self
        calendar = Calendar(self.calendar)
        year, month, day = map(int, self.report.release_date.split("-"))
        problem = (
            f"report.release_date: {self.report.release_date} is no day of our times in the"
            f" {self.calendar} calendar. Write it in that calendar, as year-month-day"
        )
        try:
            calendar.day(year, month, day)
        except ValueError:
            raise ValueError(problem) from None
        if year not in calendar.plausible_years:
            raise ValueError(problem)
        return self

    @property
    def title(self) -> str:
        return f"{self.name} (simulated data)" if self.simulated else self.name

    @property
    def narrow_intervals(self) -> bool:
        return self.intervals == "narrow"

    @property
    def makes_tables(self) -> bool:
        """Death lists alone give only a capture-recapture study."""
        return bool(self.inputs.deaths or self.inputs.population or self.inputs.census)

    @model_validator(mode="after")
    def _inputs_suffice(self) -> Self:
        inputs, register = self.inputs, self.completeness.register_
        lists = inputs.death_lists
        overlaps = bool(inputs.death_lists or inputs.capture_counts)
        problems = {
            "inputs: name the deaths file, as in `deaths: deaths.csv`": not (
                inputs.deaths or overlaps or inputs.indices
            ),
            "inputs: give `deaths`, or name the death list to tabulate in completeness.register": (
                self.makes_tables and not inputs.deaths and not (lists and register)
            ),
            "inputs: deaths need `population`, or a `census` to derive it from": (
                bool(inputs.deaths) and not (inputs.population or inputs.census)
            ),
            "inputs.death_lists takes two to six lists": bool(lists) and not 2 <= len(lists) <= 6,
            "inputs: give death_lists or capture_counts, not both": bool(
                lists and inputs.capture_counts
            ),
            "inputs.link_decisions needs inputs.death_lists": (
                bool(inputs.link_decisions) and not lists
            ),
            f"completeness.register must be one of the death lists: {', '.join(lists)}": (
                bool(lists) and register not in (None, *lists)
            ),
            "completeness.register needs inputs.death_lists or capture_counts": (
                bool(register) and not overlaps
            ),
            "completeness.method capture_recapture needs completeness.register": (
                self.completeness.method == "capture_recapture"
                and self.makes_tables
                and not register
            ),
        }
        for message, wrong in problems.items():
            if wrong:
                raise ValueError(message)
        return self

    @field_validator("checks")
    @classmethod
    def _known_checks(cls, checks: dict[str, str]) -> dict[str, str]:
        for name, severity in checks.items():
            if name in FATAL and severity != "error":
                raise ValueError(f"{name} must stay an error: no table can be built past it")
            if name not in (*FATAL, *ADJUSTABLE):
                near = difflib.get_close_matches(name.lower(), ADJUSTABLE, n=1, cutoff=0.75)
                suggestion = f" (did you mean `{near[0]}`?)" if near else ""
                raise ValueError(
                    f"there is no check {name}{suggestion} whose severity can be changed. Any"
                    " warning can be named in publish.accept; those that can be changed are"
                    f" {', '.join(ADJUSTABLE)}"
                )
        return checks

    @field_validator("year_starts")
    @classmethod
    def _month_day(cls, text: str) -> str:
        try:
            return dt.datetime.strptime(f"2001-{text}", "%Y-%m-%d").strftime("%m-%d")
        except ValueError:
            raise ValueError('write the month and day, as in "03-21"') from None
