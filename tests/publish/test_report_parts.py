"""The report's languages, notices, links, pyramids, and its words on the death lists."""

import re
import string

import numpy as np
import pandas as pd
import pytest
import vl_convert

from lifetab.geography import Geography
from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.publish.labels import region_code
from lifetab.publish.public import Publication
from lifetab.publish.pyramid import public_pyramids
from lifetab.publish.report.bundled import notices
from lifetab.publish.report.death_lists import capture_figures, use_of_lists
from lifetab.publish.report.downloads import downloads
from lifetab.publish.report.language import Language, words_in
from lifetab.settings.report import LANGUAGES, WORDS
from lifetab.tables.quality import REASONS


def blanks(language):
    """The names in braces, for each word of the language's own file."""
    words = parse_yaml((WORDS / f"{language}.yaml").read_text(encoding="utf-8"))
    words.pop("phrases", None)  # The findings' templates are in English in the code.
    return {
        (section, name): {blank for _, blank, _, _ in string.Formatter().parse(str(text)) if blank}
        for section, own in words.items()
        for name, text in own.items()
    }


@pytest.mark.parametrize("language", sorted(set(LANGUAGES) - {"en"}))
def test_each_language_has_the_english_words_and_their_blanks(language):
    assert blanks(language) == blanks("en")


def test_every_word_that_the_templates_use_is_in_the_file():
    """A script would print a missing one as `undefined`."""
    source = "".join(path.read_text("utf-8") for path in WORDS.with_name("templates").iterdir())
    used = set(re.findall(r"\b(ui|columns|writing)\.(\w+)", source))
    assert len(used) > 100 and used - set(blanks("en")) == set()


def test_every_reason_for_a_grade_has_its_sentence():
    assert words_in("en")["reasons"] == {code: each.sentence for code, each in REASONS.items()}


def test_a_new_language_is_one_file_and_what_it_lacks_is_in_english(tmp_path, monkeypatch):
    (tmp_path / "en.yaml").write_bytes((WORDS / "en.yaml").read_bytes())
    french = 'writing: {decimal: ",", thousands: " "}\nui: {title: Tables de mortalité}'
    (tmp_path / "fr.yaml").write_text(french, encoding="utf-8")
    monkeypatch.setattr("lifetab.publish.report.language.WORDS", tmp_path)
    language = Language("fr")
    assert language.digits("1,234.5") == "1 234,5"
    assert language.words["ui"]["title"] == "Tables de mortalité"
    assert language.words["ui"]["contents"] == "Contents"


def test_a_date_is_written_in_its_calendar():
    assert Language("fa").date("1404-07-15", "solar_hijri") == "۱۵ مهر ۱۴۰۴"
    assert Language("en").date("1404-07-15", "solar_hijri") == "15 Mehr 1404"


def test_the_notices_are_those_of_the_bundled_versions():
    """After an upgrade, compare notices.txt with the licences of the new versions."""
    vega, embed = vl_convert.get_vega_version(), vl_convert.get_vega_embed_version()
    lite = vl_convert.get_vegalite_versions()[-1]
    assert f"Vega {vega}, Vega-Lite {lite} and Vega-Embed {embed}" in notices()
    for required in ("University of Washington", "3. Neither the name", "SIL OPEN FONT LICENSE"):
        assert required in notices()


def test_a_file_that_the_words_do_not_know_still_has_a_link():
    own = f"hmd/{region_code('Qom')}/fltper_1x1.txt"
    found = downloads(["new.parquet", "odd.bin", own, "deaths.csv"], ["Qom"], words_in("en"))
    assert [file.path for file in found.main] == ["deaths.csv"]
    assert found.others == [
        ("new.parquet", "A table, as Parquet, for databases"),
        ("odd.bin", "Another file"),
    ]
    assert list(found.by_region["Qom"].values()) == [[own]]


def pyramids(withheld_age):
    """The city has a thousand people at each age below 100, and the village ten."""
    people = {"City": 1000, "Village": 10, "Land": 1010}
    ages = pd.DataFrame({"age": range(111)})
    keys = pd.DataFrame({"region": list(people), "sex": "female", "year": 2020})
    single = keys.merge(ages, how="cross")
    single["exposure"] = single["region"].map(people) * np.where(single["age"] < 100, 1, 1e-6)
    deaths = single.query("region != 'Land' and age <= 100 and (age % 5 == 0 or age == 1)")
    is_withheld = (deaths["region"] == "Village") & (deaths["age"] == withheld_age)
    public = {"deaths": deaths.assign(withheld=is_withheld), "indicators": keys}
    single = pd.concat([single, single.assign(sex="both")])
    found = public_pyramids(single, public, Geography("Land"))
    return found.pivot(index="age", columns="region", values="percent")


def test_a_pyramid_counts_each_person_once_and_keeps_a_group_whose_small_cell_is_unseen():
    for _, shares in pyramids(withheld_age=100).items():
        assert shares.tolist() == pytest.approx([5] * 17 + [15], abs=1e-3)


def test_a_pyramid_does_not_give_the_people_behind_a_withheld_count():
    shares = pyramids(withheld_age=10)
    village = shares["Village"]
    assert village.index[village.isna()].tolist() == [10]
    assert village.sum() == pytest.approx(100)  # so that the blank is not the remainder
    # The village's 50 people are half of the last digit of the land's percentages.
    assert shares[["City", "Land"]].notna().all(axis=None)


@pytest.mark.parametrize(
    ("method", "factor", "children", "use"),
    [
        ("capture_recapture", 0.8, 0.8, "lists_applied"),
        ("weighed", 0.8, 0.8, "lists_weighed"),
        ("weighed", 1, 1, "lists_unused"),
        ("ggb", 0.8, 0.8, "lists_unused"),
        ("ggb", 0.8, 0.6, "lists_not_for_adults"),
    ],
)
def test_the_lists_are_said_to_correct_only_what_they_did(method, factor, children, use):
    series = {"region": "Land", "sex": "male"}
    estimates = [
        series | {"method": "capture_recapture", "completeness": 0.8, "applied": False},
        series | {"method": method, "completeness": factor, "applied": True},
    ]
    factors = pd.DataFrame([series | {"adults": factor, "children": children}])
    tables = {"completeness": pd.DataFrame(estimates), "completeness_by_year": factors}
    assert use_of_lists(Publication(tables, {}, None, None)) == use


def test_lists_that_give_no_total_say_so():
    estimate = {"stratum": "all", "method": "loglinear", "total": np.nan, "chosen": False}
    figures = capture_figures(
        Publication({"capture_estimates": pd.DataFrame([estimate])}, {}, None, None)
    )
    assert figures["use"] == "lists_no_total" and figures["estimates"] == []
