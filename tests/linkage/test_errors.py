"""Missed and false links: the three ways to measure them, and lists too weak to give a total."""

import numpy as np
import pandas as pd
import pytest
from linked import chosen_total, project, simulated, truth_of, warnings_of

from lifetab.linkage.blocking import candidates, keys_of
from lifetab.linkage.errors import link_errors
from lifetab.linkage.records import comparable
from lifetab.linkage.sample import with_sample
from lifetab.linkage.tallies import share_never_compared

from stages import Stages


def two_lists(size, kept):
    lists = simulated(size, "latin")
    kept = ["record_id", "person", *kept]
    return {name: lists[name][kept].drop_duplicates("person") for name in ("cemetery", "registry")}


def true_errors(stages, lists):
    """The shares of the true pairs that were missed, and of the links that are false."""
    records = stages.linkage["clusters"].merge(truth_of(lists), on=["list", "record_id"])
    one, other = (records[records["list"] == name] for name in lists)
    links, true = (one.merge(other, on=person) for person in ("person_x", "person_y"))
    right = (links["person_y_x"] == links["person_y_y"]).sum()
    return 1 - right / len(true), 1 - right / len(links)


def test_ids_measure_the_errors_of_the_other_fields(tmp_path):
    lists = two_lists(3000, ["national_id", "given_name", "family_name", "birth_date"])
    stages = Stages(project(tmp_path, lists))
    errors, (missed, false) = stages.linkage["errors"].iloc[0], true_errors(stages, lists)
    assert (errors["missed_by"], errors["false_by"]) == ("ids", "ids")
    assert errors["missed_lower"] < missed < errors["missed_upper"] < 0.1
    assert errors["false_lower"] <= false < errors["false_upper"] < 0.1


def test_weak_lists_give_no_total_and_correct_nothing(tmp_path):
    lists = two_lists(2000, ["given_name", "family_name", "sex"])
    stages = Stages(project(tmp_path, lists, completeness={"register": "registry"}))
    assert max(true_errors(stages, lists)) > 0.15
    assert "It would help to add" in warnings_of(stages)["linkage_too_weak"]
    estimates = stages.capture["estimates"]
    assert set(estimates["status"]) == {"declined"} and estimates["total"].isna().all()
    assert stages.capture["cells"].empty and stages.capture["lists"].empty


def test_the_review_files_sample_comes_back_as_a_measure(tmp_path):
    lists = two_lists(1200, ["given_name", "family_name", "birth_date"])
    first = Stages(project(tmp_path, lists))
    assert first.linkage["errors"]["false_by"].iloc[0] == "model"
    review = pd.read_excel(tmp_path / "linkage/review.xlsx", dtype=str, engine="calamine")
    sample = review[review["why"] == "random sample"]
    assert len(sample) > 100 and sample[["probability", "linked"]].isna().all(axis=None)
    person = truth_of(lists).set_index(["list", "record_id"])["person"]
    one, other = (
        person[list(zip(sample[f"list_{n}"], sample[f"record_id_{n}"], strict=True))].to_numpy()
        for n in (1, 2)
    )
    decided = sample.assign(decision=np.where(one == other, "same", "different"))
    decided.to_csv(tmp_path / "decided.csv", index=False)
    second = Stages(project(tmp_path, lists, inputs={"link_decisions": "decided.csv"}))
    assert second.linkage["errors"][["missed_by", "false_by"]].iloc[0].eq("clerk").all()
    assert chosen_total(second)["total"] == pytest.approx(1200, rel=0.05)


def test_a_clerk_overrules_a_model_that_is_sure_and_wrong():
    """The model sees no error. In truth a fifth of its links are false."""
    rng, size = np.random.default_rng(1), 5000
    pairs = pd.DataFrame({"left": range(size), "right": range(size, 2 * size), "first": 1})
    pairs = pairs.assign(second=2, chance=0.9999, is_link=True, has_ids=False)
    pairs = with_sample(pairs, pd.DataFrame({"list": "a", "record_id": range(2 * size)}))
    same = pd.Series(rng.random(size) > 0.2, dtype="boolean")
    counts = dict.fromkeys(("unseen", "id_pairs", "weak", "weak_expected"), 0)
    tallies = pd.DataFrame([{"first": 1, "second": 2} | counts])
    errors = link_errors(pairs.assign(same=same.where(pairs["in_sample"])), tallies).squeeze()
    assert (
        errors["false_by"] == "clerk" and 0.1 < errors["false_lower"] < 0.2 < errors["false_upper"]
    )
    # Decisions on pairs that the clerk picked are respected, but measure nothing.
    picked = link_errors(pairs.assign(same=same.where(~same)), tallies).squeeze()
    assert picked["false_by"] == "model"


def test_the_pairs_never_compared_are_told_from_those_that_were():
    """Three fields each agree in 70% of true pairs, and two must. So 21.6% are not compared."""
    bits = 10.0 * (np.random.default_rng(1).random((3, 20_000)) < 0.7)
    found = bits[:, bits.sum(axis=0) >= 15]
    assert share_never_compared(found, np.ones(found.shape[1]), 15) == pytest.approx(
        0.216, abs=0.01
    )


def test_blocking_finds_just_the_pairs_whose_keys_are_worth_enough(tmp_path, monkeypatch):
    stages = Stages(project(tmp_path, simulated(150)))
    stages.run.make("lists")
    keys = keys_of(comparable(stages.run.tables["ingest/death_lists"], "auto"))
    left, right = np.triu_indices(len(keys.bits), 1)
    # One word of a name may be like two of another's, and counts once.
    bits = [sum(keys.shared_bits(*ends).values()) for ends in ((left, right), (right, left))]
    enough = np.minimum(*bits) >= keys.enough
    found = set(zip(*candidates(keys), strict=True))
    assert found == set(zip(left[enough], right[enough], strict=True))
    assert 150 < len(found) < len(left) / 4
    monkeypatch.setattr("lifetab.linkage.blocking._FEWEST_A_PASS", 20)
    assert set(zip(*candidates(keys), strict=True)) == found
