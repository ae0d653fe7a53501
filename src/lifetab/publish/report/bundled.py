"""Other people's work in the page: the font, and the notices that it and Vega must carry."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from lifetab.publish.report.attachments import data_address

_FONT_PACKAGE = "fontpkg_ibm_plex_sans_arabic"  # It has the Latin letters too.
_WEIGHTS = {400: "Regular", 600: "SemiBold"}


@cache
def fonts() -> dict[int, str]:
    """By weight, as `data:` addresses. Whole, as the licence keeps the name for unchanged files."""
    folder = files(_FONT_PACKAGE) / "files"
    return {
        weight: data_address("font/ttf", (folder / f"IBMPlexSansArabic-{name}.ttf").read_bytes())
        for weight, name in _WEIGHTS.items()
    }


def notices() -> str:
    of_vega = Path(__file__).with_name("notices.txt").read_text(encoding="utf-8")
    of_font = (files(_FONT_PACKAGE) / "LICENSE").read_text(encoding="utf-8")
    return f"{of_vega}\n== The font IBM Plex Sans Arabic ==\n\n{of_font}"
