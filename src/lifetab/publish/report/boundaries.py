"""Reading GeoJSON boundaries (RFC 7946), and thinning them to what a page can show."""

import json
import math
from typing import Any, NamedTuple

import numpy as np

from lifetab.arrays import Floats
from lifetab.errors import InputError
from lifetab.findings import printable, some

MAP_SIZE = 1000  # the longer side of the map, in the units of its drawing
_CLOSED_TRIANGLE = 4  # the fewest positions in a ring

Polygon = list[Floats]  # its outline and then its holes, each with a row for each position


class Feature(NamedTuple):
    name: str
    polygons: list[Polygon]  # none, for a region that is to be left off the map


def _parsed(content: bytes) -> list[Any]:
    try:
        data = json.loads(content)
    except json.JSONDecodeError as error:
        raise InputError(
            f"it is not JSON (line {error.lineno}: {error.msg}). Export the boundaries as GeoJSON."
        ) from None
    except (ValueError, RecursionError):
        raise InputError(
            "it is not GeoJSON in UTF-8. A shapefile must first be exported as GeoJSON."
        ) from None
    features = data.get("features") if isinstance(data, dict) else None
    if not isinstance(features, list) or not features:
        raise InputError(
            "it holds no FeatureCollection with features. Export the boundaries as GeoJSON, and"
            " not as TopoJSON."
        )
    return features


def _name(feature: dict[str, Any], wanted: str) -> str:
    properties = feature.get("properties")
    plain = {
        key: str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
        for key, value in (properties.items() if isinstance(properties, dict) else [])
        if isinstance(value, str | int | float)
    }
    for key in sorted(plain, key=lambda key: key != wanted):
        if key.casefold() == wanted.casefold() and plain[key]:
            return plain[key]
    others = [printable(f"{key} ({value[:30]})") for key, value in plain.items() if value]
    raise InputError(
        f"it has nothing under the property `{wanted}`. Fill that in, or set report.boundary_name"
        f" to the property that names the region. It has: {some(others, 12) or 'none'}."
    )


def _ring(positions: Any) -> Floats:
    ring = np.array([position[:2] for position in positions], dtype=float)
    if ring.ndim != 2 or ring.shape[1] != 2 or len(ring) < _CLOSED_TRIANGLE:
        raise ValueError
    if not np.isfinite(ring).all():
        raise ValueError
    return ring


def _check_degrees(ring: Floats) -> None:
    # Up to 360, as some programs write the east of the 180th meridian so.
    beyond = ring[(np.abs(ring) > [360, 90]).any(axis=1)]
    if len(beyond):
        raise InputError(
            f"{beyond[0, 0]:.10g}, {beyond[0, 1]:.10g} is not a longitude and a latitude. Export"
            " the boundaries in WGS 84 (EPSG:4326)."
        )


def _polygons(geometry: Any) -> list[Polygon]:
    if geometry is None:
        return []
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in ("Polygon", "MultiPolygon"):
        raise InputError(
            f"its geometry is {printable(str(kind))[:30]}, which has no area to colour. Give a"
            " Polygon or a MultiPolygon."
        )
    try:
        polygons = [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]
        read = [[_ring(ring) for ring in polygon] for polygon in polygons]
    except (LookupError, TypeError, ValueError, OverflowError):
        read = []
    if not read or not all(read):
        raise InputError(
            f"its coordinates are not those of a {kind}, whose rings each have at least four"
            " pairs of numbers. Export the boundaries again."
        )
    _check_degrees(np.vstack([ring for polygon in read for ring in polygon]))
    return read


def read_features(content: bytes, name_property: str | None) -> list[Feature]:
    features = []
    for number, feature in enumerate(_parsed(content), start=1):
        place = f"feature {number}"
        try:
            if not isinstance(feature, dict):
                raise InputError("it is not an object. Export the boundaries again.")
            name = _name(feature, name_property or "name")
            place += f" ({printable(name)})"
            features.append(Feature(name, _polygons(feature.get("geometry"))))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if not any(feature.polygons for feature in features):
        raise InputError("no feature has a geometry. Export the boundaries with their shapes.")
    return features


class Frame:
    """Takes longitudes and latitudes to the map's units, from its top left corner.

    The projection is equirectangular, and true to scale at the middle latitude.
    """

    def __init__(self, features: list[Feature]) -> None:
        points = np.vstack([polygon[0] for each in features for polygon in each.polygons])
        longitudes, latitudes = points.T
        # A country across the 180th meridian is narrower when counted from 0 to 360.
        self._wraps = np.ptp(longitudes % 360) < np.ptp(longitudes) - 1
        self._stretch = np.array(
            [math.cos(math.radians(latitudes.min() + np.ptp(latitudes) / 2)), -1]
        )
        flat = self._flat(points)
        self._corner, extent = flat.min(axis=0), np.ptp(flat, axis=0)
        if not extent.min() > 0:
            raise InputError("its shapes have no area. Export the boundaries again.")
        self.degrees_in_unit = extent.max() / MAP_SIZE
        self.width, self.height = extent / self.degrees_in_unit

    def _flat(self, ring: Floats) -> Floats:
        longitudes = ring[:, 0] % 360 if self._wraps else ring[:, 0]
        return np.column_stack([longitudes, ring[:, 1]]) * self._stretch

    def drawn(self, ring: Floats) -> Floats:
        return (self._flat(ring) - self._corner) / self.degrees_in_unit


def _visible_corners(points: Floats) -> np.ndarray:
    """Which points to keep so that none is dropped a unit from the line (Douglas and Peucker)."""
    keep = np.zeros(len(points), bool)
    keep[[0, -1]] = True
    stretches = [(0, len(points) - 1)]
    while stretches:
        first, last = stretches.pop()
        if last - first < 2:
            continue
        chord, offsets = points[last] - points[first], points[first + 1 : last] - points[first]
        along = np.clip(offsets @ chord / max(chord @ chord, 1e-12), 0, 1)
        distances = np.hypot(*(offsets - along[:, None] * chord).T)
        if distances.max() > 1:
            farthest = first + 1 + int(distances.argmax())
            keep[farthest] = True
            stretches += [(first, farthest), (farthest, last)]
    return keep


def _thinned(feature: Feature, frame: Frame) -> list[Polygon]:
    """Without the corners, islands and holes that are too small to see."""
    polygons = []
    for polygon in feature.polygons:
        rings = [ring[_visible_corners(frame.drawn(ring))] for ring in polygon]
        if len(rings[0]) >= _CLOSED_TRIANGLE:
            polygons.append([ring for ring in rings if len(ring) >= _CLOSED_TRIANGLE])
    if feature.polygons and not polygons:
        # A region that is itself too small to see still has its place.
        outline = feature.polygons[0][0]
        return [[outline[np.linspace(0, len(outline) - 1, _CLOSED_TRIANGLE).astype(int)]]]
    return polygons


def simplified_geojson(content: bytes, name_property: str | None) -> bytes:
    """The same features with only their names, and as much detail as the map can show."""
    features = read_features(content, name_property)
    frame = Frame(features)
    decimals = math.ceil(-math.log10(frame.degrees_in_unit / 4))
    kept = []
    for feature in features:
        polygons = [
            [ring.round(decimals).tolist() for ring in polygon]
            for polygon in _thinned(feature, frame)
        ]
        geometry = {"type": "MultiPolygon", "coordinates": polygons} if polygons else None
        properties = {name_property or "name": feature.name}
        kept.append({"type": "Feature", "properties": properties, "geometry": geometry})
    collection = {"type": "FeatureCollection", "features": kept}
    return json.dumps(collection, separators=(",", ":")).encode()
