import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifetab.ages import END, AgeCounts, abridged_ages, single
from lifetab.calendars import Calendar
from lifetab.findings import Findings
from lifetab.keys import YearKey
from lifetab.population.cohorts import mid_year_population
from lifetab.population.ungroup import ungroup_deaths, ungroup_population
from lifetab.population.unknown import spread_unknown
from lifetab.simulation.country import Region, expected_counts, simulate

EDGES = np.append(abridged_ages(0, 85), END)


def test_unknown_age_and_sex_are_spread_pro_rata():
    rows = [
        ("female", 0, 5, 10),
        ("female", 5, None, 30),
        ("male", 0, 5, 30),
        ("male", 5, None, 30),
        ("unknown", 0, 5, 4),
        ("female", None, None, 41),
        ("unknown", None, None, 145),
    ]
    table = pd.DataFrame(rows, columns=["sex", "age", "width", "deaths"]).assign(
        region="A", year=2000
    )
    findings = Findings()
    spread = spread_unknown(table, YearKey, "deaths", "Deaths", findings)
    assert spread["A", 2000, "female"].values == pytest.approx([44, 120])
    assert spread["A", 2000, "male"].values == pytest.approx([66, 60])
    assert findings.has("unknown_age_spread") and findings.has("unknown_sex_spread")


@given(st.integers(0, 10_000), st.floats(2, 8), st.sampled_from([60, 75, 85, 100]))
def test_ungrouping_keeps_every_total_and_never_goes_negative(seed, log_people, open_age):
    rng, edges = np.random.default_rng(seed), np.append(abridged_ages(0, open_age), END)
    deaths, people = (
        single(rng.poisson(each).astype(float)).regroup(edges)
        for each in expected_counts("male", 2000, 10**log_people)
    )
    exposure = ungroup_population(people, deaths)
    for grouped, by_age in ((people, exposure), (deaths, ungroup_deaths(deaths, exposure, "male"))):
        assert by_age.min() >= 0
        assert single(by_age).regroup(edges).values == pytest.approx(grouped.values)


def test_infant_deaths_are_parted_from_a_group_0_to_4():
    deaths, exposure = expected_counts("female", 2000, 1e6)
    split = ungroup_deaths(single(deaths).regroup(np.delete(EDGES, 1)), exposure, "female")
    assert split[0] == pytest.approx(deaths[0], rel=0.1)


@pytest.fixture(scope="module")
def history():
    return simulate(Region("Simulated", 2e7, 1.0, {}), range(2000, 2021), np.random.default_rng(3))


@pytest.mark.parametrize(("with_births", "last_year"), [(True, 2020), (False, 2015)])
def test_cohorts_recover_the_true_population_before_between_and_after_censuses(
    history, with_births, last_year
):
    truth = history.population["female"]
    censuses = {
        time: single(truth[time].astype(float)).closed_at(100) for time in (2005.75, 2015.25)
    }
    deaths = {
        year: single(history.deaths["female"][year].astype(float)).regroup(EDGES)
        for year in range(2000, last_year + 1)
    }
    derived = mid_year_population(
        censuses, deaths, history.births["female"] if with_births else {}, "female"
    )
    for year, population in derived.items():
        found, true = (
            single(each).regroup(EDGES).values for each in (population, truth[year + 0.5])
        )
        assert found == pytest.approx(true, rel=0.015), year


def test_a_cohort_bulge_moves_with_its_cohort():
    first, second = np.full(END, 1000.0), np.full(END, 1000.0)
    first[20], second[30] = 3000, 3000
    no_deaths = {2005: AgeCounts(EDGES, np.zeros(len(EDGES) - 1))}
    derived = mid_year_population(
        {2000.5: single(first), 2010.5: single(second)}, no_deaths, {}, "male"
    )
    assert derived[2005][24:27] == pytest.approx([1000, 3000, 1000])


def test_reporting_years():
    assert Calendar(year_starts="03-21").time("2012-03-20") == pytest.approx(2012 - 1 / 366)
    assert Calendar("solar_hijri").time("1395-07-03") == pytest.approx(1395 + 188 / 366)
    assert Calendar("solar_hijri").decimal_year("1395-07-03") == Calendar().time("2016-09-24")
