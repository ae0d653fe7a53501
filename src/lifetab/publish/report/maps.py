"""The map: which shape is which region's, and its outline as SVG."""

from typing import Any

import numpy as np
import pandas as pd

from lifetab.arrays import Floats
from lifetab.errors import InputError
from lifetab.findings import printable, some
from lifetab.intake.meanings.spelling import Spelling, region_key
from lifetab.publish.report.attachments import content_of
from lifetab.publish.report.boundaries import Feature, Frame, read_features
from lifetab.settings.model import Settings

Shapes = list[tuple[str | None, Feature]]  # with its region, if that has tables
_NAMES_SHOWN = 8
_LINES_ACROSS = 11


def shapes_of_regions(settings: Settings, tables: pd.DataFrame) -> Shapes:
    """`tables` has the region and the year of each observed table.

    Raises if a level of regions is on the map only in part: a hole would pass for a lake.
    """
    if not settings.report.boundaries:
        return []
    features = read_features(content_of(settings.report.boundaries), settings.report.boundary_name)
    geography, spelling = settings.regions.geography, Spelling(settings.regions)
    regions = sorted(set(tables["region"]))
    by_key = {region_key(region): region for region in regions}
    shapes = [(by_key.get(region_key(spelling.of(each.name))), each) for each in features]
    matched = {region for region, _ in shapes if region}
    levels = {geography.level(region) for region in matched}
    lacking = [
        region
        for region in regions
        if region not in matched
        and (geography.level(region) in levels or not matched)
        and not geography.has_ended(region)
    ]
    if lacking:
        spare = [printable(feature.name) for region, feature in shapes if region is None]
        raise InputError(
            f"report.boundaries has no feature for {some(lacking, _NAMES_SHOWN)}. Its features that"
            f" are no region's: {some(spare, _NAMES_SHOWN) or 'none'}. Add their spellings to"
            " regions.names, or set report.boundary_name to another property. To leave a region"
            ' off the map, give it a feature with `"geometry": null`.'
        )
    return shapes


def _area(ring: Floats) -> float:
    x, y = ring.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def _inner_point(ring: Floats) -> list[int]:
    """A place for a label, well inside the ring. Its centroid may lie outside it.

    Lines are drawn across the ring, and of their middles the farthest from any edge is taken.
    """
    starts, sides = ring, np.roll(ring, 1, axis=0) - ring
    middles = []
    for y in np.linspace(ring[:, 1].min(), ring[:, 1].max(), _LINES_ACROSS + 2)[1:-1]:
        crosses = (starts[:, 1] > y) != (np.roll(starts[:, 1], 1) > y)
        (x1, y1), (dx, dy) = starts[crosses].T, sides[crosses].T
        stretches = np.sort(x1 + (y - y1) * dx / dy).reshape(-1, 2)
        middles += [np.array([x, y]) for x in stretches.mean(axis=1)]

    def room(point: Floats) -> float:
        along = ((point - starts) * sides).sum(axis=1) / np.maximum((sides**2).sum(axis=1), 1e-12)
        nearest = starts + np.clip(along, 0, 1)[:, None] * sides
        return round(float(np.hypot(*(point - nearest).T).min()), 3)

    return [round(value) for value in max(middles, key=room, default=ring[0])]


def _outline(rings: list[Floats]) -> str:
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring) + "Z" for ring in rings)


def map_figures(settings: Settings, tables: pd.DataFrame) -> dict[str, Any] | None:
    """What templates/regions.js draws. No text of the file is in it, but the regions' own names."""
    shapes = [shape for shape in shapes_of_regions(settings, tables) if shape[1].polygons]
    if not shapes:
        return None
    frame = Frame([feature for _, feature in shapes])
    # Several features may be one region's: its mainland, and its islands.
    rings: dict[str | None, list[Floats]] = {}
    for region, feature in shapes:
        own = [frame.drawn(ring) for polygon in feature.polygons for ring in polygon]
        rings.setdefault(region, []).extend(own)
    return {
        "width": round(frame.width),
        "height": round(frame.height),
        "shapes": [
            {"region": region, "outline": _outline(own), "label": _inner_point(max(own, key=_area))}
            for region, own in rings.items()
        ],
    }
