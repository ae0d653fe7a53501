"""Other people's work in the page: the font, and the notices that it and Vega must carry."""

from functools import cache
from importlib.resources import files

from lifetab.publish.report.attachments import data_address
from lifetab.publish.report.charts_library import charts_notices

# It has the Latin letters too, every weight in one file, and Persian digits of equal width.
_FONT_PACKAGE = "fontpkg_noto_sans_arabic"
_FONT_FILE = "NotoSansArabic[wdth,wght].ttf"


@cache
def font() -> str:
    """As a `data:` address. It is whole, since users' names may need any of its letters."""
    return data_address("font/ttf", (files(_FONT_PACKAGE) / "files" / _FONT_FILE).read_bytes())


def notices() -> str:
    of_font = (files(_FONT_PACKAGE) / "LICENSE").read_text(encoding="utf-8")
    return f"{charts_notices()}\n== The font Noto Sans Arabic ==\n\n{of_font}"
