"""The report in headless Chromium."""

import json
import re
import shutil
from dataclasses import replace
from urllib.parse import unquote, urlencode

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from lifetab.publish.catalogue import tables_read
from lifetab.publish.public import prepare_publication
from lifetab.publish.report.page import render_report, words_in

from stages import Stages
from support import AWKWARD_REGIONS, give_up, small_country, write_project, write_settings

DRAWN = "body[aria-busy=false]"
FORMULA, SCRIPT = AWKWARD_REGIONS
OFFICE = '</style>"<img src=x onerror=alert(1)> Office'
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>'


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        give_up("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


def opened(browser, report, width=1100, section="", **view):
    page, trouble = browser.new_page(viewport={"width": width, "height": 800}), []
    address = report.as_uri() + (f"?{urlencode(view)}" if view else "")
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    page.on(
        "request",
        lambda request: request.url.partition("#")[0] != address and trouble.append(request.url),
    )
    page.goto(address + section)
    page.wait_for_selector(DRAWN)
    return page, trouble


def square(name, west):
    ring = [[west, 30], [west + 2, 30], [west + 2, 32], [west, 32], [west, 30]]
    properties = {"name": name, "note": "<script>alert('unused')</script>"}
    return {"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    """Simulated. The last year has a quarter more deaths, and the forecast starts before it."""
    folder = tmp_path_factory.mktemp("report")
    counts = small_country(regions=AWKWARD_REGIONS)
    deaths = counts["deaths"]
    deaths.loc[deaths["year"] == 2017, "deaths"] = deaths["deaths"] * 5 // 4
    counts["benchmarks"] = pd.DataFrame(
        [{"source": SCRIPT, "region": "All", "year": 2010, "e0": 60}]
    )
    (folder / "logo.svg").write_text(LOGO)
    features = [square(FORMULA, 50), square(SCRIPT, 52), square("<b>Lake</b>", 54)]
    (folder / "map.json").write_text(json.dumps({"features": features}))
    config = write_project(
        folder,
        counts,
        name=SCRIPT,
        regions={"total": "All"},
        completeness={"given": {FORMULA: 1, SCRIPT: 0.8}},
        forecast={
            "models": ["lee_carter"],
            "target_year": 2019,
            "paths": 100,
            "exclude_years": [2017],
        },
        report={
            "office": OFFICE,
            "logo": "logo.svg",
            "boundaries": "map.json",
            "release_date": "2018-09-30",
            "contact": "<i>Ask</i> tables@example.org, or javascript:alert(1).",
        },
    )
    stages = Stages(config)
    stages.publish()
    return stages


@pytest.fixture(scope="module")
def folder(stages):
    return stages.base / "publish"


@pytest.fixture(scope="module")
def total(browser, folder):
    """The report as it opens. Tests that share it leave it as it is."""
    page, trouble = opened(browser, folder / "report.html")
    yield page
    assert not trouble


@pytest.fixture(scope="module")
def publication(stages):
    tables = {name: stages.run.tables[name] for name in tables_read() if name in stages.run.tables}
    return prepare_publication(tables, stages.settings, None)


@pytest.fixture(scope="module")
def persian(browser, stages, publication):
    """On a phone. Some counts, rates and limits are blank, as they are where they are withheld."""
    settings = stages.settings.model_copy(update={"language": "fa"})
    publication = replace(publication, settings=settings)
    public = dict(publication.tables)
    for name, columns in {"life_tables": ["mx", "qx", "dx"], "deaths": ["deaths"]}.items():
        rows = public[name]
        public[name] = rows.assign(**{each: rows[each].mask(rows["age"] == 5) for each in columns})
    report = stages.base / "persian.html"
    report.write_text(render_report(replace(publication, tables=public)), encoding="utf-8")
    page, trouble = opened(browser, report, width=360)
    yield page
    assert not trouble


def cells(page, selector):
    """The text of each row's cells, without the marks that set its direction."""
    script = "rows => rows.map(row => [...row.querySelectorAll(':scope > :not(.plot)')].map(cell => cell.textContent))"  # noqa: E501
    rows = page.locator(f"{selector} tbody tr").evaluate_all(script)
    return [[re.sub("[\u2066-\u2069]", "", cell) for cell in row] for row in rows]


def printed(folder, name, **where):
    rows = pd.read_csv(folder / f"{name}.csv", dtype=str)
    for column, value in where.items():
        rows = rows[rows[column] == value]
    assert len(rows)
    return rows


def test_a_bookmark_opens_the_published_table_and_the_keyboard_chooses_another(browser, folder):
    view = {"region": SCRIPT, "sex": "male", "year": "2012"}
    page, trouble = opened(browser, folder / "report.html", **view)
    table = printed(folder, "life_tables", **view, kind="abridged")
    shown = cells(page, "#table")
    columns = ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"]
    assert [[cell.replace(",", "") for cell in row[1:9]] for row in shown] == (
        table[columns].to_numpy().tolist()
    )
    assert [row[0].endswith("*") for row in shown] == (table["modelled"] == "True").tolist()
    assert page.locator("#table dt").all_inner_texts() == columns
    quality = printed(folder, "quality", **view).iloc[0]
    assert f"Grade {quality['grade']}. {quality['explanation']}" in page.inner_text("#grade")
    margins = table[table["age"].isin(["0", "65"])].filter(like="ex_margin_").to_numpy()
    assert [row[1:] for row in cells(page, "#grade")] == margins.T.tolist()
    best = printed(folder, "model_scores", region=SCRIPT, sex="male").iloc[0]
    scores = best[["rank", "rank_sum", "rmse", "mape", "rmse_log_mx", "mae_e0"]].tolist()
    assert cells(page, "#models")[0][1:] == scores
    assert cells(page, "#completeness")[0][:2] == ["Given (used for the tables)", "0.8000"]
    assert page.is_hidden("#lost")

    page.focus("#year")
    page.keyboard.press("ArrowDown")
    page.wait_for_selector(DRAWN)
    assert page.url.endswith("?" + urlencode(view | {"year": "2013", "kind": "abridged"}))
    e0 = printed(folder, "indicators", **view | {"year": "2013"})["e0"].item()
    assert cells(page, "#table")[0][8] == e0
    assert page.text_content("#showing") == f"Now showing {SCRIPT}, Men, 2013"
    assert page.evaluate("document.activeElement.id") == "year"
    assert not trouble


def test_users_text_stays_text(total, folder):
    assert total.inner_text("h1") == SCRIPT
    assert total.inner_text(".office") == OFFICE
    assert total.inner_text(".released") == "Released 30 September 2018"
    assert total.evaluate("document.querySelector('.masthead img').naturalWidth") == 9
    assert "<i>Ask</i> tables@example.org, or javascript:alert(1)." in total.inner_text("footer")
    assert total.locator("footer a").get_attribute("href") == "mailto:tables@example.org"
    assert not re.search("unused'|Lake", (folder / "report.html").read_text(encoding="utf-8"))


def test_the_contents_list_the_sections_with_the_publics_first(total):
    ids = "all => all.map(each => each.id)"
    shown = total.locator("main section:visible, .parts > h2").evaluate_all(ids)
    links = total.locator("#contents a:visible").evaluate_all(
        "all => all.map(a => a.hash.slice(1))"
    )
    assert links == [name for name in shown if name != "headline"]
    public = {"points", "trend", "regions", "table", "variants", "cohorts", "excess", "downloads"}
    assert public <= set(links[: links.index("annex")])
    assert {"data", "completeness", "methods"} <= set(links[links.index("annex") :])


def test_every_file_of_the_view_has_a_link(total, folder):
    links = total.locator("#downloads a").evaluate_all("all => all.map(a => a.href)")
    linked = {unquote(link).removeprefix(f"file://{folder}/") for link in links}
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    of_view = {name for name in files if "/" not in name or "All_" in name}
    assert linked == of_view - {"report.html"}
    assert {"life_tables.xlsx", "hmd", "xtbml"} <= {name.partition("/")[0] for name in linked}


def test_the_outlook_and_others_estimates_are_the_published_ones(total, folder):
    whole = {"region": "All", "sex": "both"}
    ours = printed(folder, "benchmarks").iloc[0]
    interval = f"{ours['lower']} to {ours['upper']}"
    compared = ["60.00", ours["ours"], interval, "outside our interval"]
    assert cells(total, "#benchmarks")[0][4:] == compared
    target = {**whole, "year": "2019", "age": "0", "kind": "abridged"}
    variants = printed(folder, "forecast_variants", **target).set_index("variant")["ex"]
    central = printed(folder, "forecast_life_tables", **target)["ex"].item()
    low, high = variants["low_life_expectancy"], variants["high_life_expectancy"]
    assert ["Both sexes", low, central, high] in cells(total, "#variants")
    assert f"The forecast for All in 2019 is {central} years." in total.inner_text("#points")
    at_65 = printed(folder, "annuities", **whole, age="65").set_index("kind")
    for name in ("ex", "annuity"):
        limits = " to ".join(at_65.loc["cohort", [f"{name}_lower", f"{name}_upper"]])
        assert ["65", *at_65[name][["period", "cohort"]], limits] in cells(total, "#cohorts")
    excess = printed(folder, "excess_deaths", **whole).iloc[0]
    counts, years = cells(total, "#excess")
    assert counts[2].replace(",", "") == excess["excess_deaths"] and years[2] == excess["e0_lost"]


def test_the_chart_says_where_the_forecast_lies_over_observed_years(total):
    for chart in total.locator("#trend .chart, #variants .chart").all():
        assert "Shaded: 2017 both observed and forecast" in chart.text_content()
    assert "fitted up to 2016, and not to 2017" in total.inner_text("#trend")


def test_a_totals_completeness_is_what_its_regions_come_to(total):
    """The regions have equally many registered deaths, which are all and four fifths of theirs."""
    name, share, _ = cells(total, "#completeness")[0]
    assert name == "The regions together"
    assert float(share) == pytest.approx(2 / (1 + 1 / 0.8), abs=0.002)
    assert "applied" not in total.inner_text("#completeness").lower()


def test_the_map_is_darker_where_life_is_longer_and_grey_where_there_is_no_table(total, folder):
    shapes = total.locator(".map path").evaluate_all(
        "all => all.map(path => [path.getBBox().x, path.getAttribute('fill')])"
    )
    west, middle, lake = (fill for _, fill in sorted(shapes))
    assert int(west[1:3], 16) < int(middle[1:3], 16) and lake == "#d3d3d3"
    e0 = printed(folder, "indicators", sex="both", year="2017").set_index("region")["e0"]
    assert [row[:3] for row in cells(total, "#regions")] == [
        ["All", "", e0["All"]],
        [FORMULA, "1", e0[f"'{FORMULA}"]],
        [SCRIPT, "2", e0[SCRIPT]],
    ]


def test_every_chart_is_printed_within_the_width_of_a4(total):
    total.emulate_media(media="print")
    total.set_viewport_size({"width": 673, "height": 800})  # 210 mm, less two margins of 16
    boxes = total.locator(".chart svg, .map, table").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect()).map(box => [box.width, box.right])"
    )
    charts, is_chooser_shown = total.locator(".chart svg").count(), total.is_visible("#chooser")
    total.set_viewport_size({"width": 1100, "height": 800})
    total.emulate_media(media="screen")
    assert charts == total.locator(".chart").count() > 12 and not is_chooser_shown
    assert [(width, right) for width, right in boxes if width < 250 or right > 674] == []


