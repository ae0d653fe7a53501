"""The settings of the report: whose it is, its languages, and its map."""

import re
from pathlib import Path

from pydantic import field_validator

from lifetab.settings.base import Name, Section, setting

# A language is a file of this folder, and needs no entry anywhere else.
WORDS = Path(__file__).parents[1] / "publish" / "report" / "words"
LANGUAGES = tuple(sorted(path.stem for path in WORDS.glob("*.yaml")))


class Report(Section):
    office: Name | None = setting(None, "The name of the office that publishes the tables.")
    logo: Name | None = setting(None, "Its logo: a PNG, JPEG or SVG file of at most 500 kB.")
    release_date: str | None = setting(
        None, "The day of publication, as YYYY-MM-DD in `calendar`. Unset, the report has no date."
    )
    contact: Name | None = setting(
        None, "Whom readers may ask. An e-mail or https address in it becomes a link."
    )
    boundaries: Name | None = setting(
        None, "A GeoJSON file with a feature for each region, from which the map is drawn."
    )
    boundary_name: Name | None = setting(
        None, "The property of those features that holds a region's name or code. Unset, `name`."
    )

    @field_validator("release_date")
    @classmethod
    def _year_month_day(cls, text: str | None) -> str | None:
        if text is not None and not re.fullmatch(r"\d{4}-\d{1,2}-\d{1,2}", text):
            raise ValueError("write the year, month and day, as in 2025-09-30")
        return text
