"""Sentences in another language: their figures, their direction, and what stays as it is."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest

from lifetab.causes import one_for_each_cause
from lifetab.findings import RECIPE, Findings, runs, some
from lifetab.phrases import capitalised, in_english, join, key_label, say, stored, term
from lifetab.publish.translation import in_language, translated


def shown(text):
    """With the isolates made visible: <left to right>, and [in its own direction>."""
    return text.translate(str.maketrans("\u2066\u2068\u2069", "<[>"))


def carried(years):
    return say(
        "child_mortality_carried",
        "There is no outside {measure} of {region}, {sex} for {years}.",
        measure=term("5q0"),
        region="Zone 12",
        sex="female",
        years=runs(years),
    )


@pytest.mark.parametrize(
    ("phrase", "persian"),
    [
        (term("12,345.60"), "۱۲٬۳۴۵٫۶۰"),
        (term("-1.6%"), "<−۱٫۶> درصد"),
        (term("85+"), "۸۵ و بیشتر"),
        (runs([1390, 1391, 1392, 1395]), "۱۳۹۰ تا ۱۳۹۲، ۱۳۹۵"),
        (key_label("07", "1395-07-03", "male"), "[07>، <۱۳۹۵/۰۷/۰۳>، مردان"),
        (key_label("Qom", np.int64(1395)), "[Qom>، ۱۳۹۵"),
        (join(" or ", [term("female"), term("male")]), "زنان یا مردان"),
        (some(["A", "B", "C"], 2), "[A>، [B> و ۱ مورد دیگر"),
        (term("a_new_model"), "<a_new_model>"),
        (some(["a\u2069{b}\u202e"]), "[a{b}>"),
    ],
)
def test_figures_and_words_are_translated_and_users_text_is_not(phrase, persian):
    assert shown(in_language(phrase, "fa")) == persian
    assert in_language(phrase, "en") == phrase == in_english(phrase.recipe)


def test_a_setting_keeps_its_own_digits_and_words():
    phrase = say(
        "partial_year.weeks",
        "{counted} {year} {days} `where: {{year: {{not: {year}}}}}`",
        counted=term("deaths"),
        year=2019,
        days=84,
    )
    assert shown(in_language(phrase, "fa")) == (
        "داده‌های هفتگی مرگ در سال ۲۰۱۹، ۸۴ روز را می‌پوشاند، که یک سال نیست. همه‌ی هفته‌ها را"
        " بدهید یا آن سال را با <`where: {year: {not: 2019}}`> کنار بگذارید."
    )
    smoothed = say("ages_smoothed", "inputs.{name} {outcome}", name="deaths", outcome=term("all"))
    assert shown(in_language(smoothed, "fa")) == "شمارهای <inputs.deaths> همه‌ی آن."


def test_only_the_clause_without_a_fitting_template_stays_english():
    unknown = say("no_such_key", "it has {count:,} rows", count=1200)
    outdated = say("row", "line {number}", number=3)
    phrase = join("; ", [say("row", "row {row}", row=3), capitalised(unknown), outdated]) + "."
    assert phrase == "row 3; It has 1,200 rows; line 3."
    assert shown(in_language(phrase, "fa")) == "ردیف ۳؛ <it has 1,200 rows>؛ <line 3>."


def test_a_phrase_survives_copies_and_a_stage_table(tmp_path):
    phrase = carried([2020, 2021])
    persian = in_language(phrase, "fa")
    assert shown(persian).startswith(
        "برای ۲۰۲۰ تا ۲۰۲۱ برآوردی بیرونی از احتمال مرگ زیر پنج سال ([Zone 12>، زنان)"
    )
    for twin in (copy.deepcopy(phrase), pickle.loads(pickle.dumps(phrase))):
        assert in_language(twin, "fa") == persian
    findings = Findings()
    findings.add("warning", "child_mortality_carried", phrase)
    findings.frame().to_parquet(tmp_path / "findings.parquet")
    frame = Findings.of(pd.read_parquet(tmp_path / "findings.parquet")).frame()
    assert translated(frame, "fa")["message"].tolist() == [persian]
    pd.testing.assert_frame_equal(translated(frame, "en"), frame)

    earlier = frame.drop(columns=RECIPE)
    assert [each.message for each in Findings.of(earlier).items] == [phrase]
    assert shown(translated(earlier, "fa")["message"].item()) == f"<{phrase}>"


def test_warnings_that_are_joined_into_one_are_still_translated():
    findings = Findings()
    for region in ("North", "South"):
        message = say("sexes_cross", "Men outlive women in {regions}.", regions=region)
        findings.add("warning", "sexes_cross", message)
    joined = one_for_each_cause(findings.frame(), ["North", "South"])
    first, second = map(shown, translated(joined, "fa")["message"])
    assert first.endswith("این مشکل در [South> نیز دیده می‌شود.")
    assert second.startswith("[[sexes_cross>] در [South>")


def test_a_reason_is_translated_and_a_code_is_not():
    why = say("unfit.not_converged", "it did not converge")
    fits = pd.DataFrame({"status": ["ok", why, None], "status_phrase": [None, stored(why), None]})
    statuses = translated(fits, "fa")["status"]
    assert statuses.fillna("-").tolist() == ["ok", "برازش آن همگرا نشد", "-"]
