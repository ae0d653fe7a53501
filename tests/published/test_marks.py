"""The grades, and the marks on the ages that a model supplied, in every output."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from published import expected, projects, textbook
from published.reading import PERIOD, parts, read, report_blocks, report_text, sheet
from stages import Stages
from support import small_country, write_project


def law_starts(rows):
    """The register's deaths are by single age, so only the old-age law is a model's."""
    spans = rows.get("span", [1] * len(rows))
    periods = list(zip(rows["region"], rows["year"], spans, strict=True))
    starts = {period: expected.law_start(*period) for period in set(periods)}
    return np.array([starts[period] for period in periods])


def last_ages(rows):
    return (rows["age"] + rows["width"] - 1).fillna(110)


def assert_marks(marks, wanted):
    assert marks.tolist() == list(wanted)
    assert set(marks) == {True, False}


@pytest.mark.parametrize("name", ["life_tables", "conversions"])
def test_a_group_is_marked_if_the_law_reaches_into_it(register, name):
    rows = read(register, name)
    assert_marks(rows["modelled"], last_ages(rows) >= law_starts(rows))


@pytest.mark.parametrize("name", ["quality", "indicators"])
def test_the_age_from_which_a_table_is_modelled(register, name):
    rows = read(register, name)
    assert sorted(rows[PERIOD].itertuples(index=False, name=None)) == sorted(expected.PERIODS)
    assert rows["modelled_from"].tolist() == law_starts(rows).tolist()
    assert rows["modelled_from"].nunique() > 2


def test_a_survivorship_ratio_is_marked_by_the_group_that_it_leads_to(register):
    rows = read(register, "survivorship")
    assert_marks(rows["modelled"], rows["age_to"] + 4 >= law_starts(rows))


def test_a_decomposition_is_marked_where_either_table_is(tmp_path):
    """The deaths of 2011 alone close at 75+."""
    tables = small_country(range(2010, 2013))
    deaths = tables["deaths"]
    is_old = deaths["age"].isin(["75-79", "80-84", "85-89", "90+"]) & (deaths["year"] == 2011)
    deaths.loc[is_old, "age"] = "75+"
    tables["deaths"] = deaths.groupby(["region", "year", "sex", "age"], as_index=False).sum()
    config = write_project(tmp_path, tables, tables={"old_age_from": 85})
    rows = read(Stages(config).publish_csv(), "decomposition").query("sex == 'female' and modelled")
    assert rows.groupby(["against", "year"])["age"].min().to_dict() == {
        ("male", 2010): 85,
        ("male", 2011): 75,
        ("male", 2012): 85,
        ("previous", 2011): 75,
        ("previous", 2012): 75,
    }


def test_a_forecast_is_all_a_models(register):
    assert read(register, "forecast_life_tables")["modelled"].all()


@pytest.mark.parametrize("spans", [[1], [3]])
def test_a_cohorts_age_is_marked_as_in_its_own_year(tmp_path, spans):
    """Also where the years are published only pooled. South borrows its pattern for each sex."""
    counts = projects.register_counts().assign(age=lambda rows: rows["age"].astype(str))
    counts["age"] = counts["age"].replace("110", "110+")
    config = write_project(
        tmp_path,
        {"deaths": counts.drop(columns="population"), "population": counts.drop(columns="deaths")},
        regions={"total": "Country"},
        completeness={"method": "complete"},
        tables={"spans": spans, "borrow_below": 7000},
        forecast={
            "models": ["random_walk"],
            "publish": "random_walk",
            "target_year": 2022,
            "cohorts": [1922, 1930],
        },
    )
    rows = read(Stages(config).publish_csv(), "cohort_tables")
    assert rows.loc[rows["basis"] == "forecast", "modelled"].all()
    rows = rows[rows["basis"] == "observed"]
    is_borrowed = (rows["region"] == "South") & (rows["sex"] != "both")
    assert_marks(rows["modelled"], is_borrowed | (rows["age"] >= law_starts(rows)))


def test_the_grades_follow_from_what_was_assumed(register):
    """South's deaths are too small a share of the country's for its reasons to hold there."""
    rows = read(register, "quality")
    complete = ("A", "declared_complete", "The register was declared complete.")
    given = (
        "B",
        "given children_assumed",
        "Unregistered deaths were added as the settings state."
        " The share of children's deaths registered was assumed.",
    )
    for row in rows.itertuples():
        wanted = given if row.region == "South" else complete
        assert (row.grade, row.reasons, row.explanation) == wanted
    shown = sheet(register, "Quality")
    pd.testing.assert_frame_equal(shown, rows[[*PERIOD, "grade", "modelled_from", "explanation"]])
    for region, data in report_blocks(register):
        wanted = rows.loc[rows["region"] == region, ["sex", "year", "span", "grade", "reasons"]]
        pd.testing.assert_frame_equal(data["grades"], wanted.reset_index(drop=True))


def test_a_table_from_indices_is_all_a_models(north):
    rows = read(north, "quality").query("region == 'Island'")
    assert rows[["grade", "modelled_from"]].to_numpy().tolist() == [["D", 0]] * 3
    for name in ("life_tables", "survivorship"):
        assert set(read(north, name).query("region == 'Island'")["modelled"]) == {True}


def test_the_headline_gives_the_grade_and_its_reasons(register):
    section = re.search(r'<section id="headline">(.*?)</section>', report_text(register), re.S)[1]
    assert section.count("Grade <b>A</b>") == 3
    assert re.search(
        "grade of quality is <b>A</b>.* The register was declared complete", report_text(register)
    )


def test_hmd_titles_name_the_modelled_ages(register):
    (folder,) = (register / "hmd").glob("South_*")
    title = (folder / "fltper_1x1.txt").read_text().partition("\n")[0]
    named = {}
    for age, years in re.findall(r"modelled from age (\d+): ([^;]+)", title):
        for run in years.split(", "):
            named |= dict.fromkeys(range(int(run[:4]), int(run[-4:]) + 1), int(age))
    assert named == {year: expected.law_start("South", year) for year in projects.YEARS}
    title = (folder / "fltper_1x1_forecast.txt").read_text().partition("\n")[0]
    assert title.endswith("; modelled from age 0: 2022-2024")


def test_xtbml_comments_name_the_modelled_ages(register):
    def comments(period):
        (path,) = (register / "xtbml").glob(f"South_*_male_{period}.xml")
        return ElementTree.parse(path).findtext("ContentClassification/Comments")

    assert f"rates from age {expected.law_start('South', 2021)}." in comments("2021")
    assert comments("2021").endswith("is B.")
    assert f"rates from age {expected.law_start('South', 2021, 3)}." in comments("2019-2021")
    assert comments("2024_forecast").endswith("rates from age 0.")


def test_sdmx_marks_the_modelled_ages_whatever_their_status(register):
    rows = read(register, "life_tables.sdmx")
    series = parts(rows, ["REF_AREA_NAME", "TIME_PERIOD", "YEARS_POOLED", "SEX", "MEASURE"])
    group_ends = np.array([*textbook.ABRIDGED[1:], 111])
    for (region, year, span, *_), part in series.items():
        first_age = 0 if year > projects.YEARS[-1] else expected.law_start(region, year, span)
        assert part["MODELLED"].tolist() == (group_ends > first_age).tolist()


def test_new_columns_leave_the_others_in_their_places(register):
    columns = list(read(register, "life_tables"))
    assert columns[20:24] == ["ex_margin_completeness", "basis", "provisional", "source"]
    assert list(read(register, "completeness_by_year"))[5:7] == ["upper", "source"]
