import stat
import sys

import numpy as np
import pandas as pd
import pytest
from linked import f1, groups, project, simulated, truth_of, written
from python_calamine import CalamineWorkbook

from lifetab import capture_recapture
from lifetab.errors import InputError
from lifetab.linkage.windows import windows_of

from stages import Stages
from support import lifetab, result, shared, small_country, write_settings


def test_the_shared_lists(tmp_path):
    lists = {str(number): str(shared(f"data/death_lists/list{number}.csv")) for number in (1, 2, 3)}
    stages = Stages(write_settings(tmp_path, calendar="solar_hijri", inputs={"death_lists": lists}))
    truth = pd.read_csv(shared("data/death_lists/truth.csv"), dtype=str).rename(
        columns={"person_id": "person"}
    )
    assert f1(stages.linkage["clusters"], truth) >= 0.995
    true_cells = pd.read_csv(shared("data/death_lists/true_total.csv")).iloc[0]
    from_true_links = (
        capture_recapture({name[1:]: count for name, count in true_cells.iloc[3:].items()})
        .query("chosen")["total"]
        .item()
    )
    chosen, thresholds = (
        stages.capture["estimates"].query("chosen").iloc[0],
        stages.capture["thresholds"],
    )
    assert chosen["total"] == pytest.approx(from_true_links, rel=0.005)
    assert chosen["lower"] < 20_000 < chosen["upper"]
    assert (
        len(thresholds) == 3 and thresholds["total"].between(chosen["lower"], chosen["upper"]).all()
    )


@pytest.mark.parametrize(
    ("size", "script", "dropped", "least"),
    [
        (4000, "latin", [], 0.99),
        (1300, "persian", [], 0.99),
        (1300, "persian", ["national_id"], 0.98),
        (60, "persian", ["national_id"], 0.97),
        (1300, "latin", ["father_name", "region", "sex"], 0.98),
    ],
)
def test_simulated_lists_of_any_size_and_fields(tmp_path, size, script, dropped, least):
    lists = {
        name: records.drop(columns=dropped) for name, records in simulated(size, script).items()
    }
    assert f1(Stages(project(tmp_path, lists)).linkage["clusters"], truth_of(lists)) >= least


