import re

import pandas as pd
import pytest

from lifetab.cli.check import check_inputs
from lifetab.errors import InputError

from in_process import lifetab_in_process
from stages import Stages
from support import lifetab, small_country, write_project


@pytest.fixture
def tables():
    return {name: table.astype(str) for name, table in small_country(range(2010, 2012)).items()}


def errors(folder, tables, **settings):
    found = Stages(write_project(folder, tables, **settings)).errors
    return {(row.check, row.file, row.row) for row in found.itertuples()}


def test_clean_input_has_no_findings(tmp_path, tables):
    assert (
        Stages(write_project(tmp_path, tables))
        .validate["findings"]
        .query("check != 'understood'")
        .empty
    )


def test_every_problem_is_found_at_once_with_its_row(tmp_path, tables):
    deaths, population = tables["deaths"], tables["population"]
    deaths.loc[1, "deaths"] = "many"
    deaths.loc[2, "deaths"] = "-4"
    deaths.loc[25, "age"] = "20-29"
    deaths.loc[45, "sex"] = "?!x"
    tables["deaths"] = pd.concat([deaths, deaths.iloc[[7]]])
    tables["population"] = population.drop(index=[5, *range(60, 80)])
    assert errors(tmp_path, tables) == {
        ("unreadable_deaths", "deaths.csv", 3),
        ("negative_count", "deaths.csv", 4),
        ("age_overlap", "deaths.csv", 28),
        ("unreadable_sex", "deaths.csv", 47),
        ("duplicate_key", "deaths.csv", 82),
        ("age_gap", "population.csv", 7),
        ("missing_sex", "population.csv", 41),
        ("no_population", "deaths.csv", 62),
    }
    assert "8 error(s)" in lifetab_in_process("check", cwd=tmp_path, status=2).stderr


def test_a_year_with_the_sexes_together_is_the_one_that_is_named(tmp_path, tables):
    deaths = tables["deaths"].query("year == '2010' or sex == 'male'")
    tables["deaths"] = deaths.assign(sex=deaths["sex"].where(deaths["year"] == "2010", "both"))
    found = Stages(write_project(tmp_path, tables)).errors.query("check == 'missing_sex'")
    assert found["row"].tolist() == [42]
    assert "has the sexes together in 2011" in found["message"].item()


def test_deaths_at_an_age_with_nobody_alive(tmp_path, tables):
    tables["population"].loc[10, "population"] = "0"
    assert errors(tmp_path, tables) == {("no_population", "deaths.csv", 12)}


def test_population_in_thousands(tmp_path, tables):
    tables["population"]["population"] = (
        tables["population"]["population"].astype(int) / 1000
    ).round(1)
    assert {check for check, *_ in errors(tmp_path, tables)} == {"crude_rate"}


def test_a_file_cut_short(tmp_path, tables):
    tables["deaths"] = tables["deaths"].iloc[:-2]
    assert errors(tmp_path, tables) == {("ages_stop_early", "deaths.csv", 79)}


def test_a_total_needs_every_region_once(tmp_path):
    tables = small_country(range(2010, 2012), ("A", "B"))
    assert {e[0] for e in errors(tmp_path, tables, regions={"total": "a"})} == {"total_mismatch"}
    tables["deaths"] = tables["deaths"].query("region == 'A' or year == 2010")
    assert {e[0] for e in errors(tmp_path, tables, regions={"total": "All"})} == {
        "incomplete_total"
    }


def test_rows_for_both_sexes_are_checked_and_not_counted_twice(tmp_path):
    tables = small_country(range(2010, 2011))
    deaths = tables["deaths"]
    both = (
        deaths.groupby(["region", "year", "age"], as_index=False)["deaths"].sum().assign(sex="both")
    )
    tables["deaths"] = pd.concat([deaths, both])
    assert (
        Stages(write_project(tmp_path, tables)).validate["deaths"]["deaths"].sum()
        == deaths["deaths"].sum()
    )
    tables["deaths"] = pd.concat([deaths, both.assign(deaths=both["deaths"] + 9)])
    assert {e[0] for e in errors(tmp_path, tables)} == {"total_mismatch"}


def test_parquet_reads_like_csv(tmp_path):
    tables = small_country(range(2010, 2011))
    from_csv = Stages(write_project(tmp_path, tables)).validate["deaths"]
    tables["deaths"].to_parquet(tmp_path / "d.parquet")
    config = write_project(tmp_path, tables, inputs={"deaths": "d.parquet"})
    pd.testing.assert_frame_equal(Stages(config).validate["deaths"], from_csv)


def test_years_after_the_last_census_need_births(tmp_path):
    tables = small_country(range(2010, 2014))
    census = tables.pop("population").query("year == 2010").rename(columns={"year": "date"})
    tables["census"] = census.assign(date="2010-07-01")
    assert {e[0] for e in errors(tmp_path, tables)} == {"no_births"}


def test_a_warning_gives_the_figure_with_its_own_year(tmp_path):
    tables = small_country(range(2010, 2016))
    tables["deaths"].loc[tables["deaths"]["year"] == 2012, "deaths"] *= 2
    findings = Stages(write_project(tmp_path, tables)).validate["findings"]
    message = findings.query("check == 'yearly_jump'")["message"].item()
    assert "2012: deaths change by +" in message and message.endswith("also fails in 2013.")


def test_what_was_understood_is_worded_alike_in_every_process(tmp_path, tables):
    deaths = tables["deaths"]
    keys = ["region", "year", "sex"]
    deaths[keys] = deaths[keys].mask(deaths.duplicated(keys), "")
    write_project(tmp_path, tables)
    said = lifetab("check", cwd=tmp_path, env={"PYTHONHASHSEED": "1"}).stdout
    assert re.findall(r"each (\w+) carried", said) == keys


def test_revising_one_comparison_table_leaves_the_others(tmp_path, tables):
    (tmp_path / "qx.csv").write_text("age,qx\n0,0.01\n1,0.001\n")
    named = {"first": "qx.csv", "second": ["qx.csv", {"path": "qx.csv", "revises": True}]}
    stages = Stages(write_project(tmp_path, tables, inputs={"comparison_tables": named}))
    assert sorted(stages.validate["comparison_tables"]["table"]) == ["first"] * 2 + ["second"] * 2


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"completeness": {"given": {"Nowhere": 0.5}}}, "Nowhere is not a sex"),
        ({"completeness": {"given": {"female": 0.5}}}, "no factor for Testland, male"),
        ({"forecast": {"target_year": 2005}}, "must come after 2011"),
    ],
)
def test_check_refuses_settings_that_do_not_fit_the_data(tmp_path, tables, settings, said):
    with pytest.raises(InputError, match=said):
        check_inputs(write_project(tmp_path, tables, **settings))
