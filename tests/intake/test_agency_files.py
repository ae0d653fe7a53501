"""Files exactly as agencies publish them, with the settings that docs/inputs.md shows."""

import pytest

from stages import Stages
from support import shared, small_country, write_project, write_settings


def read(folder, kind, name, **hints):
    inputs = {
        "deaths": "none.csv",
        "population": "none.csv",
        kind: {"path": str(shared(name)), **hints},
    }
    (folder / "none.csv").touch()
    stages = Stages(write_settings(folder, inputs=inputs))
    assert set(stages.errors["file"]) == {"none.csv"}, list(stages.errors["message"])
    return stages.unchecked[kind]


@pytest.mark.parametrize(
    ("kind", "name", "hints", "rows", "female", "male"),
    [
        (
            "census",
            "sci_census2011_qom.xls",
            {"date": "2011-10-24"},
            "region == region",
            564_011,
            587_661,
        ),
        ("census", "sci_census2011_qom.xls", {"date": "2011-10-24"}, "age.isna()", 47, 123),
        (
            "census",
            "sci_census2016_qom.xls",
            {"date": "2016-09-24"},
            "region == region",
            633_743,
            658_540,
        ),
        ("census", "sci_census2016_qom.xls", {"date": "2016-09-24"}, "age == 100", 53, 40),
        ("deaths", "turkstat_deaths_2009_2021.xls", {}, "year == 2009", 166_050, 203_653),
        ("deaths", "turkstat_deaths_2009_2021.xls", {}, "year == 2021", 256_772, 308_822),
        (
            "population",
            "undata_korea_population_2018.csv",
            {},
            "year == 2018",
            25_743_131,
            25_863_502,
        ),
        ("deaths", "Deaths_1x1.txt", {}, "year > 0", 33_681_358.74, 38_160_115.39),
        ("population", "Exposures_1x1.txt", {}, "year == 2019", 63_670_652.70, 60_304_953.50),
        ("population", "who_mdb_pop_excerpt.csv", {}, "region == '3130'", 39_427_828, 40_498_442),
        (
            "population",
            "who_mdb_pop_excerpt.csv",
            {"where": {"Country": 3130}, "region": "Iran"},
            "region == 'Iran'",
            39_427_828,
            40_498_442,
        ),
    ],
)
def test_the_published_totals(tmp_path, kind, name, hints, rows, female, male):
    table = read(tmp_path, kind, f"raw/{name}", **hints).query(rows)
    assert table.groupby("sex")[
        "deaths" if kind == "deaths" else "population"
    ].sum().to_dict() == pytest.approx({"female": female, "male": male}, abs=0.01)


def iran(folder, name):
    inputs = {
        "deaths": {"path": str(shared(f"data/iran/{name}.csv")), "region": "Iran"},
        "population": str(shared("data/iran/population.csv")),
    }
    return Stages(write_settings(folder, inputs=inputs)).validate


def test_the_untidied_yearbook_rows_give_the_tidy_counts(tmp_path):
    untidy, tidy = iran(tmp_path, "deaths_dyb_untidied"), iran(tmp_path, "deaths")
    assert untidy["deaths"].equals(tidy["deaths"].query("year >= 2011").reset_index(drop=True))
    assert (
        "85-89"
        in untidy["findings"]
        .query("check == 'probably_open' and severity == 'warning'")["message"]
        .item()
    )
    assert set(tidy["findings"].query("severity == 'warning'")["check"]) == {
        "unknown_age_share",
        "yearly_jump",
    }


def test_the_weekly_series_draws_a_warning_about_girls_under_five(tmp_path):
    assert (
        iran(tmp_path, "deaths_weekly_based")["findings"]
        .query("severity == 'warning'")["message"]
        .str.contains("under age five .* girls")
        .any()
    )


def test_infant_deaths_out_of_line_with_births(tmp_path):
    tables = small_country([2010])
    tables["births"] = (
        tables["population"]
        .query("age == '0'")
        .drop(columns="age")
        .rename(columns={"population": "births"})
    )
    tables["deaths"].loc[tables["deaths"]["age"] == "0", "deaths"] = 1
    assert "infant_deaths" in set(
        Stages(write_project(tmp_path, tables)).validate["findings"]["check"]
    )
