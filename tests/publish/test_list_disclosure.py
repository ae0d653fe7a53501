"""Trying to recover a small overlap of the death lists from the capture tables."""

import json

import numpy as np
import pandas as pd
import pytest

from lifetab.capture.stage import capture_stage
from lifetab.pipeline.schemas import conform
from lifetab.publish.disclosure.cells import withholding
from lifetab.publish.disclosure.lists import public_lists
from lifetab.publish.public import prepare_publication
from lifetab.settings.model import Settings

THREE_LISTS = {"100": 210, "010": 590, "001": 390, "110": 190, "101": 820, "011": 415, "111": 785}


def settings_of(protection="standard", **others):
    inputs = {"capture_counts": "counts.csv"}
    return Settings.model_validate(
        {"inputs": inputs, "publish": {"protection": protection}} | others
    )


def capture_tables(method="corrected", **by_sex):
    rows = pd.DataFrame(
        [(sex, *overlap) for sex, overlaps in by_sex.items() for overlap in overlaps.items()],
        columns=["sex", "history", "count"],
    )
    names = json.dumps(["a", "b", "c"][: len(rows["history"][0])])
    rows = rows.assign(region=None, year=None, age=None, threshold=np.nan, used=True, lists=names)
    made = capture_stage(
        conform(rows, "capture/histories"), settings_of(capture={"method": method})
    )
    return {f"capture/{name}": conform(table, f"capture/{name}") for name, table in made.items()}


def published(tables, protection="standard"):
    publication = prepare_publication(tables, settings_of(protection), None)
    return {name: publication.printed(name) for name in publication.tables}


def as_text(files):
    return {name: rows.to_csv(index=False) for name, rows in files.items()}


def test_two_lists_do_not_give_their_overlap_away():
    def overlap(files):
        lists = files["capture_lists"][["size", "seen", "total", "completeness"]]
        lists = lists.apply(pd.to_numeric)
        by_subtraction = lists["size"].sum(skipna=False) - lists["seen"][0]
        return [by_subtraction, lists["completeness"].prod(skipna=False) * lists["total"][0]]

    tables = capture_tables(female={"10": 60, "01": 50, "11": 3})
    assert overlap(published(tables, "earlier")) == pytest.approx([3, 3], abs=0.05)
    assert np.isnan(overlap(published(tables))).all()


@pytest.mark.parametrize(
    ("overlaps", "small", "total"),
    [
        # Where the total hangs on the small overlap, it is withheld too.
        ({"10": 60, "01": 50}, "11", ""),
        (THREE_LISTS, "110", ""),
        ({"01": 300, "11": 900}, "10", "1200.0"),
    ],
)
def test_every_small_overlap_gives_the_same_files_findings_included(overlaps, small, total):
    runs = [capture_tables(female=overlaps | {small: count}) for count in (1, 2, 3, 4)]
    unprotected = [as_text(published(tables, "earlier")) for tables in runs]
    assert all(files != unprotected[0] for files in unprotected[1:])
    protected = [as_text(published(tables)) for tables in runs]
    assert all(files == protected[0] for files in protected[1:])
    assert published(runs[0])["capture_estimates"]["total"].item() == total


def test_a_sure_total_of_three_lists_keeps_its_limits_and_the_lists_their_completeness():
    # Independent lists that hold 10%, 12% and 90% of 2,500 deaths; 3 are on the first two only.
    overlaps = {"100": 22, "010": 27, "001": 1782, "110": 3, "101": 198, "011": 243, "111": 27}
    over_models = published(capture_tables(female=overlaps))["capture_estimates"].iloc[0]
    assert over_models[["lower", "total", "single_lower"]].tolist() == ["", "2500.0", ""]
    files = published(capture_tables("single_model", female=overlaps))
    row = files["capture_estimates"][["lower", "total", "upper"]].astype(float).iloc[0]
    assert row.tolist() == [2400, 2500, 2600]
    assert files["capture_lists"]["completeness"].tolist() == ["0.1000", "0.1200", "0.9000"]
    assert set(files["capture_lists"]["size"]) == {""}


def test_lists_that_give_no_total_publish_nothing_of_a_small_overlap():
    assert set(published(capture_tables(female={"10": 3, "01": 50, "11": 0}))) == {"findings"}


def test_a_column_that_nobody_has_allowed_is_withheld():
    tables = capture_tables(female=THREE_LISTS | {"110": 3})
    tables["capture/estimates"] = tables["capture/estimates"].assign(new=3.0, words="3 people")
    estimates = public_lists(tables, settings_of(), None).estimates
    assert estimates[["new", "words", "se", "g2", "profile_total"]].isna().all(axis=None)


def test_a_small_overlap_of_one_sex_limits_the_figures_by_sex_and_no_others():
    tables = capture_tables(
        female={"10": 3, "01": 300, "11": 900}, male={"10": 200, "01": 300, "11": 900}
    )
    files = published(tables)
    sizes = files["capture_lists"].groupby("stratum")["size"].first()
    assert sizes.to_dict() == {"all": "2003", "sex=female": "", "sex=male": ""}
    assert files["capture_overlaps"]["count"].tolist() == [600, 203, 1800]


def test_the_registers_size_is_withheld_if_it_is_a_total_of_the_deaths():
    tables = capture_tables(female=THREE_LISTS)
    cells = pd.DataFrame({"age": [0, 1], "width": [1, None], "deaths": [3.0, 2002.0]})
    cells = cells.assign(region="Land", year=2011, sex="female", stand_in=False)
    for register, is_shown in ((None, True), ("a", False)):
        settings = settings_of()
        completeness = settings.completeness.model_copy(update={"register_": register})
        settings = settings.model_copy(update={"completeness": completeness})
        shown = public_lists(tables, settings, withholding(cells, settings))
        assert (shown.lists["size"].iloc[0] == 2005) == is_shown
        assert shown.overlaps.empty != is_shown
