"""The report: one HTML file that needs nothing else."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

import jinja2
import pandas as pd
import vl_convert
import yaml

from lifetab import __version__
from lifetab.choices import Sex
from lifetab.findings import SHOWN_PER_CHECK, located
from lifetab.keys import TABLE
from lifetab.publish.report.data import region_blocks
from lifetab.publish.report.methods import methods
from lifetab.releases.revision import SHOWN, Revision
from lifetab.rounding import DECIMALS, as_text, rounded
from lifetab.settings.model import Settings

_HERE = Path(__file__).parent
_PERSIAN_DIGITS = str.maketrans("0123456789.,", "۰۱۲۳۴۵۶۷۸۹٫٬")


def words_in(language: str) -> dict[str, Any]:
    def read(name: str) -> dict[str, Any]:
        return yaml.safe_load((_HERE / "words" / f"{name}.yaml").read_text(encoding="utf-8"))

    return read(language) | {"citations": read("citations")}


def _expectancies(life_tables: pd.DataFrame) -> pd.DataFrame:
    """e0 and e65 of each region's last period, with the change since the one before."""
    rows = life_tables.query("status != 'forecast' and kind == 'complete' and age in (0, 65)")
    rows = rounded(rows[rows["span"] == rows.groupby("region")["span"].transform("min")])
    keys = [*TABLE, "age"]
    before = rows.assign(year=rows["year"] + 1)[[*keys, "ex"]]
    rows = rows[rows["year"] == rows.groupby("region")["year"].transform("max")].merge(
        before, "left", keys, suffixes=("", "_before")
    )
    rows = rows.assign(ex_change=rows["ex"] - rows["ex_before"]).sort_values(
        "sex", key=lambda sex: sex.map(get_args(Sex).index), kind="stable"
    )
    return rows[[*keys, "span", "status", "ex", "ex_lower", "ex_upper", "ex_change"]]


def _grouped(findings: pd.DataFrame, severity: str) -> list[tuple[str, list[str], int]]:
    """(check, its first messages, how many more there are)"""
    groups = findings[findings["severity"] == severity].groupby("check", sort=False)
    return [
        (
            check,
            list(map(located, rows.head(SHOWN_PER_CHECK).itertuples())),
            max(len(rows) - SHOWN_PER_CHECK, 0),
        )
        for check, rows in groups
    ]


def _records(frame: pd.DataFrame | None) -> list[dict[str, Any]]:
    return [] if frame is None else json.loads(rounded(frame).to_json(orient="records"))


def render_report(
    public: Mapping[str, pd.DataFrame],
    tables: Mapping[str, pd.DataFrame],
    life_tables: pd.DataFrame | None,
    settings: Settings,
    revision: Revision | None,
) -> str:
    words, total = words_in(settings.language), settings.regions.total
    latest = None if life_tables is None else _expectancies(life_tables)
    # The total first, then the regions that have deaths of their own.
    regions = (
        []
        if latest is None
        else latest.assign(
            part=latest["region"] != total, modelled=latest["status"].str.contains("modelled")
        )
        .sort_values(["part", "modelled", "region"])["region"]
        .unique()
        .tolist()
    )
    capture = {
        name: _records(public.get(f"capture_{name}")) for name in ("overlaps", "estimates", "lists")
    }
    capture["estimates"] = sorted(
        (row for row in capture["estimates"] if row["stratum"] == "all" and row["total"]),
        key=lambda row: (not row["chosen"], row["method"] == "loglinear", row["aic"] or 0),
    )[:26]
    page = {
        "language": settings.language,
        "words": {name: words[name] for name in ("ui", "labels", "columns")},
        "decimals": DECIMALS,
        "regions": regions,
        "total": total,
        "latest": _records(latest),
        "capture": capture,
        "revision_by_age": _records(revision.by_age if revision else None),
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["digits"] = lambda text: str(text).translate(
        _PERSIAN_DIGITS if settings.language == "fa" else {}
    )
    environment.filters["numerals"] = lambda text: re.sub(
        r"\b\d+(\.\d+)?\b", lambda number: environment.filters["digits"](number[0]), text
    )
    environment.filters["as_text"] = as_text
    return environment.get_template("report.html").render(
        settings=settings,
        version=__version__,
        words=words,
        page=page,
        public=public,
        revision=revision,
        shown=SHOWN,
        headline=[]
        if latest is None
        else as_text(latest[latest["region"] == regions[0]]).to_dict("records"),
        warnings=_grouped(public["findings"], "warning"),
        notes=_grouped(public["findings"], "note"),
        methods=methods(public, settings, words),
        blocks=[] if life_tables is None else region_blocks(public, tables, life_tables, regions),
        vega=vl_convert.javascript_bundle(),  # type: ignore[call-arg]
    )
