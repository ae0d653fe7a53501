"""Lists as they really come: others' benchmarks, small invented faults, and simulated habits."""

import json

import numpy as np
import pandas as pd
import pytest
from linked import chosen_total, f1, project, total_by_true_links, truth_of, warnings_of

from lifetab.simulation.awkward_lists import KINDS, awkward_lists

from stages import Stages
from support import shared, write_settings


def trial(name, folder):
    source = shared(f"trials/lists/{name}/total.json").parent
    lists = {path.stem: str(path) for path in sorted(source.glob("?.csv"))}
    stages = Stages(write_settings(folder, inputs={"death_lists": lists}))
    truth = pd.read_csv(source / "truth.csv", dtype=str)
    return stages, truth, json.loads((source / "total.json").read_text())["true_total"]


@pytest.mark.parametrize(
    ("name", "total", "warning"),
    [
        ("control", 96, None),
        ("baby_of", 96, None),
        ("cyrillic_beside_latin", 96, None),
        ("full_name_ignored", 96, None),
        ("full_name_in_one_cell", 96, None),
        ("wrong_id_veto", 96, "ids_disagree"),
        ("different_periods", 32, "lists_differ_in_scope"),
        ("different_regions", 32, "lists_differ_in_scope"),
        ("unidentified_merged", 96, "unlinkable_records"),
    ],
)
def test_invented_faults(tmp_path, name, total, warning):
    stages, _, _ = trial(f"invented/{name}", tmp_path)
    assert chosen_total(stages)["total"] == pytest.approx(total)
    assert set(warnings_of(stages)) - {"capture_two_lists"} == {warning} - {None}
    assert not stages.linkage["clusters"].duplicated(["list", "person"]).any()


def test_a_list_with_no_names_is_linked_by_the_rest(tmp_path):
    stages, _, total = trial("invented/training_crash", tmp_path)
    assert chosen_total(stages)["total"] == pytest.approx(total, rel=0.03)
    assert "list b has no names" in warnings_of(stages)["list_without_names"]


@pytest.mark.parametrize(("name", "least"), [("ons", 0.99), ("rldata10000", 0.98)])
def test_public_benchmarks(tmp_path, name, least):
    """`ons` has addresses, and so households that must not be merged."""
    stages, truth, total = trial(f"benchmarks/{name}", tmp_path)
    assert f1(stages.linkage["clusters"], truth) >= least
    assert chosen_total(stages)["total"] == pytest.approx(total, rel=0.02)


# What each habit must be told of, if anything.
TOLD = {
    "dates of burial": "The dates of death in cemetery are typically 4 day(s) after",
    "numbers of its own": "numbers of its own",
    "a tenth unknown": "placeholder for a name",
    "staggered periods": "registry has next to none of the deaths that the other lists have from"
    " 2017-01 to 2017-04",
    "staggered regions": "cemetery has next to none of the deaths that the other lists have in"
    " Centre; Coast",
}


@pytest.mark.parametrize("kind", KINDS)
def test_simulated_habits(tmp_path, kind):
    lists, total = awkward_lists(kind, 900, np.random.default_rng(2))
    staggered = kind.startswith("staggered")
    choice = "bic" if staggered else "[13,2]"
    stages = Stages(project(tmp_path, lists, capture={"choice": choice, "by": []}))
    chosen = chosen_total(stages)
    assert f1(stages.linkage["clusters"], truth_of(lists)) >= 0.98
    assert chosen["lower"] < total < chosen["upper"]
    if not staggered:
        assert chosen["total"] == pytest.approx(total_by_true_links(lists, choice), rel=0.015)
    told = " ".join(stages.linkage["findings"]["message"])
    assert TOLD.get(kind, "") in told
    assert ("next to none" in told) == staggered


@pytest.fixture(scope="module")
def plain():
    return awkward_lists("clean", 300, np.random.default_rng(3)).lists


def test_an_unused_column_is_named_and_a_hint_puts_it_to_use(tmp_path, plain):
    whole = plain["hospital"]["given_name"] + " " + plain["hospital"]["family_name"]
    hospital = plain["hospital"].drop(columns=["given_name", "family_name"])
    lists = plain | {"hospital": hospital.assign(Verstorbene=whole)}
    assert '"Verstorbene"' in warnings_of(Stages(project(tmp_path, lists)))["list_column_unused"]
    files = {name: f"{name}.csv" for name in lists}
    files["hospital"] = {"path": "hospital.csv", "columns": {"full_name": "Verstorbene"}}
    stages = Stages(project(tmp_path, lists, inputs={"death_lists": files}))
    assert not {"list_column_unused", "list_without_names"} & set(warnings_of(stages))


