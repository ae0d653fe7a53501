"""The tables stage against simulated truth."""

import numpy as np
import pandas as pd
import pytest

from lifetab.ages import SINGLE_AGES
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.lifetable.graduation import graduate
from lifetab.lifetable.old_age import law_starts
from lifetab.settings.model import Settings
from lifetab.simulation.country import expected_counts, true_e0
from lifetab.simulation.districts import sampled_districts
from lifetab.tables.preparation import Sources
from lifetab.tables.stage import observed_tables

from stages import Stages
from support import e0_of, small_country, write_project


def tables_of(counts, **settings):
    settings = Settings(inputs={"deaths": "-", "population": "-"}, **settings)
    findings = Findings()
    return observed_tables(Sources(counts, counts), settings, findings) | {
        "findings": findings.frame()
    }


@pytest.mark.parametrize("people", [2.5e4, 2e5, 1e7])
def test_95_percent_intervals_cover_the_true_e0(people):
    counts = sampled_districts(3000, people, np.random.default_rng(1))
    rows = tables_of(counts, regions={"total": "All"})["life_tables"].query(
        "age == 0 and kind == 'complete' and region != 'All'"
    )
    truth = true_e0("male", 2010)
    assert 0.93 <= ((rows["ex_lower"] < truth) & (truth < rows["ex_upper"])).mean() <= 0.97


def test_building_some_regions_at_a_time_leaves_no_trace(monkeypatch):
    counts = sampled_districts(11, 2e5, np.random.default_rng(1))
    at_once = tables_of(counts, regions={"total": "All"})
    monkeypatch.setattr("lifetab.tables.stage.TABLES_AT_ONCE", 5)
    for name, table in tables_of(counts, regions={"total": "All"}).items():
        pd.testing.assert_frame_equal(table, at_once[name], check_exact=True)


@pytest.mark.parametrize("sex", ["female", "male"])
def test_a_borrowed_tables_interval_is_as_wide_as_its_real_scatter(sex):
    counts = sampled_districts(800, 12_500, np.random.default_rng(5), sex)
    tables = tables_of(counts, regions={"total": "All"})["life_tables"]
    for age in (0, 65):
        rows = tables.query(f"age == {age} and kind == 'complete' and basis == 'borrowed'")
        assert len(rows) == 800
        assert rows["ex_margin_sampling"].mean() == pytest.approx(1.96 * rows["ex"].std(), rel=0.1)


@pytest.mark.parametrize(
    ("districts", "total", "source"), [(50, "All", "from All"), (1, None, "West model")]
)
def test_a_small_population_borrows_its_pattern_and_is_flagged(districts, total, source):
    tables = tables_of(
        sampled_districts(districts, 1e4, np.random.default_rng(2)), regions={"total": total}
    )
    rows = tables["life_tables"].query("kind == 'complete' and region != 'All' and age < 100")
    assert set(rows["basis"]) == {"borrowed"} and rows["qx"].min() > 0
    assert tables["findings"]["message"].str.contains(source).any()
    deaths, exposure = expected_counts("male", 2010, 1)
    assert np.sqrt(np.mean(np.log(rows["mx"] / (deaths / exposure)[rows["age"]]) ** 2)) < 0.5


def test_the_error_of_completeness_is_carried_and_kept_apart():
    counts = sampled_districts(1, 1e6, np.random.default_rng(3))
    plain = tables_of(counts)["life_tables"].iloc[0]
    row = tables_of(
        counts.assign(deaths_lower=counts["deaths"] * 0.9, deaths_upper=counts["deaths"] * 1.1)
    )["life_tables"].iloc[0]
    fewer, more = (
        tables_of(counts.assign(deaths=counts["deaths"] * k))["life_tables"].iloc[0]["ex"]
        for k in (0.9, 1.1)
    )
    assert (plain["ex_margin_completeness"], row["ex_margin_sampling"]) == (
        0,
        plain["ex_margin_sampling"],
    )
    assert row["ex_margin_completeness"] == pytest.approx((fewer - more) / 2, rel=0.03)
    assert row["ex_upper"] - row["ex"] == pytest.approx(
        np.hypot(fewer - row["ex"], row["ex_margin_sampling"]), rel=0.03
    )