@pytest.mark.parametrize("report", ["total", "persian"])
def test_axe_finds_no_barrier(request, report):
    violations = Axe().run(request.getfixturevalue(report)).response["violations"]
    assert [(each["id"], each["nodes"][0]["html"]) for each in violations] == []


def test_a_chart_has_its_figures_as_a_table(total, folder):
    total.locator("#data summary").last.press("Enter")
    total.wait_for_selector("#data table")
    year, registered, corrected = (cell.replace(",", "") for cell in cells(total, "#data")[0])
    deaths = printed(folder, "deaths", year=year).astype({"deaths": float})
    sums = deaths.groupby("region")["deaths"].sum()
    assert int(registered) == sums.sum()
    assert int(corrected) == pytest.approx(sums[f"'{FORMULA}"] + sums[SCRIPT] / 0.8, abs=1)
    total.locator("#data summary").last.press("Enter")


def test_persian_is_all_persian_in_its_own_font_and_fits_a_phone(persian):
    assert persian.get_attribute("html", "dir") == "rtl"
    assert persian.evaluate("document.documentElement.scrollWidth") <= 360
    assert persian.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
    # Findings have a test of their own, and the works cited keep their titles.
    text = persian.evaluate(
        """() => {
            const main = document.querySelector("main").cloneNode(true);
            main.querySelectorAll("cite, noscript, #warnings ul, #notes ul").forEach(each => each.remove());
            main.querySelectorAll("*").forEach(each => each.append(" "));
            return main.textContent;
        }"""  # noqa: E501
    )
    for name in (*AWKWARD_REGIONS, "All"):
        text = text.replace(name, "")
    symbols = {"mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex", "A", "B", "C", "D", "CBD"}
    assert set(re.findall("[A-Za-z0-9]+", text)) - symbols == set()


