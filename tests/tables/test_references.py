"""Published tables, rebuilt."""

import numpy as np
import pytest

from lifetab import AdjustmentWarning, life_table

from stages import Stages
from support import country, e0_of, reference, write_project


def as_inputs(counts):
    counts = counts.assign(
        age=counts["age"]
        .astype(str)
        .where(counts["age"] < counts["age"].max(), f"{counts['age'].max()}+")
    )
    keys = [key for key in ("region", "year", "sex", "age") if key in counts]
    return {"deaths": counts[[*keys, "deaths"]], "population": counts[[*keys, "exposure"]]}


def test_the_pipeline_matches_twelve_hmd_tables_to_their_rounding(tmp_path):
    hmd = reference("life_tables/hmd_complete").rename(columns={"country": "region"})
    ours = Stages(write_project(tmp_path, as_inputs(hmd), tables={"open_age": 110})).tables[
        "life_tables"
    ]
    ours = ours.query("kind == 'complete'").set_index(["region", "year", "sex", "age"])
    hmd = hmd.set_index(["region", "year", "sex", "age"])
    assert len(hmd) == 12 * 111
    for column, tolerance in {"mx": 4e-5, "qx": 4e-5, "ax": 0.0051, "lx": 1, "ex": 0.0051}.items():
        assert (ours.loc[hmd.index, column] - hmd[column]).abs().max() <= tolerance, column


def test_life_table_follows_the_hmd_protocol_on_request():
    rows = reference("life_tables/hmd_complete").query(
        "country == 'GBR_NP' and year == 2016 and sex == 'female'"
    )
    with pytest.warns(AdjustmentWarning, match="the rate at 110"):
        table = life_table(
            rows["age"],
            deaths=rows["deaths"],
            exposure=rows["exposure"],
            sex="female",
            old_age="kannisto",
        )
    assert table["ex"].to_numpy() == pytest.approx(rows["ex"], abs=0.0051)


def test_austrian_males_with_their_own_nax():
    rows = reference("life_tables/preston_box31_austria1992")
    table = life_table(
        rows["age"], deaths=rows["deaths"], exposure=rows["exposure"], nax=rows["nax"], sex="male"
    )
    assert table["qx"].to_numpy() == pytest.approx(rows["nqx"], abs=1e-5)
    assert table["ex"].to_numpy() == pytest.approx(rows["ex"], abs=0.001)


def test_public_health_englands_intervals():
    rows = reference("life_tables/phe_ex_confidence")
    nax = np.where(rows["age"] == 0, 0.1, np.nan)
    table = life_table(
        rows["age"],
        deaths=rows["deaths"],
        exposure=rows["exposure"],
        nax=nax,
        conversion="uniform",
        infant=None,
    )
    assert table[["ex", "ex_lower", "ex_upper"]].to_numpy() == pytest.approx(
        rows[["ex", "lower95", "upper95"]].to_numpy(), abs=1e-5
    )


@pytest.mark.filterwarnings("ignore::lifetab.AdjustmentWarning")
@pytest.mark.parametrize("number", range(6))
def test_demotools_cases(number):
    case = reference("life_tables/demotools_cases").iloc[number]
    given, expected = (
        reference(f"life_tables/demotools_{name}").set_index("case").loc[case["case"]]
        for name in ("inputs", "outputs")
    )
    slope = "greville_slope" if case["mod"] else "mortpak"
    table = life_table(
        given["age"],
        mx=given["nmx"],
        sex=case["sex"],
        open_age=int(case["OAnew"]),
        conversion=slope if case["axmethod"] == "un" else "uniform",
        infant={"ak": "andreev_kingkade", "cd": "coale_demeny"}[case["a0rule"]],
        infant_family={"w": "west", "n": "north"}[case["region"]],
    )
    # Beyond these, DemoTools' own extrapolation enters.
    tight = (expected["age"] < case["extrapFrom"]).sum() - (case["axmethod"] == "un")
    assert table[["ax", "qx"]].to_numpy()[:tight] == pytest.approx(
        expected[["nax", "nqx"]].to_numpy()[:tight], abs=1e-7
    )
    assert table["lx"].to_numpy()[:tight] == pytest.approx(
        expected["lx"].to_numpy()[:tight], rel=1e-8
    )
    assert table["ex"].iloc[0] == pytest.approx(case["e0"], abs=0.15)


@pytest.mark.parametrize("sex", ["female", "male"])
def test_payandehs_tables_from_their_rates(sex):
    rows = reference("life_tables/payandeh_iran1400").query("sex == @sex").set_index("age")
    mx = rows["mx"].reindex(range(1, 101)).fillna({73: 0.0291})  # a row that the paper lost
    # The paper ends its tables by letting everyone die within a year: L = 0.459 l.
    mx.loc[100 if sex == "female" else 101] = 1 / 0.459
    table = life_table(
        mx.index, mx=mx, conversion="constant_force", radix=rows["lx"].iloc[0]
    ).set_index("age")
    below = rows.index[rows.index < 100]
    assert table.loc[below, "qx"].to_numpy() == pytest.approx(rows.loc[below, "qx"], abs=1e-5)
    assert table.loc[below, "lx"].to_numpy() == pytest.approx(rows.loc[below, "lx"], abs=5)
    assert table["ex"].iloc[0] == pytest.approx(rows["Tx"].iloc[0] / rows["lx"].iloc[0], abs=0.004)


def test_deaths_grouped_and_closed_at_75_give_the_e0_of_the_full_data(tmp_path):
    errors = []
    for name in ("norway", "france", "japan"):
        inputs = as_inputs(counts := country(name).query("year % 3 == 0"))
        full = e0_of(Stages(write_project(tmp_path, inputs)).tables["life_tables"])
        start = np.where(
            counts["age"] < 5, counts["age"].clip(upper=1), (counts["age"] // 5 * 5).clip(upper=75)
        )
        inputs["deaths"] = (
            counts.assign(age=start).groupby(["year", "sex", "age"], as_index=False)["deaths"].sum()
        )
        errors += list(
            (e0_of(Stages(write_project(tmp_path, inputs)).tables["life_tables"]) - full).abs()
        )
    assert np.mean(errors) < 0.06
    assert max(errors) < 0.25


@pytest.mark.parametrize("name", ["japan", "sweden"])
def test_deaths_without_exposure_at_the_highest_ages(tmp_path, name):
    counts = country(name)
    odd = counts.query("deaths > 0 and exposure == 0")
    counts = counts[counts["year"].isin(odd["year"])]
    assert (
        Stages(write_project(tmp_path, as_inputs(counts)))
        .tables["life_tables"]["ex"]
        .between(1, 85)
        .all()
    )
    rows = counts.merge(odd[["year", "sex"]].head(1))
    with pytest.warns(AdjustmentWarning) as told:
        table = life_table(rows["age"], deaths=rows["deaths"], exposure=rows["exposure"])
    assert "nobody is at risk" in str(told[0].message) and np.isfinite(table["ex_upper"]).all()


def test_data_with_no_open_group(tmp_path):
    counts = country("england_wales_male").query("year == 2011")
    stages = Stages(
        write_project(
            tmp_path,
            {
                "deaths": counts.drop(columns="exposure"),
                "population": counts.drop(columns="deaths"),
            },
        )
    )
    assert set(stages.validate["findings"]["check"]) == {"no_open_group", "understood"}
    direct = life_table(
        counts["age"], deaths=counts["deaths"], exposure=counts["exposure"], sex="male"
    )
    assert e0_of(stages.tables["life_tables"]).item() == pytest.approx(
        direct["ex"].iloc[0], abs=0.01
    )