@pytest.mark.parametrize("method", ["p_spline", "moving_average"])
def test_graduation_comes_closer_to_the_truth_and_keeps_infancy_and_the_hump(method):
    expected, exposure = expected_counts("male", 2010, 3e6)
    deaths = np.random.default_rng(4).poisson(expected, (100, len(expected))).astype(float)
    smooth, truth = graduate(deaths, np.tile(exposure, (100, 1)), method), expected / exposure
    raw, graduated = (
        np.mean(((rates - truth) / truth)[:, 5:90] ** 2) for rates in (deaths / exposure, smooth)
    )
    assert graduated < raw / 2
    assert smooth[:, 0] == pytest.approx(deaths[:, 0] / exposure[0])
    assert smooth.mean(axis=0)[[1, 2, 21, 23, 25]] == pytest.approx(
        truth[[1, 2, 21, 23, 25]], rel=0.12
    )
    assert smooth.mean(axis=0)[24] > smooth.mean(axis=0)[33]
    assert smooth @ exposure == pytest.approx(deaths.sum(axis=1), rel=1e-4)


def test_p_splines_leave_under_a_tenth_of_40_percent_heaps():
    expected, exposure = expected_counts("male", 2010, 4e7)
    heaped = expected * np.where(SINGLE_AGES < 28, 1, np.where(SINGLE_AGES % 5 == 0, 1.4, 0.9))
    smooth = graduate(heaped[None], exposure[None], "p_spline")[0]
    assert smooth[40:90] == pytest.approx((expected / exposure)[40:90], rel=0.04)


def test_totals_and_pooled_periods_come_from_summed_counts(tmp_path):
    big, small = (
        small_country(range(2010, 2013), ["Big"], 2e7),
        small_country(range(2010, 2013), ["Small"], 1e6),
    )
    small["deaths"]["deaths"] *= 3
    inputs = {name: pd.concat([big[name], small[name]]) for name in big}
    stages = Stages(
        write_project(
            tmp_path,
            inputs,
            regions={"total": "All"},
            tables={"spans": [1, 3]},
            completeness={"method": "complete"},
        )
    )
    pooled = stages.tables["life_tables"].query("span == 3 and kind == 'complete' and age == 0")
    assert set(pooled["year"]) == {2012} and len(pooled) == 9
    infants = {name: table.query("age == '0'")[name].sum() for name, table in inputs.items()}
    assert pooled.query("region == 'All' and sex == 'both'")["mx"].item() == pytest.approx(
        infants["deaths"] / infants["population"]
    )


@pytest.mark.parametrize(
    "tables",
    [
        {},
        {"conversion": "greville"},
        {"conversion": "mortpak", "open_age": 85},
        {"old_age": "gompertz", "open_age": 110},
        {"nax": {"male": {0: 0.1, 1: 1.5}}},
    ],
)
def test_abridged_and_complete_e0_agree(tmp_path, tables):
    found = Stages(write_project(tmp_path, small_country([2010]), tables=tables)).tables[
        "life_tables"
    ]
    e0 = found.query("age == 0").pivot(index="sex", columns="kind", values="ex")
    assert e0["abridged"].to_numpy() == pytest.approx(e0["complete"], abs=0.03 if tables else 1e-9)
    assert e0.loc["male", "complete"] == pytest.approx(true_e0("male", 2010), abs=0.5)