def test_persian_numbers_read_correctly(persian):
    """By where the browser draws the characters: the page's order says nothing of that."""
    lefts = """element => {
        const text = [...element.childNodes].at(-1), range = new Range();
        return Object.fromEntries([...text.data].map((sign, place) => {
            range.setStart(text, place), range.setEnd(text, place + 1);
            return [sign, range.getBoundingClientRect().left];
        }));
    }"""
    fall = persian.locator(".card bdi").first.evaluate(lefts)
    assert min(fall, key=fall.get) == "−"
    step = persian.locator("#bridge td", has_text="−").first.evaluate(lefts)
    assert step["−"] < step["٫"]
    ages = persian.locator("#table tbody th").nth(1).evaluate(lefts)
    assert ages["۱"] > ages["ت"] > ages["۴"]
    ex = persian.locator("#table tbody td:nth-child(9)").all()
    assert ex[0].evaluate(lefts)["٫"] == pytest.approx(ex[-1].evaluate(lefts)["٫"], abs=1)


def test_a_withheld_figure_is_a_dash_and_is_explained(persian):
    assert cells(persian, "#table")[2][:3] == ["۵ تا ۹", "–", "–"]
    assert words_in("fa")["ui"]["dash_note"] in persian.inner_text("#table")
    # Under `standard` a blank may hide any number of deaths, so only the pyramid is drawn.
    assert words_in("fa")["ui"]["no_deaths"] in persian.inner_text("#data")
    assert persian.locator("#data .chart").count() == 1
    assert words_in("fa")["ui"]["rough_weights"] in persian.inner_text("#completeness")


