"""The published total: its correction for linkage, and its interval over the models."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifetab import capture_recapture
from lifetab.capture.histories import Histories
from lifetab.capture.interval import over_models
from lifetab.capture.links import beyond_the_linkable, corrected
from lifetab.capture.loglinear import searched
from lifetab.capture.study import choose
from lifetab.simulation.overlaps import KINDS, simulated_histories

from stages import Stages
from support import write_project


def errors(lists, missed, false):
    first, second = np.triu_indices(lists, 1)
    return pd.DataFrame(
        {"first": first + 1, "second": second + 1, "missed": missed, "false": false}
    )


def test_two_lists_are_corrected_as_ding_and_fienberg_have_it():
    """The overlap times the precision, over the recall: 450 * 0.98 / 0.9 = 490."""
    found = corrected(Histories.of({"10": 350, "01": 250, "11": 450}), errors(2, 0.1, 0.02))
    assert found.counts.tolist() == [210, 310, 490]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.integers(500, 2000), min_size=7, max_size=7), st.floats(0, 0.05))
def test_a_correction_keeps_each_lists_size_and_missed_links_lower_the_people(counts, missed):
    histories = Histories(np.array(counts, float))
    found = corrected(histories, errors(3, missed, 0.0))
    assert found.sizes == pytest.approx(histories.sizes, abs=2)
    assert found.seen <= histories.seen + 3


@pytest.mark.parametrize(("alike", "added"), [(36, 32), (0, 8)])
def test_unlinkable_records_add_the_people_whom_no_list_could_name(alike, added):
    """Each list holds 3 in 4. With none alike, the total need only hold a list's 72 records."""
    rows = pd.DataFrame({"history": ["10", "01"], "count": 24.0, "alike": alike / 2})
    histories = Histories.of({"10": 12, "01": 12, "11": 36})
    assert beyond_the_linkable(rows, histories, 64) == pytest.approx([added, 8, 32])


@pytest.mark.parametrize("kind", ["mild heterogeneity", "a fifth are hard to record"])
def test_the_interval_holds_the_truth_where_one_models_does_not(kind):
    rng, single, wide, widths = np.random.default_rng(1), 0, 0, []
    for _ in range(30):
        histories = simulated_histories(KINDS[kind], 3000, rng)
        fits = searched(histories, 0.95)
        chosen = choose(fits, "bic", 3)
        lower, upper = over_models(fits, chosen, histories.seen, 0.95)
        single += chosen.lower < 3000 < chosen.upper
        wide += lower < 3000 < upper
        widths.append(upper - lower)
    assert single < 20 and wide >= 27 and np.median(widths) < 0.3 * 3000


def test_one_models_wide_limits_are_chaos_with_the_unseen_interaction_added():
    row = capture_recapture({"10": 300, "01": 200, "11": 500}).query("chosen").squeeze()
    factor = np.exp(1.959964 * np.hypot(np.log((row["upper"] - 1000) / 120) / 1.959964, 0.35))
    assert [row["wide_lower"], row["wide_upper"]] == pytest.approx(
        [1000 + 120 / factor, 1000 + 120 * factor]
    )


def test_the_single_models_figures_stand_beside_the_published_and_can_be_chosen(tmp_path):
    counts = simulated_histories(KINDS["independent"], 2000, np.random.default_rng(1)).counts
    by_history = {f"{place + 1:03b}": count for place, count in enumerate(counts)}
    table = pd.DataFrame([[*history, n] for history, n in by_history.items()])
    tables = {"capture_counts": table.set_axis(["a", "b", "c", "count"], axis=1)}
    own = capture_recapture(by_history).query("chosen").squeeze()
    published, single = (
        Stages(write_project(tmp_path, tables, capture={"method": method}))
        .capture["estimates"]
        .query("chosen")
        .squeeze()
        for method in ("corrected", "single_model")
    )
    assert published[["total", "lower", "upper"]].tolist() == pytest.approx(
        own[["total", "wide_lower", "wide_upper"]].tolist()
    )
    limits = own[["lower", "upper"]].tolist()
    assert published[["single_lower", "single_upper"]].tolist() == pytest.approx(limits)
    assert single[["lower", "upper"]].tolist() == pytest.approx(limits)
