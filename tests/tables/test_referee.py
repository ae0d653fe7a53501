"""The referee's checks, on simulated populations with a fault planted and without one."""

import numpy as np
import pandas as pd
import pytest

from lifetab.ages import SINGLE_AGES
from lifetab.findings import Findings
from lifetab.settings.model import Settings
from lifetab.simulation.country import expected_counts
from lifetab.tables.preparation import Sources
from lifetab.tables.stage import observed_tables

from stages import Stages
from support import shared, write_project, write_settings

CHECKS = {
    "sexes_reversed_in_infancy",
    "sexes_reversed_at_65",
    "sexes_reversed_at_80",
    "old_age_expectancy_drifts",
    "jump_made_by_method",
    "more_very_old_men",
}


def simulated(people=2e7, regions=1, years=range(2008, 2018)):
    rng, frames = np.random.default_rng(0), []
    for year in years:
        for sex in ("female", "male"):
            deaths, exposure = expected_counts(sex, year, people / 2)
            for region in range(regions):
                key = {"region": f"R{region}", "year": year, "sex": sex, "age": SINGLE_AGES}
                frames.append(
                    pd.DataFrame(key | {"deaths": rng.poisson(deaths) * 1.0, "exposure": exposure})
                )
    counts = pd.concat(frames, ignore_index=True)
    return counts.assign(registered=counts["deaths"])


def scaled(counts, where, factor, columns=("deaths", "registered")):
    chosen = counts.eval(where)
    return counts.assign(
        **{name: counts[name].mask(chosen, counts[name] * factor) for name in columns}
    )


def raised(counts, single_ages=None, **settings):
    """The message of each check that fires."""

    def with_widths(frame):
        next_age = frame.groupby(["region", "year", "sex"])["age"].shift(-1)
        return frame.assign(width=next_age - frame["age"])

    counts = with_widths(counts)
    for doubt in ("deaths", "children", "method"):
        counts[f"{doubt}_lower"] = counts[f"{doubt}_upper"] = counts["deaths"]
    sources = Sources(counts, counts if single_ages is None else with_widths(single_ages))
    findings = Findings()
    observed_tables(
        sources, Settings(inputs={"deaths": "-", "population": "-"}, **settings), findings
    )
    return {each.check: each.message for each in findings.items if each.check in CHECKS}


@pytest.mark.parametrize(("people", "regions"), [(2e7, 1), (3e5, 20), (2e4, 20), (2e3, 10)])
def test_sound_populations_of_any_size_raise_nothing(people, regions):
    assert raised(simulated(people, regions), regions={"total": "All"}) == {}


@pytest.mark.parametrize("name", ["norway", "france", "japan", "sweden"])
def test_well_counted_countries_raise_nothing(name, tmp_path):
    inputs = {
        kind: pd.read_csv(shared(f"data/{name}/{kind}.csv"), dtype={"age": str}).query(
            "year > 1989"
        )
        for kind in ("deaths", "population")
    }
    findings = Stages(write_project(tmp_path, inputs)).tables["findings"]
    assert not CHECKS & set(findings["check"])


def test_iran_with_hills_factors(tmp_path):
    inputs = {kind: str(shared(f"data/iran/{kind}.csv")) for kind in ("deaths", "census", "births")}
    settings = {"year_starts": "03-21", "completeness": {"method": "hill_if_plausible"}}
    findings = Stages(write_settings(tmp_path, name="Iran", inputs=inputs, **settings)).tables[
        "findings"
    ]
    said = findings.set_index("check")["message"]
    assert "Iran (2010, 2012, 2014-2021)" in said["sexes_reversed_in_infancy"]
    assert "Iran (2010-2021)" in said["sexes_reversed_at_65"]
    assert "Iran (2010-2021)" in said["more_very_old_men"]


def test_girls_corrected_more_than_boys():
    counts = scaled(simulated(), "sex == 'female' and age == 0", 1.5, ["deaths"])
    said = raised(counts)
    assert set(said) == {"sexes_reversed_in_infancy"}
    assert "R0 (2008-2017)" in said["sexes_reversed_in_infancy"]