def test_a_phone_shows_life_expectancy_without_scrolling(persian):
    box = persian.locator("#table tbody td:nth-child(9)").first.bounding_box()
    assert 0 <= box["x"] < 360 - box["width"]


def dashed_lines(chart):
    """How many points each has."""
    paths = chart.locator(".mark-line path[stroke-dasharray='5,4']").all()
    return sorted(path.get_attribute("d").count(",") for path in paths)


def test_the_forecasts_line_is_broken_after_an_exceptional_last_year(total):
    """For each sex, 2017 stands apart from 2018 and 2019."""
    assert dashed_lines(total.locator("#trend .chart").first) == [1, 1, 2, 2]
    assert dashed_lines(total.locator("#variants .chart").first) == [1, 2]
    assert "The year 2017 was exceptional" in total.inner_text("#points")
    assert "One model was fitted" in total.inner_text("#methods")
    assert "The year 2017 is not fitted" in total.inner_text("#methods")


@pytest.fixture(scope="module")
def troubled(browser, stages, publication):
    """One region's forecast, under `strict`, with faults and tables that are planted here."""
    public = dict(publication.tables)
    warning = {"severity": "warning", "check": "forecast_collapses", "stage": "forecast"}
    planted = pd.DataFrame([warning | {"message": f"The forecast of {SCRIPT} falls."}])
    public["findings"] = pd.concat([public["findings"], planted], ignore_index=True)
    deaths = public["deaths"]
    is_blank = (deaths["year"] == 2010) & (deaths["age"] > 0)
    is_blank |= (deaths["year"] == 2011) & (deaths["age"] == 5)
    public["deaths"] = deaths.assign(deaths=deaths["deaths"].mask(is_blank))
    compared = public["benchmarks"].assign(region=SCRIPT)
    public["benchmarks"] = pd.concat([compared.assign(year=year) for year in (2010, 2013, 2017)])
    public["capture_estimates"] = pd.DataFrame(
        [{"stratum": "all", "method": "loglinear", "model": "[1,2]", "total": None, "chosen": True}]
    ).astype({"total": float})
    shares = {"missed": 0.02, "missed_lower": 0.01, "missed_upper": 0.04, "missed_by": "ids"}
    shares |= {"false": 0.003, "false_lower": 0.001, "false_upper": 0.005, "false_by": "model"}
    public["capture_link_errors"] = pd.DataFrame(
        [{"first": "a", "second": second} | shares for second in "ba"]
    )
    strict = stages.settings.publish.model_copy(update={"protection": "strict"})
    settings = stages.settings.model_copy(update={"publish": strict})
    report = stages.base / "troubled.html"
    text = render_report(replace(publication, tables=public, settings=settings))
    report.write_text(text, encoding="utf-8")
    page, trouble = opened(browser, report, region=SCRIPT, year=2019)
    yield page
    assert not trouble


