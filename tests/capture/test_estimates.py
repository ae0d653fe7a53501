"""Capture-recapture against Rcapture, CARE1, the Gorgan study and simulated truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifetab import InputError, capture_recapture
from lifetab.capture.histories import patterns

from stages import Stages
from support import e0_of, reference, small_country, write_project

GORGAN = {"100": 145, "010": 161, "001": 89, "110": 96, "101": 280, "011": 46, "111": 254}


def indexed(estimates):
    return estimates.set_index(["method", "model"]).sort_index()


def test_gorgan():
    found = indexed(capture_recapture(GORGAN, "best_unsaturated"))
    assert found.loc["petersen"].loc[["1-2", "1-3", "2-3", "1+3-2"], "total"].round().tolist() == [
        1233,
        971,
        1242,
        1280,
    ]
    chosen = found[found["chosen"]]
    assert (chosen.index.item()[1], chosen["total"].item(), round(chosen["se"].item())) == (
        "[12,13]",
        pytest.approx(1382.5),
        64,
    )
    assert (
        round(found.loc[("coverage", "N"), "coverage"], 3) == 0.797
        and found.loc[("coverage", "N"), "advised"]
    )


@pytest.mark.parametrize(
    ("choice", "model"), [("aic", "[12,13,23]"), ("bic", "[13,2]"), ("[2, 31]", "[13,2]")]
)
def test_the_rule_of_choice(choice, model):
    assert capture_recapture(GORGAN, choice).query("chosen")["model"].item() == model


@pytest.mark.parametrize(
    "name", ["gorgan", "hepatitis_a", "diabetes", "hiv_rome", "sparse3", "sparse_western"]
)
def test_the_reference_tables(name):
    found = indexed(capture_recapture(reference(f"capture/{name}_histories")))
    pairs = reference(f"capture/{name}_pairwise").set_index("pair")
    assert found.loc["petersen"].loc[pairs.index, "total"].fillna(
        np.inf
    ).to_numpy() == pytest.approx(pairs["petersen"], rel=1e-6)
    assert found.loc["chapman"].loc[
        pairs.index, ["total", "se", "lower", "upper"]
    ].to_numpy() == pytest.approx(
        pairs[["chapman", "se", "ci_low", "ci_high"]].to_numpy(), rel=1e-6
    )
    for row in reference(f"capture/{name}_coverage").itertuples():
        ours = found.loc[("coverage", row.estimator)]
        assert ours["status"] == row.status
        assert row.status != "ok" or ours["total"] == pytest.approx(row.estimate, rel=1e-8)
        if row.bootstrap_se > 0 and (row.estimator != "N" or name in ("gorgan", "diabetes")):
            assert ours["se"] == pytest.approx(row.bootstrap_se, rel=0.2)
    theirs = reference(f"capture/{name}_loglinear").set_index("model")
    ours = found.loc["loglinear"].loc[theirs.index]
    assert (
        ours["status"].tolist() == theirs["status"].tolist()
        and not ours.loc[ours["status"] == "not_estimable", "chosen"].any()
    )
    ours, theirs = (each[each["status"] != "not_estimable"] for each in (ours, theirs))
    assert ours["total"].to_numpy() == pytest.approx(theirs["N"], rel=1e-6)
    assert ours["se"].to_numpy() == pytest.approx(theirs["se"], rel=1e-3)
    assert ours[["g2", "df", "aic", "bic"]].to_numpy(float) == pytest.approx(
        theirs[["deviance", "df", "aic", "bic"]].to_numpy(), abs=1e-5
    )
    for mine, other in (
        ("profile_total", "N_multinomial"),
        ("profile_lower", "profile_low"),
        ("profile_upper", "profile_high"),
    ):
        both = ours[mine].notna() & theirs[other].notna()
        assert both.any() and ours.loc[both, mine].to_numpy() == pytest.approx(
            theirs.loc[both, other], rel=1e-3
        )


def independent(chances, total, rng):
    on = patterns(len(chances))
    cells = np.where(on, chances, 1 - np.array(chances)).prod(axis=1)
    return dict(
        zip(
            ("".join(map(str, row)) for row in on),
            rng.multinomial(total, [*cells, 0])[:-1],
            strict=True,
        )
    )


@pytest.mark.parametrize("lists", [2, 4, 6])
def test_a_simulated_total_is_recovered(lists):
    chosen = (
        capture_recapture(
            independent(np.linspace(0.2, 0.5, lists), 20_000, np.random.default_rng(1))
        )
        .query("chosen")
        .iloc[0]
    )
    assert chosen["lower"] < 20_000 < chosen["upper"] < 21_000


@settings(max_examples=40)
@given(st.lists(st.sampled_from([0, 0, 1, 3, 50, 900]), min_size=7, max_size=7).filter(any))
def test_any_table_gives_a_finite_total_or_none(counts):
    chosen = capture_recapture(dict(zip(GORGAN, counts, strict=True))).query("chosen")
    assert len(chosen) <= 1 and chosen["total"].between(sum(counts), 1e10).all()


def counts_frame(counts, **strata):
    return pd.DataFrame(
        [{"a": h[0], "b": h[1], "c": h[2], "count": n, **strata} for h, n in counts.items()]
    )


def test_the_registers_completeness_corrects_the_life_table_by_stratum(tmp_path):
    rng, truth, tables = (
        np.random.default_rng(2),
        {"female": 0.6, "male": 0.8},
        small_country([2010], people=2e7),
    )
    complete = e0_of(Stages(write_project(tmp_path, tables)).tables["life_tables"])
    tables["deaths"]["deaths"] *= tables["deaths"]["sex"].map(truth)
    tables["capture_counts"] = pd.concat(
        [
            counts_frame(independent([0.5, 0.4, share], 50_000, rng), sex=sex)
            for sex, share in truth.items()
        ]
    )
    stages = Stages(
        write_project(
            tmp_path, tables, completeness={"method": "capture_recapture", "register": "c"}
        )
    )
    assert stages.completeness["factors"].set_index("sex")[
        "completeness"
    ].to_dict() == pytest.approx(truth, abs=0.01)
    assert (e0_of(stages.tables["life_tables"]) - complete).abs().max() < 0.15


def test_thin_strata_are_pooled(tmp_path):
    rng, sizes = np.random.default_rng(3), {"Big": 9000, "Middling": 5000, "Tiny": 30, "Wee": 20}
    counts = pd.concat(
        [
            counts_frame(independent([0.5, 0.4, 0.6], size, rng), region=region)
            for region, size in sizes.items()
        ]
    )
    lists = Stages(write_project(tmp_path, {"capture_counts": counts})).capture["lists"]
    assert lists["stratum"].unique().tolist() == ["all", "region=Big", "region=(others)"]


def test_both_meanings_of_undercount_are_named(tmp_path):
    tables = Stages(
        write_project(
            tmp_path, {"capture_counts": counts_frame(GORGAN)}, capture={"choice": [12, 13]}
        )
    ).capture
    assert "29.1% of those seen, or 22.5% of all deaths" in tables["findings"]["message"].iloc[0]
    assert tables["lists"]["completeness"].iloc[2] == pytest.approx(669 / 1382.5)


def test_a_model_that_names_every_list_is_refused():
    with pytest.raises(InputError, match="no model of 3 lists"):
        capture_recapture(GORGAN, "[123]")


def test_a_series_is_read_by_its_histories_and_repeats_are_added():
    counts = pd.Series([200, 300, 400, 100], ["01", "10", "11", "11"])
    total = capture_recapture(counts).query("chosen")["total"].item()
    assert total == pytest.approx(800 * 700 / 500)


@pytest.mark.parametrize(
    ("counts", "options", "message"),
    [
        (GORGAN, {"level": 95}, "such as 0.95"),
        (GORGAN, {"level": 0}, "between 0 and 1"),
        (GORGAN, {"choice": "aic2"}, "must be aic, bic"),
        (GORGAN, {"seed": -1}, "whole number"),
        (GORGAN | {"111": np.inf}, {}, "count of 0 or more"),
        (dict.fromkeys(GORGAN, 0), {}, "every count is 0"),
        ({10: 300, 1: 200, 11: 500}, {}, "as text"),
        (counts_frame(GORGAN | {"111": np.nan}), {}, "none missing"),
        (pd.concat([counts_frame(GORGAN), counts_frame({"111": -1})]), {}, "0 or more"),
        (counts_frame(GORGAN, weight=0.5), {}, "`weight` must have only 0 and 1"),
    ],
)
def test_mistakes_are_refused(counts, options, message):
    with pytest.raises(InputError, match=message):
        capture_recapture(counts, **options)


def test_any_seed_that_numpy_takes_is_taken():
    usual = capture_recapture(GORGAN)
    assert capture_recapture(GORGAN, seed=np.random.default_rng(1)).equals(usual)
    assert capture_recapture(GORGAN, seed=None)["total"].equals(usual["total"])
