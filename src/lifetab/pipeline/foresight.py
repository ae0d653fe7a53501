"""What the stages after validate would refuse or warn of, found without their computations.

Every refusal here is raised by the stage's own code, so `lifetab check` and a run say the same.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import get_args

import pandas as pd

from lifetab.capture.loglinear import check_choice
from lifetab.choices import CompletenessMethod
from lifetab.completeness.given import given_factors, given_rules
from lifetab.completeness.stage import method_in_force
from lifetab.errors import InputError
from lifetab.findings import Findings, stop_on_errors
from lifetab.forecasting.populations import FEWEST_YEARS, check_years, target_year, years_to_fit
from lifetab.forecasting.projection.reporting import foresee_cohorts
from lifetab.keys import PERIOD
from lifetab.linkage.decisions import check_decisions
from lifetab.modeltables.choose import system_named
from lifetab.pipeline.destination import check_destination, check_writable
from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.places import PUBLISH, RESULTS
from lifetab.publish import gates
from lifetab.publish.report.maps import shapes_of_regions
from lifetab.tables.modelled import modelled_tables
from lifetab.tables.outline import outline


class Foresight:
    """Of a run whose validate stage has passed. It writes nothing."""

    def __init__(self, run: RunInMemory) -> None:
        self.refusals: list[str] = []
        self._found = Findings()
        self._run, self._settings, self._inputs = run, run.plan.settings, run.tables
        deaths = run.tables["validate/deaths"]
        self._deaths = deaths[deaths["sex"] != "unknown"]
        self._expected: list[pd.DataFrame] = []  # the keys of the tables that the run will make

        steps = [self._lists, self._indices]
        if len(self._deaths):
            steps += [self._completeness, self._coefficients, self._tables_and_forecast]
        for step in steps:
            with self._noting_refusal():
                step()
        if self._expected and not self.refusals:
            with self._noting_refusal():
                shapes_of_regions(self._settings, pd.concat(self._expected).query("not forecast"))
        directory = run.plan.directory
        with self._noting_refusal():
            # After a refusal, some tables that the run will make may not be known.
            self._gates(knows_tables=not self.refusals)
        with self._noting_refusal():
            check_writable(directory / RESULTS)
            check_destination(directory / PUBLISH)

    @property
    def warnings(self) -> pd.DataFrame:
        found = self._found.frame()
        return found[found["severity"] == "warning"]

    @contextmanager
    def _noting_refusal(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if str(error) not in self.refusals:
                self.refusals.append(str(error))

    def _make(self, stage: str) -> None:
        self._run.make(stage)
        self._found.items += Findings.of(self._inputs[f"{stage}/findings"]).items

    def _lists(self) -> None:
        inputs = self._settings.inputs
        if inputs.capture_counts:
            self._make("capture")  # Counts of overlaps are so few that this is quick.
        elif inputs.death_lists:
            check_choice(self._settings.capture.choice, len(inputs.death_lists))
            lists, decisions = (
                self._inputs[f"ingest/{name}"] for name in ("death_lists", "link_decisions")
            )
            check_decisions(lists, decisions, self._found)

    def _indices(self) -> None:
        indices, own = (
            self._inputs[f"validate/{name}"] for name in ("indices", "model_coefficients")
        )
        findings = Findings()
        made = modelled_tables(indices, own, self._settings, findings)
        stop_on_errors(findings)
        self._found.items += findings.items
        self._expected += [rows[PERIOD].assign(forecast=False) for rows in made["indicators"]]

    def _completeness(self) -> None:
        options = self._settings.completeness
        has_lists = bool(self._settings.inputs.death_lists)
        is_named = options.method in get_args(CompletenessMethod)
        # Only a named method's own figures are applied, so it can do without the links.
        needs_links = has_lists and (options.method == "capture_recapture" or not is_named)
        if (is_named or options.rate_floor) and not needs_links:
            # Whether a method has what it needs is known only to the method, so it is run.
            if has_lists:
                self._run.left_out = {"linkage", "capture"}
            self._make("exposure")
            self._make("completeness")
            return
        regions = set(self._deaths["region"])
        given, geography = self._inputs["validate/completeness"], self._settings.regions.geography
        rules = given_rules(options.given, given, regions, geography)
        if method_in_force(options.method, rules, self._found) == "given":
            for (region, sex), years in self._deaths.groupby(["region", "sex"])["year"]:
                given_factors(rules, region, sex, years.unique().tolist())

    def _coefficients(self) -> None:
        own = self._inputs["validate/model_coefficients"]
        if len(own):
            for sex in sorted(set(self._deaths["sex"]) - {"both"}):
                system_named(self._settings.model_tables.system, sex, own)

    def _tables_and_forecast(self) -> None:
        options = self._settings.forecast
        with self._noting_refusal():
            check_years(self._deaths, years_to_fit(self._deaths, options), options)
        yearly, periods = outline(self._deaths, self._inputs, self._settings, self._found)
        self._expected.append(pd.DataFrame(periods, columns=PERIOD).assign(forecast=False))
        rates = pd.DataFrame(yearly, columns=PERIOD)
        fitted = years_to_fit(rates.assign(age=0), options)
        series = rates[["region", "sex", "span"]].drop_duplicates()
        series = series.join(fitted[fitted["count"] >= FEWEST_YEARS], on="region", how="inner")
        if len(series) and not self.refusals:
            target = target_year(rates, options)
            years = pd.DataFrame({"year": range(series["last"].min() + 1, target + 1)})
            future = series.merge(years, how="cross").query("year > last")
            self._expected.append(future[PERIOD].assign(forecast=True))
            foresee_cohorts(options.cohorts or [], rates["year"].min(), target, self._found)

    def _gates(self, *, knows_tables: bool) -> None:
        known = pd.concat([self._inputs["validate/findings"], self._found.frame()])
        empty = pd.DataFrame(columns=[*PERIOD, "forecast"]).astype({"forecast": bool})
        expected = pd.concat(self._expected or [empty], ignore_index=True)
        folder = self._run.plan.directory / PUBLISH if knows_tables else None
        own = Findings()
        gates.report_for_the_office(self._settings, expected, self._deaths, known, folder, own)
        self._found.items += own.items
        gates.stop_at_gates(pd.concat([known, own.frame()]), self._settings.publish)
