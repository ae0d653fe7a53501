import pandas as pd
import pytest

from in_process import lifetab_in_process, lifetab_with_workflow
from stages import Stages
from support import e0_of, result, shared, small_country, write_project, write_settings


def warnings_of(stages):
    return stages.conformity["findings"].query("severity == 'warning'")


def real(name):
    return {
        kind: pd.read_csv(shared(f"data/{name}/{kind}.csv"), dtype={"age": str})
        for kind in ("deaths", "population")
    }


@pytest.mark.parametrize("name", ["norway", "japan"])
def test_clean_data_raise_few_findings(tmp_path, name):
    assert len(warnings_of(Stages(write_project(tmp_path, real(name))))) <= 1


def test_a_doubled_age_group_and_swapped_sexes_are_found(tmp_path):
    tables = {
        kind: table.query("2000 <= year <= 2006").copy() for kind, table in real("norway").items()
    }
    deaths = tables["deaths"]
    deaths.loc[
        (deaths["year"] == 2002) & deaths["age"].isin(map(str, range(45, 50))), "deaths"
    ] *= 2
    for table in tables.values():
        table["sex"] = table["sex"].mask(
            table["year"] == 2005, table["sex"].map({"female": "male", "male": "female"})
        )
    found = (
        warnings_of(Stages(write_project(tmp_path, tables, name="Norway")))
        .groupby("check")["message"]
        .sum()
    )
    assert (
        "age 45 is unlike that of every model life table (Norway, female, 2002; Norway, male, 2002)"
        in found["unlike_any_model"]
    )
    assert "2005" in found["sexes_swapped"]


def test_an_abrupt_change_of_family_is_found(tmp_path):
    tables = small_country(range(2010, 2014), people=2e7)
    deaths = tables["deaths"]
    deaths.loc[
        (deaths["year"] == 2012) & deaths["age"].isin(["10-14", "15-19", "20-24", "25-29"]),
        "deaths",
    ] //= 4
    assert "family_changed" in set(warnings_of(Stages(write_project(tmp_path, tables)))["check"])


def test_irans_young_adult_excess_shows(tmp_path):
    inputs = {kind: str(shared(f"data/iran/{kind}.csv")) for kind in ("deaths", "population")}
    tables = Stages(write_settings(tmp_path, inputs=inputs)).conformity
    families = tables["residuals"].query(
        "sex == 'male' and year == 2013 and age == 15 and system in @tables['fits'].family"
    )
    assert len(families) == 9 and families["residual"].min() > 0.15
    assert "young_adult_excess" in set(tables["findings"]["check"])


def test_a_region_with_only_indices_is_modelled_and_marked(tmp_path):
    indices = pd.DataFrame(
        {"region": "Remote", "year": 2010, "sex": ["female", "male"], "5q0": 0.05, "e0": [70, None]}
    )
    tables = Stages(write_project(tmp_path, small_country([2010]) | {"indices": indices})).tables
    for name in ("life_tables", "indicators", "survivorship"):
        assert tables[name].groupby("region")["basis"].unique().map(list).to_dict() == {
            "Remote": ["modelled"],
            "Testland": ["observed"],
        }
    assert tables["indicators"].query("region == 'Remote'")["5q0"].tolist() == pytest.approx(
        [0.05] * 3
    )
    write_project(tmp_path, {"indices": indices})
    assert "are modelled" in lifetab_with_workflow("run", "--until", "tables", cwd=tmp_path).stdout
    assert e0_of(result(tmp_path, "tables/life_tables"))["Remote", "female", 2010] == pytest.approx(
        70
    )
    write_project(tmp_path, {"indices": indices.assign(e0=95)})
    assert (
        "indices.csv, row 2: with 5q0" in lifetab_in_process("run", cwd=tmp_path, status=2).stderr
    )