def test_lists_in_two_scripts_and_with_ages_for_birth_dates(tmp_path):
    lists = simulated(1500) | {"cemetery": simulated(1500, "latin")["cemetery"]}
    dates = lists["hospital"][["birth_date", "death_date"]].apply(pd.to_datetime)
    lists["hospital"] = (
        lists["hospital"]
        .drop(columns="birth_date")
        .assign(age=(dates["death_date"] - dates["birth_date"]).dt.days // 365.25)
    )
    assert f1(Stages(project(tmp_path, lists)).linkage["clusters"], truth_of(lists)) >= 0.97


def test_row_order_changes_nothing(tmp_path):
    lists = simulated(2500)
    first = Stages(project(tmp_path, lists)).linkage["clusters"]
    shuffled = {name: records.sample(frac=1, random_state=1) for name, records in lists.items()}
    pd.testing.assert_frame_equal(Stages(project(tmp_path, shuffled)).linkage["clusters"], first)


def test_spellings_and_duplicates_merge_but_twins_namesakes_and_relatives_do_not(tmp_path):
    lists = written(
        [
            ",سید محمد‌رضا,کریمی,علی,M,1320/05/02,1396/12/29",
            ",محمدرضا,کریمی,علی,M,1320/05/02,1396/12/29",
            ",زهرا,نوری,رضا,F,1396/02/01,1396/02/03",
            "0499370899,علی,احمدی,حسن,M,1330/01/01,1396/06/06",
            ",مریم,سلطانی,قاسم,F,1370/03/03,1396/08/08",
        ],
        [
            ",محمد رضا,كريمي,علي,M,۱۳۲۰/۱/۱,۱۳۹۷/۰۱/۰۱",
            ",فاطمه,نوری,رضا,F,1396/02/01,1396/02/03",
            "0790419904,علی,احمدی,حسن,M,1330/01/01,1396/06/06",
            ",لیلا,سلطانی,قاسم,F,1370/03/03,1396/08/08",
        ],
    )
    assert groups(Stages(project(tmp_path, lists, calendar="solar_hijri"))) == {
        "a0+a1+b0",
        "a2",
        "a3",
        "a4",
        "b1",
        "b2",
        "b3",
    }


def test_several_years_lose_no_pairs_across_new_year(tmp_path, monkeypatch):
    monkeypatch.setattr("lifetab.linkage.windows._FEW_RECORDS", 0)
    lists = simulated(3000, days=3 * 365)
    stages = Stages(project(tmp_path, lists))
    assert f1(stages.linkage["clusters"], truth_of(lists)) >= 0.99
    assert len(windows_of(stages.run.tables["ingest/death_lists"])) == 3
    assert {"year=2017", "year=2019"} <= set(stages.capture["estimates"]["stratum"])


def test_lists_that_share_nobody_say_so(tmp_path):
    tables = Stages(
        project(
            tmp_path,
            {
                "a": simulated(900)["registry"],
                "b": simulated(900, seed=5)["registry"].assign(death_date="2018-06-01"),
            },
        )
    ).capture
    assert (
        not tables["estimates"]["chosen"].any()
        and "share nobody" in tables["findings"]["message"].item()
    )


def test_decisions_are_respected_and_contradictions_refused(tmp_path):
    same = ",Ali,Karimi,Reza,M,1950-05-02,2017-03-01"
    lists = written(
        [same, ",Sara,Nouri,Hadi,F,1960-01-02,2017-05-05"],
        [same, ",Zoe,Smith,Tom,F,1990-04-02,2017-09-05"],
    )
    decisions = "list_1,record_id_1,list_2,record_id_2,decision\n"
    decisions += "a,a0,b,b0,different\na,a1,b,b1,same\na,a0,b,b1,\n"
    (tmp_path / "decided.csv").write_text(decisions)
    config = project(tmp_path, lists, inputs={"link_decisions": "decided.csv"})
    assert groups(Stages(config)) == {"a0", "b0", "a1+b1"}
    (tmp_path / "decided.csv").write_text(decisions + "b,b1,a,a1,different\n")
    with pytest.raises(InputError, match=r"decided\.csv, row 3"):
        groups(Stages(config))


@pytest.mark.parametrize(("method", "within"), [("hill_if_plausible", 0.002), ("auto", 0.01)])
def test_deaths_are_tabulated_from_the_register_without_its_duplicates(tmp_path, method, within):
    """One rule takes the lists' total as it is. `auto` gives it most of the weight."""
    country = "ايران"  # with the Arabic yeh, which the reader writes the Persian way
    lists, population = simulated(6000), small_country([2017], [country], 8e5)["population"]
    lists = {name: records.drop(columns="region") for name, records in lists.items()}
    stages = Stages(
        project(
            tmp_path,
            lists,
            {"population": population},
            name=country,
            completeness={"register": "registry", "method": method},
        )
    )
    counts = stages.completeness["counts"]
    assert counts["registered"].sum() == pytest.approx(lists["registry"]["person"].nunique(), abs=5)
    assert counts["deaths"].sum() == pytest.approx(
        stages.capture["estimates"].query("chosen")["total"].item(), rel=within
    )
    assert counts["deaths"].sum() == pytest.approx(6000, rel=0.03)


def test_a_registers_undated_deaths_are_told_of_and_its_regions_spelt_once(tmp_path):
    lists, population = simulated(3000), small_country([2017], ["Testland"], 4e5)["population"]
    spellings = ["Testland", "Testland", "TESTLAND"]
    lists = {
        name: records.assign(region=np.resize(spellings, len(records)))
        for name, records in lists.items()
    }
    lists["registry"].loc[:19, "death_date"] = ""
    settings = {"completeness": {"register": "registry"}}
    stages = Stages(project(tmp_path, lists, {"population": population}, **settings))
    told = stages.validate["findings"].set_index("check")["message"]
    assert told["deaths_unplaced"].startswith("20 deaths") and "TESTLAND" in told["regions_joined"]
    assert set(stages.exposure["counts"]["region"]) == {"Testland"}


def test_no_name_or_id_reaches_the_publication_a_log_or_a_message(tmp_path):
    lists = simulated(700, "latin")
    records = pd.concat(lists.values())
    secrets = {
        text
        for column in ("national_id", "family_name", "father_name")
        for text in records[column]
        if len(text) > 6
    }
    lists["hospital"].loc[:2, ["birth_date", "sex"]] = (
        lists["hospital"].loc[:2, ["family_name", "family_name"]].to_numpy()
    )
    project(tmp_path, lists)
    said = [lifetab("run", cwd=tmp_path), lifetab("check", cwd=tmp_path)]
    for folder in ("ingest", "validate", "linkage"):
        mode = stat.S_IMODE((tmp_path / "results" / folder).stat().st_mode)
        assert mode == 0o700 or sys.platform == "win32"  # tests/windows has the access lists.
    review = (
        CalamineWorkbook.from_path(tmp_path / "results/linkage/review.xlsx")
        .get_sheet_by_index(0)
        .to_python()
    )
    assert (
        review[0][:6] == ["decision", "probability", "linked", "why", "list_1", "list_2"]
        and len(review) > 1
    )
    lists["hospital"].to_csv(tmp_path / "hospital.csv", header=False)
    lists["cemetery"].assign(record_id=lists["cemetery"]["family_name"]).to_csv(
        tmp_path / "cemetery.csv"
    )
    said += [lifetab(command, cwd=tmp_path, status=2) for command in ("run", "check")]
    texts = [done.stdout + done.stderr for done in said] + result(tmp_path, "validate/findings")[
        "message"
    ].tolist()
    texts += [
        path.read_text(errors="ignore")
        for folder in ("results/publish", "results/logs", ".snakemake/log")
        for path in (tmp_path / folder).rglob("*.*")
    ]
    everything = "\n".join(texts)
    assert len(secrets) > 500 and not [secret for secret in secrets if secret in everything]
