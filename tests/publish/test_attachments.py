"""The logo, the boundaries and the release date: their refusals, and their place in a release."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from lifetab.errors import InputError
from lifetab.pipeline.plan import Plan
from lifetab.publish.report.attachments import content_of
from lifetab.publish.report.maps import map_figures

from in_process import lifetab_in_process
from support import small_country, write_project, write_settings

SVG = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'
INPUTS = {"deaths": "d.csv", "population": "p.csv"}


def feature(name, ring, kind="Polygon", key="name"):
    return {"properties": {key: name}, "geometry": ring and {"type": kind, "coordinates": [ring]}}


def box(west, south=0, size=1):
    east, north = west + size, south + size
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


def settings_with(folder, name, text, report=None, **more):
    (folder / "file").write_text(text, encoding="utf-8")
    config = write_settings(folder, inputs=INPUTS, report={name: "file"} | (report or {}), **more)
    return Plan.of_file(config).settings


def drawn(settings, *regions):
    return map_figures(settings, pd.DataFrame({"region": regions}))


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("logo", "%PDF-1.7", "it is not a PNG, JPEG or SVG image"),
        ("logo", "<svg/>", "a browser would not take it for an SVG image"),
        ("logo", SVG.format("<script>alert(1)</script>"), "it holds a script"),
        ("logo", SVG.format('<g onload="alert(1)"/>'), "it holds a script"),
        ("logo", SVG.format('<image href="crest.png"/>'), "it draws on another file"),
        ("logo", SVG.format(" " * 500_000), "it has 500,046 bytes"),
        ("boundaries", "{\n,", "it is not JSON (line 2"),
        ("boundaries", '{"type": "Topology"}', "it holds no FeatureCollection"),
        ("boundaries", geojson(feature("A", box(0), key="ADM1")), "It has: ADM1 (A)."),
        ("boundaries", geojson(feature("A", box(0), "Point")), "feature 1 (A): its geometry is"),
        ("boundaries", geojson(feature("A", box(0)[:2])), "its coordinates are not those of"),
        ("boundaries", geojson(feature("A", [[0, None]] * 4)), "its coordinates are not those of"),
        ("boundaries", geojson(feature("A", box(5e5, 4e6))), "500000, 4000000 is not a longitude"),
        ("boundaries", geojson(feature("A", box(0, size=0))), "its shapes have no area"),
        ("boundaries", geojson(feature("A", None)), "no feature has a geometry"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused_with_its_setting_and_name(tmp_path, name, text, said):
    with pytest.raises(InputError, match=f"^report.{name}, file: .*{re.escape(said)}"):
        settings_with(tmp_path, name, text)


@pytest.mark.parametrize(
    ("calendar", "date"),
    [("gregorian", "2025-02-29"), ("solar_hijri", "2025-09-30"), ("gregorian", "30/09/2025")],
)
def test_a_release_date_is_a_day_of_the_calendar(tmp_path, calendar, date):
    config = write_settings(
        tmp_path, inputs=INPUTS, calendar=calendar, report={"release_date": date}
    )
    with pytest.raises(InputError, match=r"report\.release_date"):
        Plan.of_file(config)


def test_a_shape_is_found_by_any_name_of_its_region_and_north_is_up(tmp_path):
    north, south = feature(7, box(0, 1), key="code"), feature("SOUTH", box(0), key="code")
    text = geojson(north, south, feature("Isle", None, key="code"))
    regions = {"total": "Land", "names": {"North": ["07"]}}
    settings = settings_with(
        tmp_path, "boundaries", text, {"boundary_name": "code"}, regions=regions
    )
    figures = drawn(settings, "Land", "North", "South", "Isle")
    assert (figures["width"], figures["height"]) == (500, 1000)
    labels = {shape["region"]: shape["label"] for shape in figures["shapes"]}
    assert labels == {"North": [250, 250], "South": [250, 750]}


@pytest.mark.parametrize(("west", "south", "width"), [(179, -0.5, 1000), (20, 59.5, 500)])
def test_the_map_is_true_to_scale_also_across_the_180th_meridian(tmp_path, west, south, width):
    """Two squares of a degree side by side. At 60 north a degree of longitude is half as long."""
    east = (west + 1 + 180) % 360 - 180
    text = geojson(feature("A", box(west, south)), feature("B", box(east, south)))
    figures = drawn(settings_with(tmp_path, "boundaries", text), "A", "B")
    assert figures["width"] / figures["height"] == pytest.approx(width / 500, abs=0.01)


def test_a_detailed_border_is_thinned_without_moving(tmp_path):
    angles = np.linspace(0, 2 * np.pi, 20_000)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]).tolist()
    settings = settings_with(tmp_path, "boundaries", geojson(feature("A", circle)))
    (kept,) = json.loads(content_of(settings.report.boundaries))["features"]
    ring = np.array(kept["geometry"]["coordinates"][0][0])
    middles = (ring[1:] + ring[:-1]) / 2
    assert len(ring) < 100 and np.hypot(*middles.T) == pytest.approx(1, abs=2 / 1000)


def test_check_names_a_region_without_a_shape_and_the_shapes_left_over(tmp_path):
    (tmp_path / "map.json").write_text(geojson(feature("East", box(1)), feature("Wset", box(0))))
    counts = small_country([2010], regions=("East", "West"))
    write_project(tmp_path, counts, report={"boundaries": "map.json"})
    done = lifetab_in_process("check", cwd=tmp_path, status=2)
    assert (
        "no feature for West. Its features that are no region's: Wset." in done.stdout + done.stderr
    )


def test_the_files_rerun_only_the_publication_and_a_release_needs_them_no_more(tmp_path):
    logo, boundaries = tmp_path / "logo.svg", tmp_path / "map.json"
    logo.write_text(SVG.format(""))
    boundaries.write_text(geojson(feature("Testland", box(0))))
    report = {"logo": logo.name, "boundaries": boundaries.name}
    config = write_project(tmp_path, small_country([2010]), report=report)

    def stamps():
        plan = Plan.of_file(config, tmp_path)
        return plan.stamp("tables"), plan.stamp("publish")

    first = stamps()
    logo.write_text(SVG.format("<circle/>"))
    second = stamps()
    boundaries.write_text(geojson(feature("Testland", box(2))))
    of_tables, of_publication = map(set, zip(first, second, stamps(), strict=True))
    assert (len(of_tables), len(of_publication)) == (1, 3)

    lifetab_in_process("release", "2010", cwd=tmp_path)
    logo.unlink()
    boundaries.unlink()
    assert (
        "byte for byte"
        in lifetab_in_process("verify", "releases/2010", "--rebuild", cwd=tmp_path).stdout
    )
