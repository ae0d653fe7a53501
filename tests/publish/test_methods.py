"""The report's methods section."""

import pandas as pd
import pytest

from lifetab.findings import Findings
from lifetab.publish.public import Publication
from lifetab.publish.references import full_citation
from lifetab.publish.report.methods import methods
from lifetab.publish.report.page import words_in
from lifetab.settings.model import Settings


def paragraphs(words, chosen=None, **tables):
    inputs = {"inputs": {"deaths": "d.csv", "population": "p.csv"}}
    settings = Settings.model_validate(inputs | (chosen or {}))
    publication = Publication(tables | {"findings": Findings().frame()}, {}, settings, None)
    return [paragraph.text for paragraph in methods(publication, words)]


def applied(*names):
    return pd.DataFrame({"method": names, "applied": True})


@pytest.mark.parametrize("language", ["en", "fa"])
def test_a_new_method_and_a_new_model_go_by_their_plain_names(language):
    correction, forecast = paragraphs(
        words_in(language),
        completeness=applied("segmented_line"),
        forecast_life_tables=pd.DataFrame({"model": ["makeham"]}),
    )
    assert "segmented_line" in correction and "makeham" in forecast


def test_a_method_with_a_label_but_no_paragraph_goes_by_its_label():
    words = words_in("en")
    words["labels"]["segmented_line"] = "Segmented line"
    assert paragraphs(words, completeness=applied("segmented_line")) == [
        "Deaths were corrected for under-registration by the method Segmented line."
    ]


def test_the_methods_of_extinct_generations_share_one_paragraph():
    assert paragraphs(words_in("en"), completeness=applied("ggb_seg", "seg_delta", "seg")) == [
        "Deaths were corrected by a method of synthetic extinct generations."
    ]


@pytest.mark.parametrize(
    ("method", "topic"),
    [
        ("complete", "by_declaration"),
        ("auto", "by_evidence_complete"),
        ("hill_if_plausible", "by_complete"),
    ],
)
def test_a_complete_register_is_described_by_how_that_is_known(method, topic):
    words = words_in("en")
    chosen = {"completeness": {"method": method}}
    assert paragraphs(words, chosen, completeness=applied("complete")) == [words["methods"][topic]]


@pytest.mark.parametrize(("children", "described"), [(0.7, True), (0.8, False)])
def test_the_childrens_correction_is_described_if_it_is_their_own(children, described):
    words, factors = words_in("en"), pd.DataFrame({"adults": [0.8], "children": children})
    found = paragraphs(words, completeness=applied("weighed"), completeness_by_year=factors)
    assert found[0] == words["methods"]["by_weighed"]
    assert (words["methods"]["children_apart"] in found) == described


@pytest.mark.parametrize(
    ("intervals", "phrase"), [("full", "five parts"), ("narrow", "understate")]
)
def test_the_intervals_are_described_as_they_were_made(intervals, phrase):
    assert phrase in paragraphs(words_in("en"), {"intervals": intervals}, bridge=pd.DataFrame())[-1]


def test_every_work_that_the_report_cites_is_in_the_references():
    cited = words_in("en")["citations"]
    full = {topic: [full_citation(short) for short in works] for topic, works in cited.items()}
    assert full["log_quad"] == [
        "Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer (2012). A flexible two-dimensional"
        " mortality model for use in indirect estimation. Population Studies 66(1), 1-28."
    ]
