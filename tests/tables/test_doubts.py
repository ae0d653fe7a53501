"""The parts of the intervals, the old ages and the grades, against right values."""

import numpy as np
import pandas as pd
import pytest

from lifetab.cli.starter import write_starter
from lifetab.constants import coefficients
from lifetab.simulation.country import true_e0

from stages import Stages
from support import e0_of, reference, small_country, write_project

PARTS = ("sampling", "completeness", "children", "old_ages", "method")


def men(stages, stage="tables"):
    rows = getattr(stages, stage)["life_tables"].query("sex == 'male' and kind == 'complete'")
    return rows[rows["year"] == rows["year"].max()].set_index("age")


def by_age(children, lower=None, upper=None):
    return pd.DataFrame(
        {
            "age": ["0-4", "5+"],
            "completeness": [children, 1],
            "lower": [lower or children, 1],
            "upper": [upper or children, 1],
        }
    )


def test_limits_given_by_age_move_only_those_ages(tmp_path):
    def table(*factors):
        tables = small_country([2010], people=2e7) | {"completeness": by_age(*factors)}
        return men(Stages(write_project(tmp_path, tables)))

    found, fewest, most = table(0.5, 0.3, 0.8), table(0.8), table(0.3)
    margins = found["ex_margin_completeness"]
    assert margins[0] == pytest.approx((fewest["ex"][0] - most["ex"][0]) / 2, rel=0.01)
    assert margins[0] > 1 and margins[65] == 0
    assert found["ex_upper"][65] - found["ex"][65] == pytest.approx(found["ex_margin_sampling"][65])
    assert found["qx_upper"][0] == pytest.approx(most["qx"][0], rel=0.01)


def test_a_total_takes_each_regions_doubt_by_its_share_of_the_deaths(tmp_path):
    tables = small_country([2010], ("Sure", "Unsure"), 2e7)
    tables["completeness"] = pd.DataFrame(
        {"region": ["Sure", "Unsure"], "completeness": 1, "lower": [1, 0.8], "upper": 1}
    )
    stages = Stages(write_project(tmp_path, tables, regions={"total": "All"}))
    doubts = stages.tables["uncertainty"].query("sex == 'both' and age == 70").set_index("region")
    assert doubts["completeness_upper"].to_dict() == pytest.approx(
        {"All": 1.125, "Unsure": 1.25}, abs=0.003
    )


def test_an_outside_estimates_own_limits_are_the_childrens_part(tmp_path):
    tables = small_country([2010], people=2e7)
    tables["child_mortality"] = pd.DataFrame(
        {"region": "Testland", "year": 2010, "sex": ["female", "male"], "5q0": 0.04}
    ).assign(**{"5q0_lower": 0.04 / 1.3, "5q0_upper": 0.04 * 1.3})
    found = men(Stages(write_project(tmp_path, tables, completeness={"given": 0.8}, level=0.9)))
    # Each child who dies loses about e5 and four years.
    by_hand = (0.04 * 1.3 - 0.04 / 1.3) / 2 * (found["ex"][5] + 4.3)
    assert found["ex_margin_children"][0] == pytest.approx(by_hand, rel=0.03)
    assert found["ex_margin_children"][5] == 0


def test_a_national_5q0_leaves_a_thin_district_its_borrowed_infant_mortality(tmp_path):
    large, thin = small_country([2010], ["Large"], 2e7), small_country([2010], ["Thin"], 5e3)
    thin["deaths"].loc[thin["deaths"]["age"].isin(["0", "1-4"]), "deaths"] = 0
    tables = {name: pd.concat([large[name], thin[name]]) for name in large}
    tables["child_mortality"] = pd.DataFrame(
        {"region": ["All"], "year": 2010, "sex": "both", "5q0": 0.02}
    )
    settings = {"regions": {"total": "All"}, "completeness": {"method": "complete"}}
    infants = men(Stages(write_project(tmp_path, tables, **settings))).loc[0].set_index("region")
    assert infants["qx_lower"]["Thin"] < infants["qx"]["Large"] < infants["qx_upper"]["Thin"]
    assert infants["qx"]["Thin"] > infants["qx"]["Large"] / 3


def test_a_large_population_without_child_deaths_is_warned_of(tmp_path):
    tables = small_country([2010, 2011])
    deaths = tables["deaths"]
    deaths.loc[deaths["age"].isin(["0", "1-4"]) & (deaths["year"] == 2011), "deaths"] = 0
    findings = Stages(write_project(tmp_path, tables)).tables["findings"]
    assert "Testland, 2011," in findings.query("check == 'no_child_deaths'")["message"].item()


def test_the_project_that_init_writes_runs_with_no_outside_5q0_filled_in(tmp_path):
    write_starter(tmp_path)
    for name, table in small_country([2010]).items():
        table.drop(columns="region").to_csv(tmp_path / "data" / f"{name}.csv", index=False)
    findings = Stages(tmp_path / "lifetab.yaml").tables["findings"]
    assert "child_mortality_missing" in set(findings["check"])


