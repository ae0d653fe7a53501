"""The sentences that open the report, from figures that are set here."""

import re

import numpy as np
import pandas as pd
import pytest

from lifetab.publish.public import Publication
from lifetab.publish.report.key_points import KeyPoints
from lifetab.publish.report.language import Language
from lifetab.publish.report.messages import Messages, Table
from lifetab.settings.model import Settings

BEYOND, WITHIN = "more than chance would explain.", "could be due to chance."


def table(ex, region="Land", **more):
    usual = {"sex": "both", "year": 2020, "span": 1, "age": 0, "status": "final", "grade": "A"}
    limits = {"ex_lower": ex - 1, "ex_upper": ex + 1, "ex_margin_sampling": 0.3}
    return usual | limits | {"region": region, "ex": ex, "basis": "observed"} | more


def points(*tables, language="en", regions=None, **public):
    rows = pd.DataFrame(tables)
    inputs = {"deaths": "d.csv", "population": "p.csv"}
    settings = Settings.model_validate({"inputs": inputs, "regions": regions or {"total": "Land"}})
    public["quality"] = rows.assign(reasons="measured")
    publication = Publication(public, {}, settings, None)
    return KeyPoints(publication, rows, "Land", Language(language))


def text(point):
    return re.sub("<[^>]*>", "", " ".join(point)).replace("&#39;", "'")


def test_the_level_has_its_interval_and_its_status():
    assert text(points(table(75.5, span=3, status="provisional")).level()) == (
        "Life expectancy at birth in Land was 75.50 years in 2018–2020. The 95% interval is 74.50"
        " to 76.50. The figure is provisional."
    )
    assert text(points(table(75.5, span=3), language="fa").level()).startswith(
        "امید زندگی در بدو تولد در Land در ۲۰۱۸ تا ۲۰۲۰ برابر ۷۵٫۵۰ سال بود."
    )


@pytest.mark.parametrize(
    ("now", "before", "start", "end"),
    [
        # Margins of 0.3 and 0.4 make one of 0.5 for their difference.
        (75.51, {}, "That is 0.51 years higher than in 2019.", BEYOND),
        (75.50, {}, "That is 0.50 years higher than in 2019.", WITHIN),
        (74.49, {}, "That is 0.51 years lower than in 2019.", BEYOND),
        (75.00, {}, "That is the same as in 2019.", "2019."),
        (76.00, {"year": 2015}, "That is 1.00 years higher than in 2015.", BEYOND),
        (76.00, {"grade": "C"}, "That is 1.00", "registered could account for some of it."),
        (76.00, {"ex_margin_sampling": np.nan}, "That is 1.00", "that is more than chance."),
    ],
)
def test_a_change_is_judged_against_the_chance_in_both_years(now, before, start, end):
    earlier = table(75, **{"year": 2019, "ex_margin_sampling": 0.4} | before)
    said = text(points(earlier, table(now)).change())
    assert said.startswith(start) and said.endswith(end)


def test_pooled_years_are_compared_with_a_period_that_shares_none():
    periods = [table(70 + place, year=2017 + place, span=3) for place in range(4)]
    assert text(points(*periods).change()).startswith("That is 3.00 years higher than in 2015–2017")
    assert points(*periods[1:]).change() == []


def test_no_change_is_stated_across_new_boundaries():
    split = {"changes": [{"year": 2020, "from": "Land", "to": ["Land", "Newland"]}]}
    assert points(table(75, year=2019), table(77), regions=split).change() == []


@pytest.mark.parametrize(
    ("men", "start"),
    [
        (73.25, "Women's life expectancy was 4.75 years above men's: 78.00 against 73.25."),
        (78.5, "Men's life expectancy was 0.50 years above women's: 78.50 against 78.00."),
        (78, "Women and men had the same life expectancy, 78.00 years."),
    ],
)
def test_the_gap_between_the_sexes(men, start):
    assert text(points(table(78, sex="female"), table(men, sex="male")).sexes()).startswith(start)


def test_the_extremes_are_of_one_level_and_period_and_leave_out_models():
    tables = [table(75), table(79, "North"), table(79, "West"), table(70, "South")]
    tables += [table(60, "Isle", basis="modelled"), table(85, "Old", year=2010), table(88, "Town")]
    regions = {"total": "Land", "parts": {"North": ["Town"]}}
    sure = (
        "Among the regions it was highest in North, West, at 79.00 years, and lowest in South, at"
        " 70.00."
    )
    assert text(points(*tables, regions=regions).regions()) == sure
    assert text(points(*tables, table(71.5, "East"), regions=regions).regions()) == (
        f"{sure} The regions' intervals overlap, so their order is uncertain."
    )
    assert points(table(75), table(75, "North")).regions() == []


def measured(check, effect, measure, region, named):
    where = Table(region, "male", "2019")
    return Messages(check, check.capitalize(), [], 0, effect, measure, where, named, not named)


def test_only_a_measured_or_single_warning_is_called_the_main_caveat():
    other, caveat = Messages("check", "Ages are heaped", [], 0, "", ""), points(table(75)).caveat
    assert text(caveat([measured("jump", "1.3", "step", "Isle", ("Isle",)), other])) == (
        "The main caveat: Jump. In the table where that matters most (Isle, Men, 2019), the change"
        " from the year before is about 1.3 years."
    )
    assert text(caveat([other, other])) == "One of several caveats: Ages are heaped."
    assert text(caveat([])).startswith("None of the checks")


@pytest.mark.parametrize(("largest_in", "named"), [("Land", ()), ("Isle", ("Isle", "Land"))])
def test_the_main_caveat_bears_on_the_headline_region(largest_in, named):
    borrowed = measured("pattern_borrowed", "5.3", "sampling", "Isle", ("Isle", "Land"))
    elsewhere = measured("jump", "3.2", "step", "Isle", ("Isle",))
    own = measured("children", "2.1", "children", largest_in, named)
    said = text(points(table(75)).caveat([borrowed, elsewhere, own]))
    assert said.startswith("The main caveat: Children.") and f"({largest_in}, Men" in said


@pytest.mark.parametrize(("shock", "unfit"), [(2020, "Isle"), (2019, "Land")])
def test_the_forecast_tells_of_a_last_years_shock_and_of_its_own_regions_warning(shock, unfit):
    ahead = pd.DataFrame([table(77, year=2025, kind="complete")])
    excess = pd.DataFrame([table(75, year=shock)])
    warning = Messages("check", "It collapses", [], 0, "", "", None, (unfit,), False, True)
    opening = points(table(75), forecast_life_tables=ahead, excess_deaths=excess)
    said = text(opening.forecast([warning]))
    assert ("The year 2020 was exceptional" in said) == (shock == 2020)
    assert ("It collapses" in said) == (unfit == "Land")
