"""The report's languages, notices, links, pyramids, and its words on the death lists."""

import re
import string
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from snakemake.assets import Assets

from lifetab.plumbing.bundled_yaml import parse_yaml
from lifetab.publish.labels import region_code
from lifetab.publish.public import Publication
from lifetab.publish.report.bundled import notices
from lifetab.publish.report.charts_library import charts_library
from lifetab.publish.report.counts import pyramids
from lifetab.publish.report.death_lists import capture_figures, use_of_lists
from lifetab.publish.report.downloads import downloads
from lifetab.publish.report.language import Language, words_in
from lifetab.publish.report.messages import findings_to_show, forecast_warnings, messages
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


def test_the_notices_have_the_licence_of_all_that_snakemake_lists_as_part_of_vega():
    listed, shown = list(Assets.spec), notices()
    of_vega = listed[listed.index("vega/vega.js") : listed.index("vega-tooltip/LICENSE") + 1]
    licences = [Assets.base_path() / name for name in of_vega if not name.endswith(".js")]
    assert len(licences) > 40
    assert [path for path in licences if path.read_text("utf-8").strip() not in shown] == []
    assert "SIL OPEN FONT LICENSE" in shown and "Tailwind" not in shown


def test_the_charts_library_has_the_documented_versions_and_cannot_end_its_own_element():
    """After an upgrade, look at the charts, and correct the versions in the manual."""
    manual = (Path(__file__).parents[2] / "docs" / "report.md").read_text(encoding="utf-8")
    for name in ("Vega", "Vega-Lite", "Vega-Embed"):
        assert f"{name} {Assets.get_version(f'{name}/{name}.js'.lower())}" in manual
    assert not re.search("</?script|<!--", charts_library(), re.IGNORECASE)


def test_a_file_that_the_words_do_not_know_still_has_a_link():
    own = f"hmd/{region_code('Qom')}/fltper_1x1.txt"
    found = downloads(["new.parquet", "odd.bin", own, "deaths.csv"], ["Qom"], words_in("en"))
    assert [file.path for file in found.main] == ["deaths.csv"]
    assert found.others == [
        ("new.parquet", "A table, as Parquet, for databases"),
        ("odd.bin", "Another file"),
    ]
    assert list(found.by_region["Qom"].values()) == [[own]]


def test_a_pyramid_counts_each_person_once_and_hides_a_withheld_group_from_its_total():
    """Equally many are of each age below 100, and none is older. The girls of 12 are withheld."""
    keys = {"region": ["Land"], "sex": ["female", "male", "both"], "year": [2019, 2020]}
    keys["age"] = range(111)
    rows = pd.MultiIndex.from_product(keys.values(), names=keys).to_frame(index=False)
    rows["exposure"] = np.where(rows["age"] < 100, 1000.0, 0)
    rows.loc[(rows["sex"] == "female") & (rows["age"] == 12), "exposure"] = np.nan
    found = pyramids(rows)
    assert set(found["year"]) == {2020} and set(found["sex"]) == {"female", "male"}
    shares = found.set_index(["sex", "age"])["percent"]
    assert shares.index[shares.isna()].tolist() == [("female", 10)]
    assert shares["male"].tolist() == pytest.approx([100 / 39] * 20 + [0])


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


def test_a_withheld_total_is_not_called_unreliable():
    estimate = {"stratum": "all", "method": "loglinear", "total": np.nan, "chosen": True}
    figures = capture_figures(
        Publication({"capture_estimates": pd.DataFrame([estimate])}, {}, None, None)
    )
    assert figures["is_total_withheld"] and figures["use"] == "lists_unused"


@pytest.mark.parametrize(
    ("named", "shown_for"),
    [("South Isle", ["South Isle"]), ("South Isle and 3 more", ["Land", "South", "South Isle"])],
)
def test_an_unfit_forecast_is_warned_of_first_and_in_every_region_it_may_be_of(named, shown_for):
    regions = ["Land", "South", "South Isle"]
    jump = {"e0_effect": 3.0, "effect_measure": "step", "effect_in": "South, male, 2019"}
    found = [
        {"check": "yearly_jump", "message": "South jumps.", "stage": "validate"} | jump,
        {"check": "forecast_collapses", "message": f"That of {named} falls.", "stage": "forecast"},
    ]
    rows = pd.DataFrame(found).assign(severity="warning")
    publication = SimpleNamespace(
        tables={"findings": rows, "life_tables": pd.DataFrame({"region": regions})},
        translated=lambda _: rows,
    )
    warnings = messages(findings_to_show(publication), "warning", Language("en"))
    assert [each.check for each in warnings] == ["forecast_collapses", "yearly_jump"]
    assert warnings[1].effect_in == ("South", "male", "2019")
    assert [each["regions"] for each in forecast_warnings(warnings, regions)] == [shown_for]