def test_a_reversal_too_slight_for_one_year_shows_in_all_together():
    counts = scaled(simulated(2e6), "sex == 'female' and age == 0", 1.25)
    assert "sexes_reversed_in_infancy" in raised(counts)
    assert raised(counts.query("year == 2010")) == {}


def test_old_men_whose_deaths_are_missed():
    said = raised(
        scaled(simulated(regions=2), "region == 'R1' and sex == 'male' and age > 64", 0.6)
    )
    assert set(said) == {"sexes_reversed_at_65"}
    assert "in R1 (2008-2017), by" in said["sexes_reversed_at_65"]


def test_a_reversal_among_the_very_old_alone():
    said = raised(scaled(simulated(), "sex == 'male' and age > 79", 0.65))
    assert set(said) == {"sexes_reversed_at_80"}


def test_too_many_very_old_men():
    everything = ("deaths", "registered", "exposure")
    counts = scaled(simulated(), "sex == 'male' and age >= 80 and year > 2014", 2, everything)
    people = counts.query("age >= 80").groupby(["sex", "year"])["exposure"].sum()
    per_100 = 100 * (people["male"] / people["female"]).max()
    said = raised(counts)
    assert set(said) == {"more_very_old_men"}
    assert f"R0 (2015-2017): up to {per_100:.0f} for" in said["more_very_old_men"]


@pytest.mark.parametrize(("yearly", "sign"), [(0.95, "+"), (1.025, "-")])
def test_old_ages_that_drift(yearly, sign):
    """The fall is one that real populations have had, but not while the younger improved."""
    counts = simulated()
    counts = scaled(counts, "age < 65", 0.99 ** (counts["year"] - 2008))
    counts = scaled(counts, "age >= 75", yearly ** (counts["year"] - 2008))
    message = raised(counts)["old_age_expectancy_drifts"]
    assert "R0 (2008-2017)" in message and f"moves by {sign}" in message


def test_a_fall_that_all_ages_share_is_no_drift():
    counts = simulated()
    assert raised(scaled(counts, "age >= 0", 1.025 ** (counts["year"] - 2008))) == {}


@pytest.mark.parametrize(("calendar", "offset"), [("gregorian", 0), ("solar_hijri", 621)])
def test_a_pandemic_is_neither_a_drift_nor_the_methods_jump(calendar, offset):
    counts = scaled(simulated(years=range(2013, 2023)), "year >= 2020 and age >= 65", 1.5)
    assert raised(counts.assign(year=counts["year"] - offset), calendar=calendar) == {}


@pytest.mark.parametrize(
    ("ages", "factor", "cause"),
    [("age >= 0", 1.25, "from 100% to 80%"), ("age < 5", 2.5, "children's deaths")],
)
def test_a_correction_that_begins_in_one_year(ages, factor, cause):
    counts = scaled(simulated(), f"year >= 2013 and {ages}", factor, ["deaths"])
    message = raised(counts, regions={"total": "All"})["jump_made_by_method"]
    assert "R0 (2013)" in message and "All (2013)" in message and cause in message


def test_a_correction_that_evens_out_a_step_in_the_register():
    assert raised(scaled(simulated(), "year < 2013", 0.7, ["registered"])) == {}


def test_a_change_of_open_age():
    """The rates at old ages are so flat that no model of the open group finds them."""
    single_ages = simulated(years=(2010, 2011))
    single_ages = scaled(single_ages, "age >= 70", np.exp(-0.07 * (single_ages["age"] - 70)))
    closed = single_ages["age"].mask(single_ages.eval("year == 2011 and age > 70"), 70)
    keys = ["region", "year", "sex", "age"]
    counts = single_ages.assign(age=closed).groupby(keys, as_index=False).sum()
    assert "from 110+ to 70+" in raised(counts, single_ages)["jump_made_by_method"]
    assert raised(single_ages) == {}
