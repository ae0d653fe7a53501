"""The report's methods section, for a method or model that has no words of its own yet."""

import pandas as pd
import pytest

from lifetab.findings import Findings
from lifetab.publish.public import Publication
from lifetab.publish.references import full_citation
from lifetab.publish.report.methods import methods
from lifetab.publish.report.page import words_in
from lifetab.settings.model import Settings


def paragraphs(words, **tables):
    settings = Settings.model_validate({"inputs": {"deaths": "d.csv", "population": "p.csv"}})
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


def test_every_work_that_the_report_cites_is_in_the_references():
    cited = words_in("en")["citations"]
    full = {topic: [full_citation(short) for short in works] for topic, works in cited.items()}
    assert full["log_quad"] == [
        "Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer (2012). A flexible two-dimensional"
        " mortality model for use in indirect estimation. Population Studies 66(1), 1-28."
    ]