@pytest.mark.parametrize("given", [{"1q0": 0.03}, {"5q0": 0.05}, {"1q0": 0.03, "5q0": 0.05}])
@pytest.mark.parametrize("sex", ["male", "both"])
def test_outside_child_mortality_replaces_the_registered(tmp_path, given, sex):
    inputs = small_country(range(2010, 2014)) | {
        "child_mortality": pd.DataFrame(
            {"region": "Testland", "year": [2010, 2012], "sex": sex, **given}
        )
    }
    tables = Stages(write_project(tmp_path, inputs, tables={"graduation": "p_spline"})).tables
    found = tables["indicators"].query("sex == @sex and year <= 2012")
    for name, value in given.items():
        assert found[name].to_numpy() == pytest.approx(value, rel=1e-6)
    assert (
        tables["findings"]
        .query("check == 'child_mortality_carried'")["message"]
        .str.contains("2013")
        .any()
    )


def test_q0_from_births(tmp_path):
    inputs = small_country(range(2010, 2012))
    options = {"q0_from_births": True, "separation": 0.25}
    with pytest.raises(InputError, match="needs the female births"):
        _ = Stages(write_project(tmp_path, inputs, tables=options)).tables
    inputs["births"] = pd.DataFrame(
        [
            ("Testland", year, sex, count)
            for year, count in ((2010, 10_000), (2011, 20_000))
            for sex in ("female", "male")
        ],
        columns=["region", "year", "sex", "births"],
    )
    found = (
        Stages(write_project(tmp_path, inputs, tables=options))
        .tables["indicators"]
        .query("sex == 'male' and year == 2011")
    )
    deaths = (
        inputs["deaths"].query("sex == 'male' and year == 2011 and age == '0'")["deaths"].item()
    )
    assert found["1q0"].item() == pytest.approx(deaths * (0.75 / 20_000 + 0.25 / 10_000))


def test_the_decomposition_adds_up_to_the_gap(tmp_path):
    tables = Stages(write_project(tmp_path, small_country(range(2010, 2012)))).tables
    e0 = e0_of(tables["life_tables"])["Testland"]
    parts = (
        tables["decomposition"]
        .query("sex == 'female' and year == 2011")
        .groupby("against")["contribution"]
        .sum()
    )
    assert parts.to_dict() == pytest.approx(
        {
            "male": e0["female", 2011] - e0["male", 2011],
            "previous": e0["female", 2011] - e0["female", 2010],
        }
    )


def test_a_conversion_that_parts_the_abridged_e0_from_the_complete_says_by_how_much(tmp_path):
    tables = Stages(
        write_project(tmp_path, small_country([2010]), tables={"conversion": "standard"})
    ).tables
    e0 = tables["life_tables"].query("age == 0").pivot(index="sex", columns="kind", values="ex")
    gap = (e0["abridged"] - e0["complete"]).abs().max()
    assert (
        f"up to {gap:.2f} years"
        in tables["findings"].query("check == 'abridged_differs'")["message"].item()
    )


def test_exaggerated_ages_are_warned_of_and_a_lower_open_age_mends_them(tmp_path):
    counts = small_country(range(2010, 2012), people=2e7)
    people = counts["population"]
    young, old = (people.eval(f"year == 2011 and age == '{age}'") for age in ("80-84", "90+"))
    moved = people.loc[young, "population"].to_numpy() // 2
    people.loc[young, "population"] -= moved
    people.loc[old, "population"] += moved
    tables = Stages(write_project(tmp_path, counts)).tables
    warning = tables["findings"].query("check == 'old_ages_implausible'")["message"].item()
    assert "Testland, 2011:" in warning
    law = tables["single_ages"].query("age >= law_from").groupby(["sex", "year"])["mx"]
    assert law.diff().min() >= 0
    mended = Stages(write_project(tmp_path, counts, exposure={"open_age": 80})).tables
    assert "old_ages_implausible" not in set(mended["findings"]["check"])
    e0 = e0_of(mended["life_tables"])["Testland", "male", 2011]
    assert e0 == pytest.approx(true_e0("male", 2011), abs=0.2)


def test_the_law_takes_over_before_an_impossible_rate():
    deaths, exposure = expected_counts("female", 2010, 1e8)
    assert law_starts(deaths, exposure) == 95
    assert law_starts(deaths, np.where(np.arange(111) < 91, exposure, exposure / 5)) == 91
