"""The report: one HTML file that needs nothing else."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from lifetab import __version__
from lifetab.keys import PERIOD
from lifetab.precision import MOST_DECIMALS
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.public import Publication
from lifetab.publish.report import bundled
from lifetab.publish.report.charts_library import charts_library
from lifetab.publish.report.counts import largest_withheld
from lifetab.publish.report.data import Part, records, region_blocks, regional_parts
from lifetab.publish.report.death_lists import capture_figures
from lifetab.publish.report.downloads import downloads
from lifetab.publish.report.key_points import KeyPoints
from lifetab.publish.report.language import Language, words_in
from lifetab.publish.report.latest import (
    expectancies,
    latest_expectancies,
    latest_precisions,
    regions_in_order,
)
from lifetab.publish.report.maps import map_figures
from lifetab.publish.report.messages import (
    PROMINENT_CHECKS,
    findings_to_show,
    forecast_warnings,
    messages,
    place_of_effect,
)
from lifetab.publish.report.methods import methods
from lifetab.releases.revision import MOVES_SHOWN, revision_precisions
from lifetab.rounding import as_text

__all__ = ["ReportPage", "render_report", "words_in"]

_WORDS_FOR_SCRIPTS = ("writing", "ui", "labels", "columns", "reasons")
# An https or an e-mail address, without the stop or the bracket that may follow it.
_ADDRESS = re.compile(r"(https://[^\s<>\"،]*[\w/]|[\w.+-]+@[\w-]+(?:\.[\w-]+)+)", re.ASCII)
# Groups of digits, which right-to-left text would otherwise put in the opposite order.
_TELEPHONE = re.compile(r"(\+?\(?\d[\d ()-]{5,}\d)")


def _contact(text: str) -> Markup:
    """Its addresses become links. All else stays text."""
    pieces = []
    for place, piece in enumerate(_ADDRESS.split(text)):
        if place % 2:
            target = piece if piece.startswith("https://") else f"mailto:{piece}"
            pieces.append(Markup('<a dir="ltr" href="{}">{}</a>').format(target, piece))
            continue
        for inner_place, words in enumerate(_TELEPHONE.split(piece)):
            form = '<bdi dir="ltr">{}</bdi>' if inner_place % 2 else "{}"
            pieces.append(Markup(form).format(words))
    return Markup().join(pieces)


def _quoted(message: str) -> Markup:
    """A setting in backticks is set apart, and runs from left to right in every language."""
    pieces = re.split("`([^`]+)`", message)
    forms = ["{}", '<code dir="ltr">{}</code>']
    return Markup().join(Markup(forms[place % 2]).format(text) for place, text in enumerate(pieces))


def _css_text(text: str) -> str:
    """Every character by its number, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(character):06x}" for character in text)


def _precisions_for_scripts(parts: dict[str, Part]) -> dict[str, Any]:
    """{part: {column: {digits, significant}}}, by which the scripts print their tables."""
    declared = {name: part.precisions for name, part in parts.items()}
    for name in ("capture_lists", "capture_estimates", "capture_link_errors"):
        declared[name] = CSV_TABLES[name].precisions
    declared["revision"] = revision_precisions()
    plain = {}
    for name, precisions in declared.items():
        plain[name] = {column: precision._asdict() for column, precision in precisions.items()}
    return plain


def _template(language: Language) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(
        digits=language.digits,
        numerals=language.numerals,
        signed=language.signed,
        as_text=as_text,
        contact=_contact,
        quoted=_quoted,
        css_text=_css_text,
        address=quote,
    )
    return environment.get_template("report.html")


class ReportPage:
    """All the work is done at once but the links to the other files, which may not be there yet."""

    def __init__(self, publication: Publication) -> None:
        settings, revision = publication.settings, publication.revision
        self._publication = publication
        self._language = language = Language(settings.language)
        findings = findings_to_show(publication)
        parts = regional_parts(publication)
        # What the scripts in templates/ read, whichever region is chosen.
        self._page: dict[str, Any] = {
            "words": {name: language.words[name] for name in _WORDS_FOR_SCRIPTS},
            "precisions": _precisions_for_scripts(parts),
            "most_decimals": MOST_DECIMALS,
            "level": f"{100 * settings.level:g}",
            "regions": [],
            "wholes": settings.regions.geography.wholes,
            "latest": [],
            "largest_withheld": largest_withheld(settings),
            "capture": capture_figures(publication),
            "revision_by_age": records(revision.by_age, revision_precisions()) if revision else [],
        }
        self._shown: dict[str, Any] = {
            "warnings": messages(findings, "warning", language),
            "notes": messages(findings, "note", language),
            "methods": methods(publication, language.words),
            "headline": [],
            "key_points": [],
        }
        if "life_tables" in publication.tables:
            self._add_opening()
        self._shown["blocks"] = region_blocks(parts, self._page["regions"])

    def _add_opening(self) -> None:
        publication = self._publication
        geography = publication.settings.regions.geography
        is_shown = publication.life_table_keys["age"].isin([0, 65])
        rows = expectancies(publication.life_tables_at(is_shown))
        latest = latest_expectancies(rows)
        regions = regions_in_order(latest, geography)
        self._page.update(
            regions=regions,
            levels=[geography.level(region) for region in regions],
            latest=records(latest, latest_precisions()),
            map=map_figures(publication.settings, latest),
            forecast_warnings=forecast_warnings(self._shown["warnings"], regions),
        )
        grades = publication.tables["quality"][[*PERIOD, "grade"]]
        headline = latest[latest["region"] == regions[0]].merge(grades, how="left", on=PERIOD)
        points = KeyPoints(publication, rows, regions[0], self._language)
        self._shown.update(
            headline=as_text(headline, latest_precisions()).to_dict("records"),
            key_points=points.all(self._shown["warnings"]),
        )

    def html(self, files: Iterable[str]) -> str:
        """`files` are the paths of the publication's other files, from its folder."""
        language, regions = self._language, self._page["regions"]
        links = downloads(files, regions, language.words)
        by_region = [list(links.by_region.get(region, {}).items()) for region in regions]
        return _template(language).render(
            **self._shown,
            settings=self._publication.settings,
            version=__version__,
            language=language,
            words=language.words,
            page=self._page | {"files": by_region},
            downloads=links,
            revision=self._publication.revision,
            revision_precisions=revision_precisions(),
            moves_shown=MOVES_SHOWN,
            prominent=PROMINENT_CHECKS,
            place_of_effect=place_of_effect,
            font=bundled.font(),
            notices=bundled.notices(),
            vega=charts_library(),
        )


def render_report(publication: Publication, files: Iterable[str] = ()) -> str:
    return ReportPage(publication).html(files)
