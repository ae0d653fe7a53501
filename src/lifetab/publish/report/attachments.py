"""The files that `report.logo` and `report.boundaries` name, read into the settings.

They are read before any stage runs, and take their paths' place as `data:` addresses. So a change
in them makes a new report, and a release holds them among its settings and is rebuilt without them.
"""

import base64
import binascii
import re
from pathlib import Path
from xml.etree import ElementTree

from lifetab.errors import InputError
from lifetab.publish.report.boundaries import simplified_geojson
from lifetab.settings.report import Report

_MOST_LOGO_BYTES = 500_000  # Our own limit: the logo is in every copy of the report.
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_SVG = "{http://www.w3.org/2000/svg}"


def data_address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def content_of(address: str) -> bytes:
    return base64.b64decode(address.partition(";base64,")[2], validate=True)


def _read(setting: str, name: str, base: Path) -> tuple[str, bytes]:
    """How an error names the file, and its bytes. A release's settings hold the bytes already."""
    if name.startswith("data:"):
        try:
            return setting, content_of(name)
        except (binascii.Error, ValueError):
            raise InputError(f"{setting}: its data are damaged. Name the file instead.") from None
    path = base / Path(name).expanduser()
    if not path.is_file():
        raise InputError(f"{setting}: there is no file {name}. Paths are relative to {base}.")
    try:
        return f"{setting}, {name}", path.read_bytes()
    except OSError as error:
        raise InputError(f"{setting}, {name}: cannot be read ({error.strerror}).") from None


def _check_svg(content: bytes) -> None:
    """The page shows it as an image, which runs and loads nothing. So it must need neither."""
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError):
        raise InputError("it is not a PNG, JPEG or SVG image. Save it as one of those.") from None
    if root.tag != f"{_SVG}svg":
        raise InputError(
            "a browser would not take it for an SVG image. Save it as plain SVG, or as PNG."
        )
    for element in root.iter():
        has_handler = any(name.lower().startswith("on") for name in element.attrib)
        if element.tag == f"{_SVG}script" or has_handler:
            raise InputError("it holds a script. Save it as plain SVG, or as PNG.")
        links = [value for name, value in element.attrib.items() if name.endswith("href")]
        is_outside = any(not re.match("#|data:", link) for link in links)
        if is_outside and element.tag != f"{_SVG}a":
            raise InputError(
                "it draws on another file, which the report cannot show. Embed that file in it,"
                " or save it as PNG."
            )


def _logo(content: bytes) -> str:
    if len(content) > _MOST_LOGO_BYTES:
        raise InputError(
            f"it has {len(content):,} bytes, and may have {_MOST_LOGO_BYTES:,}. Save it smaller: it"
            " is shown 56 pixels high."
        )
    for signature, media_type in _SIGNATURES.items():
        if content.startswith(signature):
            return data_address(media_type, content)
    _check_svg(content)
    return data_address("image/svg+xml", content)


def with_attachments(report: Report, base: Path) -> Report:
    """With the checked contents of its files in place of their paths."""

    def boundaries(content: bytes) -> str:
        simplified = simplified_geojson(content, report.boundary_name)
        return data_address("application/geo+json", simplified)

    held = {}
    for name, checked in (("logo", _logo), ("boundaries", boundaries)):
        if getattr(report, name):
            place, content = _read(f"report.{name}", getattr(report, name), base)
            try:
                held[name] = checked(content)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
    return report.model_copy(update=held)