def test_further_columns_are_matched_by_meaning_and_can_be_chosen(tmp_path, plain):
    titles = {"hospital": "Address", "cemetery": "نشانی", "registry": "ward"}
    lists = {name: rows.assign(**{titles[name]: "1 Main St"}) for name, rows in plain.items()}
    assert Stages(project(tmp_path, lists)).lists["further_columns"]["title"].tolist() == [
        "Address"
    ]
    stages = Stages(project(tmp_path, lists, linkage={"further_columns": []}))
    assert stages.lists["further_columns"].empty
    stages = Stages(project(tmp_path, lists, linkage={"further_columns": ["ward"]}))
    assert '"ward", which fewer than two' in stages.errors["message"].item()


def test_a_list_of_some_ages_gives_their_total_and_corrects_no_life_table(tmp_path):
    lists, _ = awkward_lists("ages for dates of birth", 900, np.random.default_rng(4))
    lists = {"cemetery": lists["cemetery"].query("age >= 65"), "registry": lists["registry"]}
    stages = Stages(project(tmp_path, lists, completeness={"register": "registry"}))
    told = warnings_of(stages)
    assert "at ages 0 to 64" in told["lists_differ_in_scope"] and "lists_too_narrow" in told
    old = lists | {"registry": lists["registry"].query("age >= 65")}
    assert chosen_total(stages)["total"] == pytest.approx(total_by_true_links(old, "bic"), rel=0.03)
    assert stages.capture["cells"].empty


def test_a_file_with_no_header_has_no_persons_cells_quoted_as_titles(tmp_path):
    for name in "ab":
        rows = ["H1,Zahra,Karimi,Golestan Street", "H2,Omid,Nouri,Azadi Square"]
        (tmp_path / f"{name}.csv").write_text("\n".join(rows))
    columns = {"record_id": 1, "given_name": 2, "family_name": 3}
    files = {name: {"path": f"{name}.csv", "columns": columns} for name in "ab"}
    told = Stages(write_settings(tmp_path, inputs={"death_lists": files})).lists["findings"]
    assert "column 4" in " ".join(told["message"]) and "Golestan" not in " ".join(told["message"])


def _few_surnames(lists, rng):
    """Namesakes abound, and must not come to pass for a list's duplicates."""
    surnames = rng.choice(["Ivanov", "Petrov", "Smirnov", "Kuznetsov", "Popov", "Sokolov"], 1000)
    return {name: rows.assign(family_name=surnames[rows["person"]]) for name, rows in lists.items()}


def _aliases(lists, rng):
    """A fifth of the hospital's patients bear names that are made up, and all different."""
    rows = lists["hospital"].copy()
    chosen = rng.random(len(rows)) < 0.2
    for column in ("given_name", "family_name", "father_name"):
        rows.loc[chosen, column] = [
            "".join(rng.choice([*"bdklmtaiou"], 7)) for _ in range(chosen.sum())
        ]
    return lists | {"hospital": rows}


def _undertakers_ids(lists, rng):
    return {
        name: rows.assign(national_id=7_000_000 + 7919 * (rows["person"] // 6))
        for name, rows in lists.items()
    }


def _guessed_bodies(lists, rng):
    """A tenth of the hospital's dead have no name, and a date that is weeks out."""
    rows = lists["hospital"].copy()
    chosen = rng.random(len(rows)) < 0.1
    rows.loc[chosen, ["given_name", "family_name", "father_name"]] = ["See", "Coroner", ""]
    late = pd.to_timedelta(rng.integers(-40, 0, chosen.sum()), unit="D")
    found = pd.to_datetime(rows.loc[chosen, "death_date"]) + late
    rows.loc[chosen, "death_date"] = found.clip(lower="2017-01-01").dt.strftime("%Y-%m-%d")
    return lists | {"hospital": rows}


@pytest.mark.parametrize("habit", [_few_surnames, _aliases, _undertakers_ids, _guessed_bodies])
def test_habits_that_mislead_a_plain_model(tmp_path, habit):
    rng = np.random.default_rng(5)
    lists, _ = awkward_lists("ages for dates of birth", 1000, rng)
    lists = habit({name: lists[name] for name in ("hospital", "cemetery")}, rng)
    stages = Stages(project(tmp_path, lists, capture={"by": []}))
    assert chosen_total(stages)["total"] == pytest.approx(
        total_by_true_links(lists, "bic"), rel=0.04
    )
    assert stages.linkage["clusters"]["person"].value_counts().max() <= 4


def test_a_total_under_a_list_is_not_taken_for_a_person(tmp_path, plain):
    hospital = pd.concat([plain["hospital"], pd.DataFrame({"record_id": ["Total"]})])
    error = Stages(project(tmp_path, plain | {"hospital": hospital})).errors.squeeze()
    assert "this row is a total" in error["message"] and error["row"] == len(hospital) + 1
