"""The HTML report: one file that needs nothing else."""

from collections.abc import Mapping

import jinja2
import pandas as pd

from lifetab import __version__
from lifetab.ages import age_label
from lifetab.findings import located
from lifetab.publish.rounding import as_text
from lifetab.publish.summary import all_findings, headline
from lifetab.settings.model import Settings


def render_report(tables: Mapping[str, pd.DataFrame], settings: Settings) -> str:
    observed, forecast = tables["tables/life_tables"], tables["forecast/life_tables"]
    abridged = observed[
        (observed["kind"] == "abridged") & (observed["span"] == observed["span"].min())
    ]
    latest = abridged[abridged["year"] == abridged.groupby("region")["year"].transform("max")]
    latest = latest.assign(age=list(map(age_label, latest["age"], latest["width"])))
    series = pd.concat(
        [abridged.assign(status="observed"), forecast.assign(status="forecast")]
    ).query("age == 0 and kind == 'abridged'")
    fits = tables["conformity/fits"]
    findings = all_findings(tables)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("lifetab.publish"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    return environment.get_template("report.html").render(
        settings=settings,
        version=__version__,
        findings=[(row.severity, located(row)) for row in findings.itertuples()],
        headline=as_text(headline(observed, forecast, settings.regions.total)),
        e0=as_text(series)
        .pivot(index=["region", "year", "status"], columns="sex", values="ex")
        .reset_index(),
        completeness=as_text(tables["completeness/estimates"]),
        conformity=as_text(fits[(fits["rank"] == 1) & (fits["year"] == fits["year"].max())]),
        scores=as_text(tables["models/scores"]),
        latest=as_text(latest).groupby(["region", "sex", "year"]),
    )
