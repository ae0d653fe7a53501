"""The report: one HTML file that needs nothing else."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple, get_args

import jinja2
import pandas as pd
import vl_convert
import yaml

from lifetab import __version__
from lifetab.choices import Sex
from lifetab.findings import SHOWN_PER_CHECK, located
from lifetab.keys import TABLE
from lifetab.publish.public import Publication
from lifetab.publish.report.data import region_blocks
from lifetab.publish.report.methods import methods
from lifetab.releases.revision import MOVES_SHOWN
from lifetab.rounding import DECIMALS, as_text, rounded

_HERE = Path(__file__).parent
_PERSIAN_DIGITS = str.maketrans("0123456789.,", "۰۱۲۳۴۵۶۷۸۹٫٬")
# Our own judgement of how many estimates of all deaths one chart can show.
_MOST_CAPTURE_ESTIMATES = 26

Records = list[dict[str, Any]]


class _Messages(NamedTuple):
    """The findings of one check."""

    check: str
    shown: list[str]
    left_out: int


def _read_words(name: str) -> dict[str, Any]:
    return yaml.safe_load((_HERE / "words" / f"{name}.yaml").read_text(encoding="utf-8"))


def words_in(language: str) -> dict[str, Any]:
    return _read_words(language) | {"citations": _read_words("citations")}


def _latest_expectancies(life_tables: pd.DataFrame) -> pd.DataFrame:
    """e0 and e65 of each region's last period, with the change since the one before."""
    rows = life_tables.query("status != 'forecast' and kind == 'complete' and age in (0, 65)")
    rows = rows[rows["span"] == rows.groupby("region")["span"].transform("min")]
    # Rounded first, so that the change is the difference of the figures as they are printed.
    rows = rounded(rows)
    keys = [*TABLE, "age"]
    year_before = rows.assign(year=rows["year"] + 1)[[*keys, "ex"]]
    latest = rows[rows["year"] == rows.groupby("region")["year"].transform("max")]
    latest = latest.merge(year_before, how="left", on=keys, suffixes=("", "_before"))
    latest["ex_change"] = latest["ex"] - latest["ex_before"]
    latest = latest.sort_values("sex", key=lambda sex: sex.map(get_args(Sex).index), kind="stable")
    return latest[[*keys, "span", "status", "ex", "ex_lower", "ex_upper", "ex_change"]]


def _regions_in_order(latest: pd.DataFrame, total: str | None) -> list[str]:
    """The total, then the regions that have deaths of their own, then the modelled ones."""
    rows = latest.assign(
        is_part=latest["region"] != total, is_modelled=latest["status"].str.contains("modelled")
    )
    return rows.sort_values(["is_part", "is_modelled", "region"])["region"].unique().tolist()


def _messages(findings: pd.DataFrame, severity: str) -> list[_Messages]:
    messages = []
    for check, rows in findings[findings["severity"] == severity].groupby("check", sort=False):
        shown = [located(finding) for finding in rows.head(SHOWN_PER_CHECK).itertuples()]
        messages.append(_Messages(check, shown, left_out=len(rows) - len(shown)))
    return messages


def _records(rows: pd.DataFrame) -> Records:
    """By way of JSON, which turns a missing value into None."""
    return json.loads(rounded(rows).to_json(orient="records"))


def _place_in_chart(estimate: dict[str, Any]) -> tuple[bool, bool, float]:
    """The chosen estimate, then the other methods, then the log-linear models by their AIC."""
    return (not estimate["chosen"], estimate["method"] == "loglinear", estimate["aic"] or 0)


def _capture_figures(publication: Publication) -> dict[str, Records]:
    figures: dict[str, Records] = {"overlaps": [], "estimates": [], "lists": []}
    for name in figures:
        if f"capture_{name}" in publication.tables:
            figures[name] = _records(publication.tables[f"capture_{name}"])
    of_everyone = [row for row in figures["estimates"] if row["stratum"] == "all" and row["total"]]
    figures["estimates"] = sorted(of_everyone, key=_place_in_chart)[:_MOST_CAPTURE_ESTIMATES]
    return figures


def _template(language: str) -> jinja2.Template:
    def digits(text: object) -> str:
        """A number in the digits of the report's language."""
        if language == "fa":
            return str(text).translate(_PERSIAN_DIGITS)
        return str(text)

    def numerals(sentence: str) -> str:
        """The same for the numbers in a sentence, sparing its stops and names such as M7."""
        return re.sub(r"\b\d+(\.\d+)?\b", lambda number: digits(number.group()), sentence)

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(digits=digits, numerals=numerals, as_text=as_text)
    return environment.get_template("report.html")


def render_report(publication: Publication) -> str:
    settings, revision = publication.settings, publication.revision
    words = words_in(settings.language)
    # What the scripts in templates/ read, whichever region is chosen.
    page: dict[str, Any] = {
        "language": settings.language,
        "words": {name: words[name] for name in ("ui", "labels", "columns")},
        "decimals": DECIMALS,
        "regions": [],
        "total": settings.regions.total,
        "latest": [],
        "capture": _capture_figures(publication),
        "revision_by_age": [],
    }
    headline = []
    if publication.life_tables is not None:
        latest = _latest_expectancies(publication.life_tables)
        regions = _regions_in_order(latest, settings.regions.total)
        page["regions"] = regions
        page["latest"] = _records(latest)
        headline = as_text(latest[latest["region"] == regions[0]]).to_dict("records")
    if revision:
        page["revision_by_age"] = _records(revision.by_age)
    return _template(settings.language).render(
        settings=settings,
        version=__version__,
        words=words,
        page=page,
        revision=revision,
        shown=MOVES_SHOWN,
        headline=headline,
        warnings=_messages(publication.tables["findings"], "warning"),
        notes=_messages(publication.tables["findings"], "note"),
        methods=methods(publication, words),
        blocks=region_blocks(publication, page["regions"]),
        vega=vl_convert.javascript_bundle(),  # type: ignore[call-arg]
    )