def test_an_unfit_forecast_is_warned_of_wherever_it_is_shown(troubled):
    assert troubled.input_value("#year") == "2019-forecast" and troubled.is_hidden("#lost")
    sections = troubled.locator("section:has(.alarm)").evaluate_all("all => all.map(s => s.id)")
    assert sections == ["headline", "trend", "curves", "table", "variants", "cohorts", "excess"]
    assert f"The forecast of {SCRIPT} falls." in troubled.inner_text("#cohorts .alarm")


def test_only_a_year_whose_blanks_are_trifling_has_a_bar(troubled):
    troubled.locator("#data summary").last.press("Enter")
    troubled.wait_for_selector("#data table")
    withheld = {row[0]: row[3] for row in cells(troubled, "#data")}
    assert withheld == {"2011": "2"} | {str(year): "0" for year in range(2012, 2018)}
    assert "share of its deaths: 2010." in troubled.inner_text("#data")


def test_our_line_beside_others_estimates_goes_through_every_year(troubled):
    assert troubled.locator("#benchmarks .mark-line path").get_attribute("d").count(",") == 8


def test_the_links_errors_are_shown_and_a_withheld_total_is_called_so(troubled):
    assert cells(troubled, "#lists")[1:3] == [
        ["Duplicates in a", "0.0200", "0.0100 to 0.0400", "National ids"],
        ["a, b", "0.0030", "0.0010 to 0.0050", "The model"],
    ]
    assert "was estimated, but it is withheld" in troubled.inner_text("#lists")


def test_lists_alone_have_a_report_that_says_they_corrected_nothing(browser, tmp_path):
    (tmp_path / "input.csv").write_text("a,b,count\n1,0,300\n0,1,200\n1,1,500\n")
    config = write_settings(tmp_path, inputs={"capture_counts": "input.csv"})
    page, trouble = opened(browser, Stages(config).publish() / "report.html")
    assert "It corrected no deaths in any life table." in page.inner_text("#lists")
    assert "(chosen)" in page.inner_text("#lists .stressed") and not trouble
    assert page.inner_text(".kicker") == "Mortality statistics"
    assert "The life tables" not in page.inner_text("#downloads")


def test_indices_alone_have_a_report_and_a_stale_bookmark_is_told_of(browser, tmp_path):
    (tmp_path / "input.csv").write_text("region,year,sex,e0\nKish,2015,female,72\n")
    config = write_settings(tmp_path, inputs={"indices": "input.csv"})
    report = Stages(config).publish() / "report.html"
    page, trouble = opened(browser, report, section="#table", region="Qeshm")
    assert 0 < page.locator("#lost").bounding_box()["y"] < 800
    assert cells(page, "#table")[0][8] == "72.00" and page.is_visible("#lost") and not trouble
    assert "Women's life expectancy at birth in Kish was 72.00" in page.inner_text("#points")