def test_the_forecast_is_no_surer_of_its_level_than_its_last_table(tmp_path):
    def run(lower, upper):
        (folder := tmp_path / str(lower)).mkdir()
        tables = small_country(people=2e7)
        tables["completeness"] = pd.DataFrame(
            {"sex": ["female", "male"], "completeness": 1, "lower": lower, "upper": upper}
        )
        return Stages(
            write_project(folder, tables, forecast={"models": ["random_walk"], "paths": 200})
        )

    sure, unsure = run(1, 1), run(0.8, 1)
    plain, wide = men(sure, "forecast").loc[0], men(unsure, "forecast").loc[0]
    assert (plain["ex_margin_level"], wide["ex"]) == (0, pytest.approx(plain["ex"]))
    # A quarter more deaths at every age takes this from e0 in the simulated hazard.
    last = men(unsure).loc[0]
    assert last["ex"] - last["ex_lower"] == pytest.approx(
        true_e0("male", 2017) - true_e0("male", 2017, 1.25), abs=0.3
    )
    assert wide["ex_margin_level"] == pytest.approx(last["ex_margin_completeness"], rel=0.25)
    below = np.hypot(plain["ex"] - plain["ex_lower"], 2 * wide["ex_margin_level"])
    assert wide["ex"] - wide["ex_lower"] == pytest.approx(below, rel=0.01)


def test_the_old_age_line_is_that_of_the_hmd_tables():
    tables = reference("life_tables/hmd719_abridged")
    tables = tables[tables["period"].str[:4].astype(int) >= 1950]
    for row in coefficients("old_age_line").query("age < 100").itertuples():
        rates = tables[tables["sex"] == row.sex].pivot(
            index=["country", "period"], columns="age", values="mx"
        )
        level = (np.log(rates[60]) + np.log(rates[65])) / 2
        beta, alpha = np.polyfit(level, np.log(rates[row.age]), 1)
        scatter = (np.log(rates[row.age]) - alpha - beta * level).std()
        assert (row.alpha, row.beta, row.sd) == pytest.approx((alpha, beta, scatter), abs=1e-3)


def on_the_line(missed_from_80=0.0):
    """Simulated men whose rates from 70 lie on the line, but for the deaths that are missed."""
    tables = {
        name: rows.query("sex == 'male'").copy()
        for name, rows in small_country([2010], people=4e7).items()
    }
    deaths, people = (
        tables["deaths"].set_index("age")["deaths"],
        tables["population"].set_index("age")["population"],
    )
    level = np.log(deaths / people)[["60-64", "65-69"]].mean()
    line = coefficients("old_age_line", sex="male").set_index("age")
    rates = np.exp(line["alpha"] + line["beta"] * level)
    for label, age in {"70-74": 70, "75-79": 75, "80-84": 80, "85-89": 85, "90+": 90}.items():
        # The open group's members are about a year older than those of 90-94.
        rate = rates[age] * (1.1 if age == 90 else 1)
        deaths[label] = round(people[label] * rate * (1 - missed_from_80 * (age >= 80)))
    tables["deaths"]["deaths"] = deaths.to_numpy()
    return tables


def test_missed_deaths_of_the_old_are_warned_of_and_the_setting_mends_them(tmp_path):
    right = Stages(write_project(tmp_path, on_the_line()))
    assert "old_ages_too_low" not in set(right.tables["findings"]["check"])
    truth = men(right)["ex"]
    wrong = Stages(write_project(tmp_path, on_the_line(0.35)))
    found = men(wrong)
    assert found["ex_lower"][65] < truth[65] < found["ex"][65] - 0.8
    mended = Stages(write_project(tmp_path, on_the_line(0.35), tables={"adjust_old_ages": True}))
    adjusted = men(mended)
    assert adjusted["ex"][[0, 65]].tolist() == pytest.approx(truth[[0, 65]].tolist(), abs=0.2)
    assert adjusted["ex_upper"][65] > found["ex"][65] and adjusted["modelled"][65:].all()
    effect = found["ex"] - adjusted["ex"]
    warning = wrong.tables["findings"].query("check == 'old_ages_too_low'")["message"].item()
    assert f"male e0 by {effect[0]:.1f} years and e65 by {effect[65]:.1f}" in warning
    assert "old_ages_too_low" not in set(mended.tables["findings"]["check"])


def test_the_setting_is_a_remedy_for_exaggerated_ages(tmp_path):
    counts = small_country([2011], people=2e7)
    people = counts["population"]
    young, old = (people["age"] == age for age in ("80-84", "90+"))
    moved = people.loc[young, "population"].to_numpy() // 2
    people.loc[young, "population"] -= moved
    people.loc[old, "population"] += moved
    settings = {"completeness": {"method": "complete"}, "tables": {"adjust_old_ages": True}}
    tables = Stages(write_project(tmp_path, counts, **settings)).tables
    assert "old_ages_implausible" not in set(tables["findings"]["check"])
    assert e0_of(tables["life_tables"]).max() < true_e0("female", 2011)


@pytest.mark.parametrize(
    ("people", "settings", "grade", "reasons"),
    [
        (2e6, {"completeness": {"method": "complete"}}, "A", "declared_complete"),
        (2e6, {"completeness": {"given": 0.8}}, "B", "given children_assumed"),
        (2e4, {"completeness": {"given": 1}}, "B", "declared_complete borrowed"),
        (2e4, {"completeness": {"given": 0.8}}, "C", "given children_assumed borrowed"),
        (
            2e4,
            {"completeness": {"method": "adair_lopez"}},
            "D",
            "inferred children_assumed borrowed",
        ),
    ],
)
def test_the_grade_falls_with_each_assumption(tmp_path, people, settings, grade, reasons):
    stages = Stages(write_project(tmp_path, small_country([2000, 2001], people=people), **settings))
    assert stages.tables["quality"][["grade", "reasons"]].drop_duplicates().to_numpy().tolist() == [
        [grade, reasons]
    ]
